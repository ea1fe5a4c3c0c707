// Serves a whole build of the site from the caches that the page fills. A build that has not arrived
// in full is never served, and one that has waits until the user asks for it or closes the app.
// Its install downloads nothing, since Firefox ends a worker that is busy for a minute.

import { DIRECT } from "../runtime/common.js";
import { cacheOf, folder, ownCaches, PAGE, storeBuild, storedIn } from "./storing.js";

/** @type {import("./storing.js").Contents} */
// @ts-expect-error The build defines this name.
const build = BUILD;
/** @type {any} */
const worker = self;
const CACHE = cacheOf(build.id);

/** Drop the earlier builds, unless another tab may be running one, or a later one is arriving. */
async function tidy() {
  const { installing, waiting } = worker.registration;
  const tabs = await worker.clients.matchAll();
  if (installing || waiting || tabs.length > 1) return;
  for (const name of await ownCaches()) if (name !== CACHE) await caches.delete(name);
}

/** @param {string} tabBuild the id of the build that the asking tab runs */
async function check(tabBuild) {
  // A page of the first release does not fill the cache before it asks.
  await storeBuild(build);
  if (tabBuild !== build.id) return "newer";
  await worker.skipWaiting();
  await tidy();
  return "stored";
}

worker.addEventListener("activate", (/** @type {any} */ event) =>
  event.waitUntil(worker.clients.claim()),
);

// Pages of earlier builds send these messages too, so none may change its meaning.
worker.addEventListener("message", (/** @type {any} */ event) => {
  if (event.data === "take over") return event.waitUntil(worker.skipWaiting());
  if (event.data === "contents") return event.ports[0].postMessage(build);
  const answer = check(event.data).catch(() => "incomplete");
  event.waitUntil(answer.then((text) => event.ports[0].postMessage(text)));
});

/**
 * Until this build is whole it has no page, and that of the latest whole one is served.
 * @param {string} name
 * @param {Request} request
 */
async function serve(name, request) {
  return (await storedIn(name, [CACHE, ...(await ownCaches())])) ?? fetch(request);
}

worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0];
  if (request.method !== "GET" || request.headers.has(DIRECT)) return;
  if (!address.startsWith(folder())) return;
  const name = address.slice(folder().length) || PAGE;
  if (name === PAGE || name.startsWith("parts/") || Object.hasOwn(build.optional, name)) {
    event.respondWith(serve(name, request));
  }
});
