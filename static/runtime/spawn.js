// Starts the worker, in whichever way the place of this page allows.

import { forbidden } from "./common.js";
import { build, hasOrigin, isForbidden, obstacle, openPart, partUrl } from "./parts.js";

/** @type {WorkerOptions} touch.js reads the name. */
const OPTIONS = { type: "module", name: `Python (${navigator.maxTouchPoints} touch points)` };
// A worker's address must be short, so in the single file this small one imports the real one.
const LOADER = `onmessage = ({ data }) => {
  onmessage = null;
  import("data:text/javascript;charset=utf-8," + encodeURIComponent(data)).catch(() => {
    reportError(new Error("its script did not run"));
  });
}`;

/** @param {string} source */
const inline = (source) => `data:text/javascript,${encodeURIComponent(source)}`;

/** The worker says "listening" once its script runs. */
export async function spawn() {
  if (!build.id) {
    const source = await (await openPart("worker")).text();
    const worker = new Worker(inline(LOADER), OPTIONS);
    worker.postMessage(source);
    return worker;
  }
  // A page without an origin may start no worker from a host, but its worker may import from one.
  const url = partUrl("worker");
  return new Worker(hasOrigin ? url : inline(`import ${JSON.stringify(url)}`), OPTIONS);
}

/** Why the worker's script did not run, which the browser does not say. */
export async function whyNoWorker() {
  const blocked = build.id && (await obstacle(partUrl("worker")));
  if (blocked) return blocked;
  if (await isForbidden("worker-src")) return forbidden("its worker (worker-src)");
  return "The script that runs Python could not be downloaded, or the browser would not run it.";
}
