// Stores the hosted site for use offline, and the Offline button that says how the copy stands.

import { isSingleFile, singleFileUrl, storageKey } from "../runtime/hosting.js";
import { build, hasOrigin } from "../runtime/parts.js";
import { caughtUp } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, root, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";
import { fetchItem, storeItem } from "../shell/storage.js";
import { caveat, persistence, persistQuietly } from "./persistence.js";
import { ownCaches, PAGE, storeBuild, storedIn, storeFile } from "./storing.js";

/** @import { Contents } from "./storing.js" */

const STANDING = {
  file: "This file is the whole app. It needs no connection, and you can copy it anywhere.",
  stored: "Linkage Lab is stored on this device. This address now works without a connection.",
  partly:
    "Linkage Lab is stored on this device, and works without a connection, except for what needs " +
    "SciPy, such as fitting.",
  storing: "Linkage Lab is being stored on this device, so that it works without a connection.",
  updating: "Linkage Lab is stored on this device, and a new version is being downloaded.",
  interrupted:
    "Linkage Lab is not yet stored in full: a download failed, or this device is short of space. " +
    "Storing will go on from where it stopped.",
  embedded: "An embedded figure is not stored. Open Linkage Lab by itself to use it offline.",
  unable:
    "Linkage Lab could not be stored on this device. That needs a connection, a secure (https) " +
    "address and a browser window that is not private.",
};

const TOLD = storageKey("offline");
/** How long a visit must last for SciPy to be stored too, in milliseconds. */
const STAY = 15_000;
/** The wait after a failure, in milliseconds. It doubles, since the host may be at fault. */
let pause = 10_000;

const standing = el("p", { role: "status" });
/** @type {{ prompt: () => Promise<unknown> } | undefined} The browser's offer to install the app. */
let offer;
/** @type {Contents | undefined} Those of the running build, while it is the newest. */
let contents;
const storeScipyNow = button("", storeScipy, { hidden: true });

/** @param {keyof typeof STANDING} state */
function show(state) {
  root.dataset.offline = state;
  standing.textContent = STANDING[state];
  storeScipyNow.hidden = state !== "partly" || !contents;
}

/** Safari and Firefox do not tell, so there a phone or a tablet counts as metered. */
function isMetered() {
  const { connection } = /** @type {any} */ (navigator);
  if (!connection) return matchMedia("(pointer: coarse)").matches;
  return connection.saveData || connection.type === "cellular";
}

/** @param {string} [name] */
async function isStored(name) {
  return !name || !!(await storedIn(name, await ownCaches()));
}

/** How the running build stands, by what the caches hold. */
async function showStored() {
  if (!(await isStored(PAGE))) return show("interrupted");
  show((await isStored(build.parts.scipy?.url)) ? "stored" : "partly");
}

async function storeScipy() {
  if (!contents || root.dataset.offline !== "partly") return;
  show("storing");
  await storeBuild(contents, true).catch(() => {});
  await showStored();
}

function onStored() {
  persistQuietly();
  const isPartly = root.dataset.offline === "partly";
  if (isPartly) {
    storeScipyNow.textContent = `Store SciPy too (${(build.parts.scipy.size / 1e6).toFixed(1)} MB)`;
    setTimeout(() => isMetered() || storeScipy(), STAY);
  }
  if (fetchItem("localStorage", TOLD)) return;
  storeItem("localStorage", TOLD, true);
  const exception = isPartly && isMetered() ? " For fitting, see Offline." : "";
  notify(`Linkage Lab now works offline on this device.${exception}${caveat}`);
}

/** @param {ServiceWorker} worker one that holds all of a newer build */
function onNewer(worker) {
  const onClick = async () => {
    worker.postMessage("take over");
    await passing(worker, "installed", "activating");
    location.reload();
  };
  notify("A new version of Linkage Lab is ready.", { action: { label: "Reload", onClick } });
}

/**
 * Keep the hosted site for use offline, and look for a newer build. Where that cannot be done, as
 * in a private window or with the connection lost, the app works on.
 */
async function keepOffline() {
  show("storing");
  await caughtUp(); // Its downloads would compete with those of the start.
  const registration = await navigator.serviceWorker?.register("service-worker.js").catch(() => {});
  if (!registration) return show("unable");
  const update = () => registration.update().catch(() => {});
  if (!registration.installing) await update();
  await installed(registration); // or else this install would count as a second update
  let latest = Promise.resolve();
  let timer = 0;
  const attempt = async () => {
    clearTimeout(timer);
    try {
      await storeNewest(registration);
    } catch {
      timer = setTimeout(resume, pause);
      pause *= 2;
      await showStored().catch(() => show("unable"));
    }
  };
  const enqueue = () => {
    latest = latest.then(attempt);
  };
  const resume = () => update().then(enqueue);
  registration.addEventListener("updatefound", enqueue);
  addEventListener("online", resume);
  enqueue();
}

/**
 * The page downloads, and not the service worker, which a browser may end at any time.
 * @param {ServiceWorkerRegistration} registration
 */
async function storeNewest(registration) {
  await installed(registration);
  const worker = registration.waiting ?? registration.active;
  if (!worker) return show("unable");
  /** @type {Contents} */
  const newest = await ask(worker, "contents");
  const isUpdate = newest.id !== build.id;
  contents = isUpdate ? undefined : newest;
  show(isUpdate && (await isStored(PAGE)) ? "updating" : "storing");
  // An update should not take away what worked offline before it.
  await storeBuild(newest, isUpdate && !isMetered() && (await isStored(build.parts.scipy?.url)));
  await Promise.allSettled(Object.keys(newest.optional).map((name) => storeFile(newest, name)));
  if ((await ask(worker, build.id)) === "incomplete") throw new Error("The cache was emptied.");
  if (!isUpdate) await passing(worker, "installed", "activating");
  await showStored();
  if (isUpdate) onNewer(worker);
  else onStored();
}

/** @param {ServiceWorkerRegistration} registration */
async function installed({ installing }) {
  if (installing) await passing(installing, "parsed", "installing");
}

/**
 * Resolves once the worker is in none of these states.
 * @param {ServiceWorker} worker
 * @param {ServiceWorkerState[]} states
 */
async function passing(worker, ...states) {
  while (states.includes(worker.state)) {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

/**
 * @param {ServiceWorker} worker
 * @param {string} [question] "contents", or this build's id to learn how the worker's stands to it
 * @returns {Promise<any>}
 */
function ask(worker, question) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(question, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
}

function open() {
  const install = button("Install as an app", () => {
    offer?.prompt();
    offer = undefined;
    install.remove();
  });
  const link = el("a", { href: singleFileUrl, download: "" }, "Download Linkage Lab as one file");
  const download = el("p", {}, link, ". It opens by double-click, with no connection.");
  const kept = !["file", "embedded"].includes(root.dataset.offline ?? "") && persistence();
  const ways = [singleFileUrl && download, offer && install];
  openDialog("Use offline", standing, storeScipyNow, kept, ...ways);
}

whenClicked("offline", open);
addEventListener("beforeinstallprompt", (/** @type {any} */ event) => {
  offer = event;
});
if (isSingleFile) {
  show("file");
} else if (window.top !== window || !hasOrigin || /\bembed=1/.test(location.hash)) {
  show("embedded"); // A figure in someone's course page should not store the whole app.
} else {
  document.head.append(
    el("link", { rel: "manifest", href: "manifest.json" }),
    el("link", { rel: "apple-touch-icon", href: "icon-192.png" }),
  );
  keepOffline();
}
