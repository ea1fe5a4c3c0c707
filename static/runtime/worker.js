// The worker that runs Python. The page hands it every part, so it works the same from disk.

import { loadPyodide } from "pyodide";
// @ts-expect-error Pyodide publishes no types for this module.
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import { inflate, messageOf } from "./common.js";

/** @import { Bytes } from "./common.js" */

const LIBRARY = "/lib/python3.14/";
// Pyodide wants an address to fetch from. This one names no host, and `fetch` below answers it.
const INDEX = "file:///pyodide/";
const EMPTY_ZIP = Uint8Array.from({ length: 22 }, (_, index) => [80, 75, 5, 6][index] ?? 0);

/**
 * @typedef {object} Arrival
 * @property {Promise<Bytes>} done
 * @property {(bytes: Bytes) => void} resolve
 * @property {(error: Error) => void} reject
 * @property {Set<(fraction: number) => void>} watchers
 * @property {Bytes} [bytes]
 */

/** @type {Map<string, Arrival>} */
const arrivals = new Map();
/** @type {Map<string, Promise<void>>} */
const installs = new Map();
/** @type {any} */
let pyodide;
/** @type {any} The WorkerPage of app/runtime/bridge.py. */
let page;
let laterUrl = "";
/** The serial number of the last request, which tells the page how fresh a patch is. */
let seen = 0;

/** @param {string} name */
function arrival(name) {
  if (!arrivals.has(name)) {
    const entry = /** @type {Arrival} */ ({ watchers: new Set() });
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
async function inflated(name) {
  const bytes = await arrival(name).done;
  arrivals.delete(name);
  return new Uint8Array(await inflate(bytes).arrayBuffer());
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
   * @param {string} name
   * @param {(fraction: number) => void} watcher
   */
  require(name, watcher) {
    const { watchers } = arrival(name);
    watchers.add(watcher);
    if (!installs.has(name)) {
      postMessage({ type: "fetch", name });
      const install = inflated(name).then((archive) => unpack(pyodide.FS, archive));
      install.catch(() => installs.delete(name));
      installs.set(name, install);
    }
    return { done: installs.get(name), forget: () => watchers.delete(watcher) };
  },

  /**
   * An import cannot wait. So if the page has not yet delivered the part, this blocks to fetch it.
   * @param {string} module
   */
  unpackLater(module) {
    if (!page) console.warn(`Importing ${module} made the start wait for a further download.`);
    const zlib = pyodide.pyimport("zlib");
    const gzipped = pyodide.toPy(arrival("later").bytes ?? fetchBlocking(laterUrl));
    const archive = zlib.decompress(gzipped, 31);
    unpack(pyodide.FS, archive.toJs());
    for (const proxy of [zlib, gzipped, archive]) proxy.destroy();
    arrivals.delete("later");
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
      ? inflate(await arrival("interpreter").done, "application/wasm")
      : new Response(EMPTY_ZIP);
  // Pyodide only logs a failure to compile its interpreter, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (source, imports) =>
    instantiate(source, imports).catch((error) => {
      fail("This browser cannot run the WebAssembly that Python needs", error);
      throw error;
    });
  const archives = Promise.all([inflated("start"), inflated("app")]);
  pyodide = await loadPyodide({
    indexURL: INDEX,
    createPyodideModule,
    lockFileContents: /** @type {any} */ ({ info, packages: {} }),
    env: { PYTHONOPTIMIZE: "2", PYTHONDONTWRITEBYTECODE: "1" },
    async fsInit(files) {
      for (const archive of await archives) unpack(files, archive);
      host.progress(0.1, "Starting Python");
    },
  });
  pyodide._api.on_fatal = (/** @type {unknown} */ error) => fail("Python stopped", error);
  host.progress(0.3, "Loading NumPy");
  pyodide.runPython("import gc; gc.disable()");
  page = await pyodide.pyimport("app.launch").launch(host, opening);
  postMessage({ type: "started" });
}

/**
 * @param {string} what
 * @param {unknown} error
 */
function fail(what, error) {
  const details = messageOf(error).trim();
  postMessage({ type: "failure", message: `${what}: ${details.split("\n").at(-1)}`, details });
}

self.onmessage = ({ data }) => {
  if (data.type === "start") {
    laterUrl = data.later;
    start(data.opening).catch((error) => fail("Python could not start", error));
  } else if (data.type === "part") {
    const part = arrival(data.name);
    part.bytes = data.bytes;
    if (data.bytes) part.resolve(data.bytes);
    else if (data.error) part.reject(new Error(data.error));
    else for (const watcher of part.watchers) watcher(data.fraction);
  } else {
    seen = data.serial;
    if (data.patch) page.apply(data.patch);
    else page.receive(data.kind, data.payload);
    postMessage({ type: "answered" });
  }
};
postMessage({ type: "listening" });
