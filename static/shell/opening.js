// What Python is asked to open with.

import { latestOwnWork, tabWork } from "./autosave.js";

/** @import { Work } from "./autosave.js" */

const reloaded = tabWork();

/** @type {{ work: Work | undefined }} What the page holds, or will once Python has started. */
export const present = { work: reloaded ?? latestOwnWork() };

/** The address's fragment, unless it is empty or only points to a place in the page. */
export function linkInAddress() {
  return /^#(v$|.*=)/.test(location.hash) ? location.hash : null;
}

/** The link and the saved work to start from, or null if there is neither. */
export function opening() {
  const link = reloaded ? null : linkInAddress();
  return link || present.work ? { link, saved: present.work?.fragment } : null;
}
