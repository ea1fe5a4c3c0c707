// The Check my answer tab.

import { storageKey } from "../runtime/hosting.js";
import { caughtUp, python } from "../shell/app.js";
import { tabWork } from "../shell/autosave.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, whenClicked } from "../shell/dom.js";
import { setSetting } from "../shell/settings.js";
import { fetchItem, storeItem } from "../shell/storage.js";
import { panels } from "../tabs/tabs.js";
import { Answers, showTolerance, submitter } from "./answers.js";
import { ticks } from "./ticks.js";

/** The exercise whose results this tab has opened, so that a reload keeps the way back. */
const CARRIED = storageKey("carried-1");
const wasReloaded = tabWork() !== undefined;

const answers = new Answers();
const given = el("span");
const tolerance = el("select", { "aria-label": "Tolerance", onchange: check });
const back = button("Back to the question", () => location.assign(question), { hidden: true });
/** @type {string[]} None leaves the choice to Python. */
let keys = [];
/** @type {string[]} */
let shown = [];
/** Whether the next change of mechanism brings answers that should be marked at once. */
let isArriving = false;
/** @type {string | undefined} A box that was just asked for, and may come below the fold. */
let added;
let question = "";
let hasOpened = false;

/** @param {Record<string, string>} typed */
function request(typed) {
  python.send("check.mark", { keys, typed, tolerance: Number(tolerance.value) }, { latest: true });
}

function check() {
  setSetting("play", "0");
  request(answers.typed);
}

/** @param {string} key */
export function lead(key) {
  python.send("check.lead", key);
}

/**
 * Carry on with an exercise's answers, now that its results are open.
 * @param {{ keys: string[], typed: Record<string, string>, tolerance: number, link: string }} work
 */
export function carryOn(work) {
  storeItem("sessionStorage", CARRIED, work);
  [keys, question, isArriving, back.hidden] = [work.keys, work.link, true, false];
  answers.show([], work.typed);
  showTolerance(tolerance, work.tolerance);
}

showTolerance(tolerance, 0.01);
panels.check.append(
  el(
    "form",
    { class: "of-mechanism" },
    el(
      "div",
      { class: "check-bar row" },
      submitter("Check", check),
      el("label", { class: "field" }, "within", tolerance),
      button("Other quantities…", () => python.send("check.catalogue")),
      back,
      el("p", {}, "For ", given),
    ),
    answers.element,
    el("p", { class: "hint" }, "Fill in any of them, in any unit, such as 32 rpm cw or 0.3 m/s."),
  ),
);

python.on("check.changed", () => {
  request(isArriving ? answers.typed : {});
  isArriving = false;
});
python.on("check.sheet", (sheet) => {
  shown = sheet.boxes.map((/** @type {{ key: string }} */ box) => box.key);
  given.innerHTML = sheet.given;
  answers.show(sheet.boxes);
  answers.mark(sheet.marks, lead);
  if (added && answers.focus(added)) added = undefined;
});
python.on("check.catalogue", (catalogue) => {
  const chosen = new Set(shown);
  const done = button("Done", () => dialog.close(), { class: "primary" });
  const dialog = openDialog("What to check", ticks(catalogue, chosen), el("p", {}, done));
  dialog.classList.add("choosing");
  dialog.addEventListener("close", () => {
    keys = [...chosen];
    added = keys.find((key) => !shown.includes(key));
    check();
  });
});
python.on("check.step", async ({ section, step }) => {
  await caughtUp();
  await new Promise(requestAnimationFrame);
  const steps = document.querySelectorAll(`#solution-working > :nth-child(${section + 1}) .step`);
  const found = /** @type {HTMLElement | undefined} */ (steps[step]);
  document.querySelector(".step.sought")?.classList.remove("sought");
  found?.classList.add("sought");
  found?.setAttribute("tabindex", "-1");
  found?.focus({ preventScroll: true });
  found?.scrollIntoView({ block: "center" });
});
python.on("opened", () => {
  const carried = !hasOpened && wasReloaded && fetchItem("sessionStorage", CARRIED);
  hasOpened = true;
  if (carried) return carryOn(carried);
  storeItem("sessionStorage", CARRIED, null);
  [keys, back.hidden] = [[], true];
  answers.show([], {});
});
whenClicked("open-check", () => setSetting("play", "0"));
