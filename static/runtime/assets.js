// The files that app/site/prebuilt.py made during the build. They wait for nothing else.

import { openPart } from "./parts.js";

/** @param {string} name */
export async function loadAsset(name) {
  return new Uint8Array(await (await openPart(`asset:${name}`)).arrayBuffer());
}

/** @param {string} name */
export async function loadText(name) {
  return (await openPart(`asset:${name}`)).text();
}

/** @param {string} name */
export async function loadJson(name) {
  return JSON.parse(await loadText(name));
}
