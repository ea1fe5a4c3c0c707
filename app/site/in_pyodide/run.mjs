// Runs a Python script in Pyodide under Node: run.mjs PYODIDE MEMORY SCRIPT FOLDER JSON
// With no script, it writes the file MEMORY, from which the later runs start.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [indexURL, memory, script, folder, given] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(indexURL, "pyodide.mjs")).href);
const env = { PYTHONOPTIMIZE: "2", PYTHONDONTWRITEBYTECODE: "1", PYTHONHASHSEED: "0" };
// Bytecode is smaller without the columns that a traceback would underline in the absent source.
env.PYTHONNODEBUGRANGES = "1";
if (!script) {
  const fresh = await loadPyodide({ indexURL, env, _makeSnapshot: true });
  writeFileSync(memory, fresh.makeMemorySnapshot());
  process.exit(0);
}
const pyodide = await loadPyodide({ indexURL, env, _loadSnapshot: readFileSync(memory) });
globalThis.XMLHttpRequest = class {}; // Panel imports this name, which Node lacks.
pyodide.mountNodeFS("/mounted", folder);
pyodide.globals.set("given", pyodide.toPy(JSON.parse(given)));
try {
  await pyodide.runPythonAsync(readFileSync(script, "utf8"), { filename: script });
  process.exit(0);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
