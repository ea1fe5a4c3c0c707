// The dialog in which a lecturer makes an exercise of the mechanism on show.

import { fileName } from "../sharing/files.js";
import { shareDialog } from "../sharing/share.js";
import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, download, el, marked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";
import { present } from "../shell/opening.js";
import { showTolerance } from "./answers.js";
import { recall, remember } from "./records.js";
import { ticks } from "./ticks.js";

/**
 * @typedef {object} Draft
 * @property {string} title
 * @property {string} text
 * @property {string[]} ask
 * @property {number | string} tolerance
 * @property {Record<string, (string | number)[]> | null} vary
 * @property {number | string} reveal
 */

/** @typedef {{ key: string, symbol: string, unit: string, range: string[] }} Variable */

/** @type {Record<string, [label: string, suffix: string, type: string]>} */
const FILES = {
  file: ["Save as a file", "-exercise.toml", "application/toml"],
  key: ["Answer key (CSV)", "-key.csv", "text/csv"],
  "key-semicolons": ["Key, decimal comma", "-key.csv", "text/csv"],
  sheets: ["Printable sheets", "-sheets.html", "text/html"],
  moodle: ["Moodle XML", "-moodle.xml", "application/xml"],
};
const BLANK = { title: "", text: "", ask: [], tolerance: 0.01, vary: null, reveal: "request" };
const PRACTICE =
  "Everything runs on the student’s device, where a determined student can get at the answers. " +
  "So a link is for practice, and marks belong in your course platform.";

const status = el("p", { role: "status" });
const progress = el("progress", { "aria-label": "Students done", hidden: true });
/** @type {HTMLDialogElement | undefined} */
let dialog;

const title = () => present.work?.name ?? "";
/** @returns {Draft & { unit?: string }} */
const keptDraft = () => ({ ...BLANK, ...recall(`draft ${title()}`) });

/**
 * @param {string} name the mechanism's
 * @param {Draft & { unit: string }} draft
 */
export function keepDraft(name, draft) {
  remember(`draft ${name}`, draft);
}

export function openSetter() {
  python.send("setter.offer", keptDraft().ask);
}

/**
 * @param {string} name the key of the file, by which a refusal finds its place
 * @param {string} heading
 * @param {HTMLElement[]} children
 */
function part(name, heading, ...children) {
  const complaint = el("p", { class: "error", role: "alert", "data-part": name });
  return el("fieldset", {}, el("legend", {}, heading), ...children, complaint);
}

/**
 * @param {Variable[]} variables
 * @param {Draft["vary"]} vary
 */
function ranges(variables, vary) {
  const rows = variables.map(({ key, symbol, unit, range }) => {
    const tick = el("input", { type: "checkbox", checked: Boolean(vary?.[key]) });
    tick.ariaLabel = `Vary ${key}`;
    const ends = ["from", "to", "step"].map((end, index) =>
      el("input", {
        value: (vary?.[key] ?? range)[index],
        "aria-label": `${key} ${end}`,
        oninput: () => (tick.checked = true),
      }),
    );
    const label = el("label", { class: "field" }, tick, marked("span", "math", symbol));
    return { key, tick, ends, cells: [label, ...ends, el("span", {}, unit)] };
  });
  const head = ["", "from", "to", "step", ""].map((word) => el("span", { class: "hint" }, word));
  const element = el("div", { class: "ranges" }, ...head, ...rows.flatMap(({ cells }) => cells));
  const ticked = () => rows.filter(({ tick }) => tick.checked);
  const read = () => ticked().map(({ key, ends }) => [key, ends.map(({ value }) => value)]);
  return { element, read: () => Object.fromEntries(read()) };
}

/** @param {Draft["reveal"]} reveal */
function opening(reveal) {
  const select = el("select", { "aria-label": "The answers and the working open" });
  const counts = [...new Set([1, 2, 3, 5, 10, Number(reveal) || 1])].sort((a, b) => a - b);
  select.append(
    new Option("at once, on request", "request"),
    ...counts.map((n) => new Option(`after ${n} ${n === 1 ? "try" : "tries"}`, String(n))),
    new Option("once all is right", "right"),
  );
  select.value = String(reveal).toLowerCase();
  select.value ||= "request";
  return select;
}

/** @param {{ catalogue: import("./answers.js").Box[], ask: string[], variables: Variable[], unit: string, given: string }} offer */
function show({ catalogue, ask, variables, unit, given }) {
  const kept = keptDraft();
  const heading = el("input", { value: kept.title || title(), "aria-label": "Title" });
  const text = el("textarea", { rows: 3, maxlength: 2000, "aria-label": "Question" }, kept.text);
  const chosen = new Set(ask);
  const vary = ranges(variables, kept.unit === unit ? kept.vary : null);
  const tolerance = el("select", { "aria-label": "Tolerance" });
  const reveal = opening(kept.reveal);
  const students = el("textarea", { rows: 3, "aria-label": "Class list" });
  const draft = () => ({
    ...{ title: heading.value, text: text.value, ask: [...chosen], vary: vary.read(), unit },
    ...{ tolerance: Number(tolerance.value), reveal: reveal.value },
  });
  /** @param {string} form */
  const make = (form) => () => {
    say("Working…");
    python.send("setter.make", { form, draft: draft(), students: students.value });
  };
  const saver = (/** @type {string} */ form) => button(FILES[form][0], make(form));
  const hint = (/** @type {string} */ words) => el("p", { class: "hint" }, words);

  text.placeholder = "Find the angular velocity of the rocker.";
  students.placeholder = "One name or number a line, as students will type it";
  showTolerance(tolerance, Number(kept.tolerance) || BLANK.tolerance);
  const fixed = marked("p", "hint", `What is not ticked stays as on the screen: ${given}.`);
  const left = [
    part("text", "Title and question", heading, text),
    part("ask", "Ask for", ticks(catalogue, chosen)),
  ];
  const right = [
    part("vary", "Give each student their own", vary.element, fixed),
    part(
      "reveal",
      "Marking",
      el("label", { class: "field" }, el("span", {}, "Right is within"), tolerance),
      el("label", { class: "field" }, el("span", {}, "The working opens"), reveal),
      hint(PRACTICE),
    ),
  ];
  const handouts = ["key", "key-semicolons", "sheets", "moodle"].map(saver);
  right.push(
    part("students", "Class list", students, el("div", { class: "handouts" }, ...handouts)),
  );
  dialog?.close();
  dialog = openDialog(
    `Exercise on “${title()}”`,
    el("div", { class: "setter" }, el("div", {}, ...left), el("div", {}, ...right)),
  );
  const actions = el(
    "div",
    { class: "setter-actions row" },
    button("Get the link", make("link"), { class: "primary" }),
    button("See it as a student", make("preview")),
    saver("file"),
    progress,
    status,
  );
  dialog.append(actions);
  dialog.classList.add("wide");
  dialog.addEventListener("change", () => keepDraft(title(), draft()));
  dialog.addEventListener("close", () => progress.hidden || python.send("setter.stop"));
  say("");
}

/** @param {string} words */
function say(words) {
  for (const complaint of dialog?.querySelectorAll("[data-part]") ?? []) complaint.textContent = "";
  status.textContent = words;
  progress.hidden = true;
}

python.on("setter.offer", show);
python.on("setter.progress", (value) => Object.assign(progress, { value, hidden: false }));
python.on("setter.refused", ({ part: name, message }) => {
  say("");
  const place = dialog?.isConnected && dialog.querySelector(`[data-part="${CSS.escape(name)}"]`);
  if (place) Object.assign(place, { textContent: message }).scrollIntoView({ block: "nearest" });
  else if (dialog?.isConnected) say(message);
  else notify(message, { kind: "error" });
});
python.on("setter.made", ({ form, content }) => {
  const name = keptDraft().title.trim() || title();
  say("");
  if (form === "link") return shareDialog({ fragment: content, name }, true);
  if (form === "preview") return dialog?.close();
  const [, suffix, type] = FILES[form];
  download(fileName(name, suffix), content, `${type};charset=utf-8`);
  say(`Saved ${fileName(name, suffix)}.`);
});
addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.id === "make-exercise")) return;
  target.closest("dialog")?.close();
  openSetter();
});
