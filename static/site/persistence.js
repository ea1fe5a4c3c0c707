// Asks the browser to keep the offline copy and the autosave, and says what it has promised.

import { button, el } from "../shell/dom.js";

const GRANTED =
  "The browser has agreed not to delete the app or your autosaved work to make space. ";
const NOT_GRANTED = "The browser may delete the app and your autosaved work if space runs short. ";
const REGARDLESS =
  "Safari may delete both after seven days without a visit, unless you add the app to the Home " +
  "Screen or the Dock. Use Save for work that you must keep.";

/** What a user of Safari should hear along with the news that the app is stored. */
export const caveat =
  navigator.vendor.startsWith("Apple") && !matchMedia("(display-mode: standalone)").matches
    ? " Safari may delete it, and your autosaved work, after seven days without a visit."
    : "";

/** @param {"persist" | "persisted"} question */
async function ask(question) {
  return (await navigator.storage?.[question]?.().catch(() => false)) ?? false;
}

/** Firefox would put the question to a user who only followed a link, so there the button asks. */
export function persistQuietly() {
  if (!navigator.userAgent.includes("Firefox/")) ask("persist");
}

/** For the Offline dialog. */
export function persistence() {
  const text = el("p", { role: "status" }, NOT_GRANTED + REGARDLESS);
  const show = (/** @type {boolean} */ isGranted, refusal = "") => {
    text.textContent = (isGranted ? GRANTED : refusal + NOT_GRANTED) + REGARDLESS;
    keep.hidden = isGranted || !navigator.storage?.persist;
  };
  const insist = async () => show(await ask("persist"), "That was refused. ");
  const keep = button("Ask the browser to keep them", insist, { hidden: true });
  ask("persisted").then(show);
  return el("div", {}, text, keep);
}
