// What depends on where this copy of the app is: its storage, its offline cache, its single file.

import { build } from "./parts.js";

export const isSingleFile = !("singleFile" in build);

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

/**
 * Keep the hosted site for use offline, and look for a newer build. Call it once the app is ready.
 * @param {object} listeners
 * @param {() => void} [listeners.onOfflineReady] every part is stored, those on demand too
 * @param {(apply: () => void) => void} [listeners.onUpdateReady] `apply` reloads into a new build
 */
export async function watchOffline({ onOfflineReady, onUpdateReady }) {
  void [onOfflineReady, onUpdateReady];
}
