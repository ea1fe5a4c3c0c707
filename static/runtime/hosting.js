// What depends on where this copy of the app is: its storage and its single file.

import { build } from "./parts.js";

export const isSingleFile = !build.id;

/** Where the whole app can be downloaded as one file, or null. */
export const singleFileUrl = build.singleFile
  ? new URL("linkage-lab.html", document.baseURI).href
  : null;

/**
 * A key for local storage that another copy of the app on this origin does not share.
 * @param {string} name
 */
export function storageKey(name) {
  return `linkage-lab:${location.pathname.replace(/\/index\.html$/, "/")}:${name}`;
}
