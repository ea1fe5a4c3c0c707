// The build's parts: fetched from beside the page, or decoded from within the single file.

import { DIRECT, forbidden, inflate, messageOf } from "./common.js";

/** @import { Bytes } from "./common.js" */

/**
 * @typedef {object} Build
 * @property {Record<string, { url?: string, size: number }>} parts
 * @property {string} [id] of a hosted site
 * @property {boolean} [singleFile] whether that site has the single file
 */

/** @type {Build} */
export const build = JSON.parse(document.getElementById("build")?.textContent ?? "");

// A page opened from disk may not read the files beside it.
const isLeaving = location.protocol === "file:" && build.singleFile;
if (isLeaving) location.replace(`linkage-lab.html${location.hash}`);

/** A page from disk has no origin, and nor has one in a frame without `allow-same-origin`. */
export const hasOrigin = origin !== "null" && location.protocol !== "file:";

/** @type {Set<string>} The directives of the host's policy that have blocked something. */
const violated = new Set();
document.addEventListener("securitypolicyviolation", (event) => {
  if (event.disposition === "enforce") violated.add(event.effectiveDirective);
});

/**
 * Whether a failure was the doing of this directive. The browser reports that a little later.
 * @param {string} directive
 */
export async function isForbidden(directive) {
  await new Promise((resolve) => setTimeout(resolve, 100));
  return [...violated].some((each) => each.startsWith(directive));
}

/**
 * A browser gives one and the same error for a lost connection, a policy and a lack of CORS.
 * @param {string} url
 * @returns {Promise<string | undefined>} the cause, unless it is the connection
 */
export async function obstacle(url) {
  if (await isForbidden("connect-src")) return forbidden("fetching its own files (connect-src)");
  if (hasOrigin || !build.id) return;
  const can = (/** @type {RequestMode} */ mode) =>
    fetch(url, { method: "HEAD", mode }).then(Boolean, () => false);
  if ((await can("cors")) || !(await can("no-cors"))) return;
  return (
    "The frame that holds it is sandboxed, and so may not read its files. The frame needs " +
    "“allow-same-origin”, or else the host must send “Access-Control-Allow-Origin: *”."
  );
}

/**
 * Where a part is: a web address, or in the single file a `data:` one.
 * @param {string} name
 */
export function partUrl(name) {
  const part = build.parts[name];
  if (!part) throw new Error(`This build has no part named ${name}.`);
  if (part.url) return new URL(part.url, document.baseURI).href;
  const held = document.getElementById(`part-${Object.keys(build.parts).indexOf(name)}`);
  if (!held) throw new Error("This file is incomplete. Download it again.");
  return `data:application/octet-stream;base64,${held.textContent}`;
}

/**
 * Firefox cuts off a download that passes through the service worker for over a minute.
 * @param {string} url
 */
async function storedOrFetched(url) {
  if (!(build.id && hasOrigin && navigator.serviceWorker?.controller)) return fetch(url);
  return (await caches.match(url)) ?? fetch(url, { headers: { [DIRECT]: "1" } });
}

/**
 * A part, still compressed.
 * @param {string} name
 * @param {(bytes: number) => void} [onBytes] told the size of each piece as it arrives
 * @returns {Promise<Bytes>}
 */
export async function fetchPart(name, onBytes) {
  if (isLeaving) await new Promise(() => {});
  if (build.id && location.protocol === "file:") {
    throw new Error("This copy needs a web server. Run “linkage-lab serve” to start one.");
  }
  const url = partUrl(name);
  const { url: file = name, size } = build.parts[name];
  const bytes = new Uint8Array(size);
  let received = 0;
  try {
    const response = await storedOrFetched(url);
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    const reader = response.body.getReader();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      if (received + piece.value.length > size) throw new Error("the server sent another file");
      bytes.set(piece.value, received);
      received += piece.value.length;
      onBytes?.(piece.value.length);
    }
    if (received < size) throw new Error("it is incomplete");
  } catch (error) {
    const isBlocked = error instanceof TypeError;
    const why = isBlocked ? "there is no connection" : messageOf(error);
    throw new Error((isBlocked && (await obstacle(url))) || `Could not download ${file}: ${why}.`);
  }
  return bytes;
}

/**
 * A gzipped part, inflated.
 * @param {string} name
 * @param {string} [type]
 */
export async function openPart(name, type) {
  return inflate(await fetchPart(name), type);
}

/**
 * Run a part that is a classic script. Only the single file holds it packed.
 * @param {string} name
 */
export async function runPart(name) {
  const script = document.createElement("script");
  const held = !build.id && (await openPart(name, "text/javascript;charset=utf-8"));
  script.src = held ? URL.createObjectURL(await held.blob()) : partUrl(name);
  const hasRun = await new Promise((resolve) => {
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    document.head.append(script);
  });
  URL.revokeObjectURL(script.src);
  if (hasRun) return;
  if (await isForbidden("script-src")) throw new Error(forbidden("its scripts (script-src)"));
  throw new Error(`Could not download ${build.parts[name].url ?? name}.`);
}

/**
 * A file that app/site/prebuilt.py made during the build.
 * @param {string} name
 */
export function openAsset(name) {
  return openPart(`asset:${name}`);
}

/** @param {string} name */
export async function loadJson(name) {
  return (await openAsset(name)).json();
}
