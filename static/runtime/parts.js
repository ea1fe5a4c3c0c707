// The build's gzipped parts: fetched from beside the page, or decoded from within the single file.

import { inflate, messageOf } from "./common.js";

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
if (location.protocol === "file:" && build.singleFile) {
  location.replace(`linkage-lab.html${location.hash}`);
  await new Promise(() => {});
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
 * A part, still compressed.
 * @param {string} name
 * @param {(bytes: number) => void} [onBytes] told the size of each piece as it arrives
 * @returns {Promise<Bytes>}
 */
export async function fetchPart(name, onBytes) {
  if (build.id && location.protocol === "file:") {
    throw new Error("This copy needs a web server. Run “linkage-lab serve” to start one.");
  }
  const url = partUrl(name);
  const { url: file = name, size } = build.parts[name];
  const bytes = new Uint8Array(size);
  let received = 0;
  try {
    const response = await fetch(url);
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
    const why = error instanceof TypeError ? "there is no connection" : messageOf(error);
    throw new Error(`Could not download ${file}: ${why}.`);
  }
  return bytes;
}

/**
 * A part, inflated.
 * @param {string} name
 * @param {(bytes: number) => void} [onBytes]
 */
export async function openPart(name, onBytes) {
  return inflate(await fetchPart(name, onBytes));
}

/**
 * Run a part that is a classic script.
 * @param {string} name
 * @param {(bytes: number) => void} [onBytes]
 */
export async function runPart(name, onBytes) {
  const source = await (await openPart(name, onBytes)).arrayBuffer();
  const script = document.createElement("script");
  script.src = URL.createObjectURL(new Blob([source], { type: "text/javascript;charset=utf-8" }));
  await new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(new Error(`The browser refused to run the ${name} script.`));
    document.head.append(script);
  }).finally(() => URL.revokeObjectURL(script.src));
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
