// Keeps one whole build of the site for use offline. A build that fails to arrive in full never
// takes over, and one that has arrived waits until the user asks for it or closes the app.

/** @type {{ id: string, files: Record<string, string> }} Each file's hash, put in by the build. */
// @ts-expect-error The build defines this name.
const build = BUILD;
/** @type {any} */
const worker = self;
const { scope } = worker.registration;
// An address holds no space, so no other copy on this origin has caches that start like this.
const PREFIX = `linkage-lab ${scope} `;
const CACHE = PREFIX + build.id;
const PAGE = "index.html";
/** Large, and seldom needed, so it is downloaded only when the page asks for that. */
const SCIPY = "parts/scipy-";

/**
 * A file from the cache of this build or, if its name tells its content, of any other.
 * @param {string} name
 */
async function stored(name) {
  const others = name.startsWith("parts/") ? await ownCaches() : [];
  for (const cacheName of [CACHE, ...others]) {
    const response = await caches.match(scope + name, { cacheName });
    if (response) return response;
  }
}

async function ownCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/**
 * A file from the host, which must be the one of this build.
 * @param {string} name
 */
async function download(name) {
  // Some hosts add to the HTML that they serve, so the page is known by its build's id instead.
  const integrity = name === PAGE ? "" : build.files[name];
  const response = await fetch(scope + name, { cache: "no-cache", integrity });
  const content = await response.blob();
  if (!response.ok || (name === PAGE && !(await content.text()).includes(build.id))) {
    throw new Error(`The host does not have this build's ${name}.`);
  }
  // A new response, because a page may not be answered with one that was redirected.
  return new Response(content, { headers: { "Content-Type": content.type } });
}

/** Store what is still missing. The page comes last, so that it never lacks a part. */
async function storeAll(withScipy = false) {
  const cache = await caches.open(CACHE);
  const store = async (/** @type {string} */ name) => {
    if (await cache.match(scope + name)) return;
    const isWanted = withScipy || !name.startsWith(SCIPY);
    const response = (await stored(name)) ?? (isWanted && (await download(name)));
    if (response) await cache.put(scope + name, response);
  };
  await Promise.all(Object.keys(build.files).map(store));
  await store(PAGE);
}

/** Drop the earlier builds, unless another tab may be running one, or a later one is arriving. */
async function tidy() {
  const { installing, waiting } = worker.registration;
  const tabs = await worker.clients.matchAll();
  if (installing || waiting || tabs.length > 1) return;
  for (const name of await ownCaches()) if (name !== CACHE) await caches.delete(name);
}

/** @param {string} tabBuild the id of the build that the asking tab runs */
async function check(tabBuild) {
  // Other software on this origin may have emptied the caches since the install.
  await storeAll();
  if (tabBuild !== build.id) return "newer";
  await worker.skipWaiting();
  await tidy();
  return "stored";
}

worker.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(storeAll()));

worker.addEventListener("activate", (/** @type {any} */ event) =>
  event.waitUntil(worker.clients.claim()),
);

worker.addEventListener("message", (/** @type {any} */ event) => {
  if (event.data === "take over") return event.waitUntil(worker.skipWaiting());
  const work =
    event.data === "store scipy" ? storeAll(true).then(() => "stored") : check(event.data);
  const answer = work.catch(() => "incomplete");
  event.waitUntil(answer.then((text) => event.ports[0].postMessage(text)));
});

worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const address = event.request.url.split(/[?#]/)[0];
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const name = address.slice(scope.length) || PAGE;
  if (name === PAGE || name.startsWith("parts/") || Object.hasOwn(build.files, name)) {
    event.respondWith(stored(name).then((response) => response ?? fetch(event.request)));
  }
});
