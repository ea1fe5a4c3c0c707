// What this device remembers of exercises: a student's tries, and a lecturer's drafts.

import { storageKey } from "../runtime/hosting.js";
import { fetchItem, storeItem } from "../shell/storage.js";

const RECORDS = storageKey("exercises-1");
const MOST_KEPT = 300;

/** For a browser that forbids storage, where they last until the page is closed. */
const unstored = new Map();

/** @returns {Map<string, any>} */
function records() {
  const stored = fetchItem("localStorage", RECORDS);
  /** @type {any[]} */
  const pairs = Array.isArray(stored) ? stored.filter(Array.isArray) : [];
  return new Map([...pairs, ...unstored]);
}

/** @param {string} key */
export function recall(key) {
  return records().get(key);
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  unstored.delete(key);
  const kept = [...records()].filter(([other]) => other !== key).slice(1 - MOST_KEPT);
  if (!storeItem("localStorage", RECORDS, [...kept, [key, value]])) unstored.set(key, value);
}
