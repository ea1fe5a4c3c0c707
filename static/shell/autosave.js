// Keeps the work in the browser's storage, each piece as the fragment of its link.

import { storageKey } from "../runtime/hosting.js";
import { fetchItem, storeItem } from "./storage.js";

/**
 * @typedef {object} Work
 * @property {string} fragment
 * @property {string} name
 * @property {boolean} edited whether it differs from what was opened, by more than its pose
 * @property {boolean} fromLink whether it began as someone's link
 * @property {number} time
 */

/** A later format gets another key, so that neither release overwrites the other's work. */
const AUTOSAVE = storageKey("autosave-1");
const THIS_TAB = storageKey("tab-1");
/** Of the user's own work, and again of work on links: one kind never pushes out the other. */
const MOST_KEPT = 10;

/** @returns {Work[]} the latest first */
export function savedWorks() {
  const works = fetchItem("localStorage", AUTOSAVE);
  return Array.isArray(works) ? works.filter((work) => typeof work?.fragment === "string") : [];
}

/** What the app opens with when it is given no link. */
export function latestOwnWork() {
  const works = savedWorks();
  return works.find((work) => !work.fromLink) ?? works.at(0);
}

/**
 * Save `work` in place of its `earlier` state, and say whether the browser let it be saved.
 * @param {Work} work
 * @param {Work} [earlier]
 */
export function save(work, earlier) {
  const others = savedWorks().filter(
    ({ fragment, edited }) => fragment !== earlier?.fragment && (edited || work.fromLink),
  );
  const twin = others.find(({ fragment }) => fragment === work.fragment);
  const works = [
    { ...work, ...twin, time: work.time },
    ...others.filter((other) => other !== twin),
  ];
  const kept = [false, true].flatMap((fromLink) =>
    works.filter((other) => other.fromLink === fromLink).slice(0, MOST_KEPT),
  );
  return storeItem(
    "localStorage",
    AUTOSAVE,
    works.filter((other) => kept.includes(other)),
  );
}

/**
 * Note what this tab holds, for a reload that comes before the address has caught up.
 * @param {Work} work
 * @param {string} [before] the address just replaced, which a reload under way will still open
 */
export function noteTabWork(work, before) {
  storeItem("sessionStorage", THIS_TAB, { address: location.hash, before, work });
}

/** @returns {Work | undefined} what this tab held when it last had its present address */
export function tabWork() {
  const noted = fetchItem("sessionStorage", THIS_TAB);
  const isReload = performance.getEntriesByType("navigation")[0]?.toJSON().type === "reload";
  const isSame = noted?.address === location.hash || (isReload && noted?.before === location.hash);
  return isSame ? noted.work : undefined;
}
