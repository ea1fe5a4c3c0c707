// Puts a build of the site into a cache of its own. Both the page and the service worker use this.

import { DIRECT } from "../runtime/common.js";

/**
 * @typedef {object} Contents A build, with the hash of each of its files.
 * @property {string} id
 * @property {Record<string, string>} files
 * @property {Record<string, string>} optional those that the app runs without
 */

/** The site's folder, which holds both the page and the service worker. */
export const folder = () => new URL(".", location.href).href;
export const PAGE = "index.html";
/** Large, and seldom needed, so it is downloaded only when that is asked for. */
const SCIPY = "parts/scipy-";

/**
 * An address holds no space, so no other copy on this origin has caches that start like this.
 * @param {string} id
 */
export const cacheOf = (id) => `linkage-lab ${folder()} ${id}`;

/** Those of all builds of this copy, the latest first. */
export async function ownCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(cacheOf(""))).reverse();
}

/**
 * A file from the first of these caches that has it.
 * @param {string} name
 * @param {string[]} cacheNames
 */
export async function storedIn(name, cacheNames) {
  for (const cacheName of cacheNames) {
    const response = await caches.match(folder() + name, { cacheName });
    if (response) return response;
  }
}

/**
 * A file from the host, which must be the one of this build.
 * @param {Contents} build
 * @param {string} name
 */
async function download(build, name) {
  // Some hosts add to the HTML that they serve, so the page is known by its build's id instead.
  const integrity = build.files[name] ?? build.optional[name] ?? "";
  const headers = { [DIRECT]: "1" };
  const response = await fetch(folder() + name, { cache: "no-cache", integrity, headers });
  const content = await response.blob();
  if (!response.ok || (name === PAGE && !(await content.text()).includes(build.id))) {
    throw new Error(`The host does not have this build's ${name}.`);
  }
  // A new response, because a page may not be answered with one that was redirected.
  return new Response(content, { headers: { "Content-Type": content.type } });
}

/**
 * @param {Contents} build
 * @param {string} name
 */
export async function storeFile(build, name, mayDownload = true) {
  const cache = await caches.open(cacheOf(build.id));
  if (await cache.match(folder() + name)) return;
  // The name of a part tells its content, so that of another build will do.
  const held = name.startsWith("parts/") && (await storedIn(name, await ownCaches()));
  const response = held || (mayDownload && (await download(build, name)));
  if (response) await cache.put(folder() + name, response);
}

/**
 * Store what is still missing, one file at a time, so that a break loses only that one. The page
 * comes last: a cache that has it is whole.
 * @param {Contents} build
 */
export async function storeBuild(build, withScipy = false) {
  for (const name of [...Object.keys(build.files), PAGE]) {
    await storeFile(build, name, withScipy || !name.startsWith(SCIPY));
  }
}
