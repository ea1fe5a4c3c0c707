// The Offline button and its dialog, and the notices about the copy kept on this device.

import { isSingleFile, singleFileUrl, storageKey } from "../runtime/hosting.js";
import { caughtUp } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, root } from "../shell/dom.js";
import { addAction } from "../shell/header.js";
import { notify } from "../shell/notices.js";
import { keepOffline } from "./keep.js";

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

/** @param {() => void} onClick */
function onNewer(onClick) {
  show("stored");
  notify("A new version of Linkage Lab is ready.", { action: { label: "Reload", onClick } });
}

async function keep() {
  show("storing");
  // Its downloads would compete with those of the start.
  await caughtUp();
  await keepOffline({ onStored, onNewer });
  if (root.dataset.offline === "storing") show("unable");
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

addAction({ id: "offline", label: "Offline", order: 80, onClick: open });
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
  keep();
}
