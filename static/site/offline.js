// The page's side of the service worker, and the Offline button that says how the copy stands.

import { isSingleFile, singleFileUrl, storageKey } from "../runtime/hosting.js";
import { build, hasOrigin, partUrl } from "../runtime/parts.js";
import { caughtUp } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, root, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";

const STANDING = {
  file: "This file is the whole app. It needs no connection, and you can copy it anywhere.",
  stored: "Linkage Lab is stored on this device. This address now works without a connection.",
  partly:
    "Linkage Lab is stored on this device, and works without a connection, except for what needs " +
    "SciPy, such as fitting.",
  storing: "Linkage Lab is being stored on this device, so that it works without a connection.",
  unable:
    "Linkage Lab could not be stored on this device. That needs a connection, a secure (https) " +
    "address and a browser window that is not private.",
};

/** How long a visit must last for SciPy to be stored too, in milliseconds. */
const STAY = 15_000;

const standing = el("p", { role: "status" });
/** @type {{ prompt: () => Promise<unknown> } | undefined} The browser's offer to install the app. */
let offer;
/** @type {ServiceWorker | undefined} The one that holds this build. */
let keeper;
const storeScipyNow = button("", storeScipy, { hidden: true });

/** @param {keyof typeof STANDING} state */
function show(state) {
  root.dataset.offline = state;
  standing.textContent = STANDING[state];
  storeScipyNow.hidden = state !== "partly";
}

/** Safari and Firefox do not tell, so there a phone or a tablet counts as metered. */
function isMetered() {
  const { connection } = /** @type {any} */ (navigator);
  if (!connection) return matchMedia("(pointer: coarse)").matches;
  return connection.saveData || connection.type === "cellular";
}

async function storeScipy() {
  if (!keeper || root.dataset.offline !== "partly") return;
  show("storing");
  show((await ask(keeper, "store scipy")) === "stored" ? "stored" : "partly");
}

/** @param {ServiceWorker} worker */
async function onStored(worker) {
  keeper = worker;
  if (build.parts.scipy && !(await caches.match(partUrl("scipy")))) {
    storeScipyNow.textContent = `Store SciPy too (${(build.parts.scipy.size / 1e6).toFixed(1)} MB)`;
    show("partly");
    setTimeout(() => isMetered() || storeScipy(), STAY);
  } else show("stored");
  try {
    if (localStorage.getItem(storageKey("offline"))) return;
    localStorage.setItem(storageKey("offline"), "told");
  } catch {
    // With storage blocked, the user is told on each visit.
  }
  const exception =
    root.dataset.offline === "partly" && isMetered() ? " For fitting, see Offline." : "";
  notify(`Linkage Lab now works offline on this device.${exception}`);
}

/** @param {ServiceWorker} worker one that holds all of a newer build */
function onNewer(worker) {
  const onClick = async () => {
    worker.postMessage("take over");
    await passing(worker, "installed", "activating");
    location.reload();
  };
  show("stored");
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
  registration.addEventListener("updatefound", () => considerNewest(registration));
  addEventListener("online", update);
  await considerNewest(registration);
  if (root.dataset.offline === "storing") show("unable");
}

/** @param {ServiceWorkerRegistration} registration */
async function considerNewest(registration) {
  if (registration.installing) await passing(registration.installing, "parsed", "installing");
  const worker = registration.waiting ?? registration.active;
  if (!worker) return;
  const answer = await ask(worker, build.id);
  if (answer === "newer") onNewer(worker);
  if (answer === "stored")
    await passing(worker, "installed", "activating").then(() => onStored(worker));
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
 * How the worker's build stands to the one that is running.
 * @param {ServiceWorker} worker
 * @param {string} [question] this build's id, or "store scipy"
 * @returns {Promise<"stored" | "newer" | "incomplete">}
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
  openDialog("Use offline", standing, storeScipyNow, singleFileUrl && download, offer && install);
}

whenClicked("offline", open);
addEventListener("beforeinstallprompt", (/** @type {any} */ event) => {
  offer = event;
});
if (isSingleFile) {
  show("file");
} else if (window.top !== window || !hasOrigin) {
  show("unable"); // A figure in someone's course page should not store the whole app.
} else {
  document.head.append(
    el("link", { rel: "manifest", href: "app.webmanifest" }),
    el("link", { rel: "apple-touch-icon", href: "icon-192.png" }),
  );
  keepOffline();
}
