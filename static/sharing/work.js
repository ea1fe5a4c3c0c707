// Keeps the address and the autosave in step with the work, and follows edits of the address.

import { python } from "../shell/app.js";
import { latestOwnWork, noteTabWork, save, savedWorks } from "../shell/autosave.js";
import { button, byId, root } from "../shell/dom.js";
import { moveByArrows, openUnder } from "../shell/menu.js";
import { notify } from "../shell/notices.js";
import { linkInAddress, present } from "../shell/opening.js";

/** @import { Work } from "../shell/autosave.js" */

/** In milliseconds. Safari refuses more than 100 changes of address in 30 seconds. */
const ADDRESS_PAUSE = 400;

const recent = byId("recent");
const menu = byId("recent-works");
/** @type {Work | "link" | undefined} Where the next mechanism that Python opens comes from. */
let coming;
let hasStarted = false;
let linksLoading = 0;
let address = location.hash;
let addressChanged = -Infinity;
let addressTimer = 0;
let hasWarned = false;
/** The user's own work of which they were last told that it is kept. */
let reassured = "";

/**
 * Show nothing of the present mechanism until the link's has taken its place.
 * @param {string} fragment
 */
export async function followLink(fragment) {
  linksLoading += 1;
  root.toggleAttribute("data-following", true);
  try {
    await python.ready;
    root.dataset.state = "loading";
    python.send("sharing.link", fragment);
    await python.idle();
    await python.ready; // of a new worker, if the user has stopped this one
    if (linksLoading === 1) root.dataset.state = "ready";
  } catch {
    // Python has failed or was stopped, and the page says so.
  }
  linksLoading -= 1;
  root.toggleAttribute("data-following", linksLoading > 0);
}

/** @param {{ work: Pick<Work, "fragment" | "name" | "edited">, isOther: boolean }} report */
function keep({ work: reported, isOther }) {
  const isLink = coming === "link";
  const earlier =
    typeof coming === "object" ? coming : isOther || isLink ? undefined : present.work;
  const work = {
    ...reported,
    edited: reported.edited || (earlier?.edited ?? false),
    fromLink: earlier?.fromLink ?? isLink,
    time: Date.now(),
  };
  present.work = work;
  // A link stays in the address as it was written, until something is changed.
  if (isLink) addressChanged = -Infinity;
  else if (hasStarted) updateAddress();
  if (work.edited || (hasStarted && !work.fromLink)) autosave(work, earlier);
  if (hasStarted || isLink) noteTabWork(work);
  if (isLink) reassure();
  recent.hidden = otherWorks().length === 0;
  hasStarted = true;
  coming = undefined;
}

/**
 * @param {Work} work
 * @param {Work} [earlier]
 */
function autosave(work, earlier) {
  if (root.hasAttribute("data-embed")) return; // the compact view has no way back to the full one
  if (save(work, earlier) || hasWarned || !work.edited) return;
  hasWarned = true;
  notify("This browser does not let the page autosave. Use Save or Share to keep your work.");
}

function updateAddress() {
  clearTimeout(addressTimer);
  const wait = addressChanged + ADDRESS_PAUSE - performance.now();
  if (wait > 0) {
    addressTimer = setTimeout(updateAddress, wait);
  } else if (present.work && location.hash === address && !linksLoading) {
    history.replaceState(null, "", `#${present.work.fragment}`);
    noteTabWork(present.work, address);
    address = location.hash;
    addressChanged = performance.now();
  }
}

function reassure() {
  const own = latestOwnWork();
  const isEmbedded = window.parent !== window;
  if (!own?.edited || [present.work?.fragment, reassured].includes(own.fragment)) return;
  reassured = own.fragment;
  if (!isEmbedded) notify(`Your own work on “${own.name}” is kept under Recent.`);
}

function otherWorks() {
  return savedWorks().filter((work) => work.fragment !== present.work?.fragment);
}

/**
 * @param {Work} work
 * @param {number} index
 */
function menuItem(work, index) {
  const resume = () => {
    menu.hidePopover();
    python.send("sharing.resume", work);
  };
  const when = new Date(work.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const attributes = { role: "menuitem", class: "quiet", autofocus: index === 0 };
  return button(`${work.name} · ${when}`, resume, attributes);
}

recent.addEventListener("click", () => menu.replaceChildren(...otherWorks().map(menuItem)));
openUnder(recent, menu);
moveByArrows(menu, "ArrowUp", "ArrowDown");
python.on("sharing.work", keep);
python.on("sharing.coming", (source) => {
  coming = source;
});
addEventListener("hashchange", () => {
  clearTimeout(addressTimer);
  address = location.hash;
  const link = linkInAddress();
  if (link) followLink(link);
});
