// The worker that runs Python. The page hands it every part, so it works the same from disk.

import "./touch.js"; // first, since Pyodide looks as soon as it is imported
import { loadPyodide } from "pyodide";
// @ts-expect-error Pyodide publishes no types for this module.
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import { forbidden, inflate, messageOf } from "./common.js";

/** @import { Bytes } from "./common.js" */

const LIBRARY = "/lib/python3.14/";
// Pyodide wants an address to fetch from. This one names no host, and `fetch` below answers it.
const INDEX = "file:///pyodide/";
const XZ_MARK = 0xfd;
const EMPTY_ZIP = Uint8Array.from({ length: 22 }, (_, index) => [80, 75, 5, 6][index] ?? 0);

/**
 * @typedef {object} Arrival
 * @property {Promise<Bytes>} done
 * @property {(bytes: Bytes) => void} resolve
 * @property {(error: Error) => void} reject
 */

/** @type {Map<string, Arrival>} */
const arrivals = new Map();
/** @type {Set<string>} */
const unpacked = new Set();
/** @type {Set<(news: { name: string, received: number }) => void>} */
const watchers = new Set();
/** @type {any} */
let pyodide;
/** @type {any} The WorkerPage of app/runtime/bridge.py. */
let page;
/** @type {Record<string, string>} Where the parts are that an import may need. */
let urls = {};
/** @type {Record<string, { size: number }>} */
let parts = {};
/** The serial number of the last request, which tells the page how fresh a patch is. */
let seen = 0;

/** @param {string} name */
function arrival(name) {
  if (!arrivals.has(name)) {
    const entry = /** @type {Arrival} */ ({});
    entry.done = new Promise((resolve, reject) => Object.assign(entry, { resolve, reject }));
    entry.done.catch(() => arrivals.delete(name));
    arrivals.set(name, entry);
  }
  return /** @type {Arrival} */ (arrivals.get(name));
}

/**
 * Write out an archive made by app/site/parts.py.
 * @param {any} files Emscripten's file system
 * @param {Bytes} archive
 */
function unpack(files, archive) {
  let offset = archive.indexOf(10) + 1;
  const folders = new Set();
  for (const [name, size] of JSON.parse(new TextDecoder().decode(archive.subarray(0, offset)))) {
    const path = LIBRARY + name;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) files.mkdirTree(folder);
    folders.add(folder);
    files.writeFile(path, archive.subarray(offset, offset + size), { canOwn: true });
    offset += size;
  }
}

/** @param {string} name */
async function arrived(name) {
  const bytes = await arrival(name).done;
  arrivals.delete(name);
  return bytes;
}

/**
 * All parts that Python can start without are in zstd or xz, which only Python can read.
 * @param {string} name
 * @param {Bytes} bytes
 */
function install(name, bytes) {
  if (unpacked.has(name)) return;
  const format = pyodide.pyimport(bytes[0] === XZ_MARK ? "compression.lzma" : "compression.zstd");
  const packed = pyodide.toPy(bytes);
  const archive = format.decompress(packed);
  unpack(pyodide.FS, archive.toJs());
  for (const proxy of [format, packed, archive]) proxy.destroy();
  pyodide.runPython("import sys; sys.path_importer_cache.clear()");
  unpacked.add(name);
}

/** What app/runtime/bridge.py can ask of the worker. */
const host = {
  /** @param {object} message */
  post: (message) => postMessage({ ...message, seen }),

  /**
   * @param {number} fraction
   * @param {string} text
   */
  progress: (fraction, text) => postMessage({ type: "progress", fraction, text }),

  /**
   * @param {string[]} names
   * @param {(fraction: number) => void} onProgress
   */
  require(names, onProgress) {
    const missing = names.filter((name) => !unpacked.has(name));
    const received = new Map(missing.map((name) => [name, 0]));
    const total = missing.reduce((sum, name) => sum + parts[name].size, 0);
    const watcher = (/** @type {{ name: string, received: number }} */ news) => {
      if (!received.has(news.name)) return;
      received.set(news.name, news.received);
      onProgress([...received.values()].reduce((sum, count) => sum + count) / total);
    };
    watchers.add(watcher);
    const installs = missing.map(async (name) => {
      if (!arrivals.has(name)) postMessage({ type: "fetch", name });
      install(name, await arrived(name));
    });
    return { done: Promise.all(installs), forget: () => watchers.delete(watcher) };
  },

  /**
   * An import cannot wait, so this blocks to fetch its part.
   * @param {string} name
   */
  unpackNow(name) {
    if (!unpacked.has(name)) install(name, fetchBlocking(urls[name]));
  },
};

/** @param {string} url */
function fetchBlocking(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`The server answered ${request.status} for ${url}.`);
  return new Uint8Array(request.response);
}

/** @param {unknown} opening */
async function start(opening) {
  globalThis.fetch = async (address) =>
    String(address).endsWith(".wasm")
      ? inflate(await arrived("interpreter"), "application/wasm")
      : new Response(EMPTY_ZIP);
  // Pyodide only logs a failure to compile its interpreter, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (source, imports) =>
    instantiate(source, imports).catch((error) => {
      if (/security policy|CSP/i.test(messageOf(error))) fail(forbidden("WebAssembly"));
      else fail("This browser cannot run the WebAssembly that Python needs", error);
      throw error;
    });
  const standard = arrived("start").then((bytes) => inflate(bytes).arrayBuffer());
  pyodide = await loadPyodide({
    indexURL: INDEX,
    createPyodideModule,
    lockFileContents: /** @type {any} */ ({ info, packages: {} }),
    env: { PYTHONOPTIMIZE: "2", PYTHONDONTWRITEBYTECODE: "1" },
    async fsInit(files) {
      unpack(files, new Uint8Array(await standard));
      host.progress(0.6, "Starting Python");
    },
  });
  pyodide._api.on_fatal = (/** @type {unknown} */ error) => fail("Python stopped", error);
  for (const name of ["numpy", "app"]) install(name, await arrived(name));
  host.progress(0.7, "Loading NumPy");
  pyodide.runPython("import gc; gc.disable()");
  page = await pyodide.pyimport("app.launch").launch(host, opening);
  postMessage({ type: "started" });
}

/**
 * @param {string} what
 * @param {unknown} [error]
 */
function fail(what, error) {
  const details = error && messageOf(error).trim();
  const message = details ? `${what}: ${String(details).split("\n").at(-1)}` : what;
  postMessage({ type: "failure", message, details });
}

self.onmessage = ({ data }) => {
  if (data.type === "start") {
    ({ urls, parts } = data);
    start(data.opening).catch((error) => fail("Python could not start", error));
  } else if (data.type === "part") {
    if (data.bytes) arrival(data.name).resolve(data.bytes);
    else if (data.error) arrival(data.name).reject(new Error(data.error));
    else for (const watcher of watchers) watcher(data);
  } else {
    seen = data.serial;
    for (const [kind, payload] of data.ahead) page.receive(kind, payload);
    if (data.patch) page.apply(data.patch);
    else page.receive(data.kind, data.payload);
    postMessage({ type: "answered" });
  }
};
postMessage({ type: "listening" });
