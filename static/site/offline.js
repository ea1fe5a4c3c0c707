// The page's side of the service worker, and the Offline button that says how the copy stands.

import { isSingleFile, singleFileUrl, storageKey } from "../runtime/hosting.js";
import { build } from "../runtime/parts.js";
import { caughtUp } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, root, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";

const STANDING = {
  file: "This file is the whole app. It needs no connection, and you can copy it anywhere.",
  stored: "Linkage Lab is stored on this device. This address now works without a connection.",
  storing: "Linkage Lab is being stored on this device, so that it works without a connection.",
  unable:
    "Linkage Lab could not be stored on this device. That needs a connection, a secure (https) " +
    "address and a browser window that is not private.",
};

const standing = el("p", { role: "status" });
/** @type {{ prompt: () => Promise<unknown> } | undefined} The browser's offer to install the app. */
let offer;

/** @param {keyof typeof STANDING} state */
function show(state) {
  root.dataset.offline = state;
  standing.textContent = STANDING[state];
}

function onStored() {
  show("stored");
  try {
    if (localStorage.getItem(storageKey("offline"))) return;
    localStorage.setItem(storageKey("offline"), "told");
  } catch {
    // With storage blocked, the user is told on each visit.
  }
  notify("Linkage Lab now works offline on this device.");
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
  const answer = await ask(worker);
  if (answer === "newer") onNewer(worker);
  if (answer === "stored") await passing(worker, "installed", "activating").then(onStored);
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
 * @returns {Promise<"stored" | "newer" | "incomplete">}
 */
function ask(worker) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(build.id, [port2]);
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
  openDialog("Use offline", standing, singleFileUrl && download, offer && install);
}

whenClicked("offline", open);
addEventListener("beforeinstallprompt", (/** @type {any} */ event) => {
  offer = event;
});
if (isSingleFile) {
  show("file");
} else if (window.top !== window || location.protocol === "file:") {
  show("unable"); // A figure in someone's course page should not store the whole app.
} else {
  document.head.append(
    el("link", { rel: "manifest", href: "app.webmanifest" }),
    el("link", { rel: "apple-touch-icon", href: "icon-192.png" }),
  );
  keepOffline();
}
