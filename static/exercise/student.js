// An exercise as a student sees it, in the place of the whole workspace.

import { answered, python } from "../shell/app.js";
import { button, byId, el, marked, root } from "../shell/dom.js";
import { present } from "../shell/opening.js";
import { setSetting } from "../shell/settings.js";
import { Answers, percent, submitter } from "./answers.js";
import { recall, remember } from "./records.js";
import { keepDraft, openSetter } from "./setter.js";
import { carryOn, lead } from "./tab.js";

/**
 * @typedef {object} Sheet Until it has the student's name, it may lack all from `variant` on.
 * @property {string} exercise its identity
 * @property {string} name
 * @property {import("./setter.js").Draft & { unit: string }} draft
 * @property {string} question
 * @property {string | null} student null where all get the same numbers
 * @property {string} [fault]
 * @property {string} variant the identity of this student's numbers
 * @property {string} given
 * @property {string[]} figures a wide one and a narrow one
 * @property {import("./answers.js").Box[]} boxes
 * @property {number} tolerance
 */

const FRESH = { tries: 0, isSolved: false, checked: {}, typed: {} };

const view = el("main", { id: "exercise", hidden: true });
const answers = new Answers(() => note({ typed: answers.typed }));
const status = el("p", { role: "status" });
const opener = button("Show the answers and the working", () => open(), { hidden: true });
const own = el(
  "p",
  { class: "own row bar" },
  "This is what a student sees. Only you get this line.",
  button("Edit the exercise", edit),
);
/** @type {Sheet} */
let sheet;

const record = () => ({ ...FRESH, ...recall(`tries ${sheet.variant}`) });

/** @param {object} changes */
function note(changes) {
  remember(`tries ${sheet.variant}`, { ...record(), ...changes });
}

function check() {
  note({ checked: answers.typed });
  python.send("student.mark", { ...record(), isNew: true });
}

/** @param {string} [key] the quantity whose step is wanted */
async function open(key) {
  const link = `#${present.work?.fragment}${root.hasAttribute("data-embed") ? "&embed=1" : ""}`;
  const keys = sheet.boxes.map((box) => box.key);
  const { typed } = answers;
  keepDraft(sheet.name, sheet.draft);
  carryOn({ keys, typed, tolerance: sheet.tolerance, link });
  python.send("student.open", record());
  await answered();
  if (key) lead(key);
}

async function edit() {
  keepDraft(sheet.name, sheet.draft);
  python.send("student.edit");
  await answered();
  openSetter();
}

function naming() {
  const value = sheet.student || recall("student") || "";
  const name = el("input", { id: "student", value, maxlength: 200 });
  const choose = () => {
    remember("student", name.value.trim());
    setSetting("student", name.value.trim());
  };
  return el(
    "form",
    { class: "naming row" },
    el("label", { for: "student" }, "Your name or number"),
    name,
    submitter("Get my numbers", choose, !sheet.variant),
  );
}

/**
 * A figure without the empty paper around it, once it is on show and can be measured.
 * @param {string} kind
 * @param {string} markup
 */
function cropped(kind, markup) {
  const holder = marked("div", kind, markup);
  const picture = /** @type {SVGSVGElement} */ (holder.firstElementChild);
  picture.querySelector("rect")?.remove();
  const observer = new ResizeObserver(() => {
    const { x, y, width, height } = picture.getBBox();
    if (!width) return;
    observer.disconnect();
    picture.setAttribute("viewBox", `${x - 8} ${y - 8} ${width + 16} ${height + 16}`);
    picture.removeAttribute("height");
    picture.style.maxWidth = `${width / 11}em`;
  });
  observer.observe(holder);
  return holder;
}

function problem() {
  const [wide, narrow] = sheet.figures;
  const how = `Right means within ${percent(sheet.tolerance)}. You may type another unit.`;
  const practice = "This is for practice. Your answers stay on this device.";
  return el(
    "div",
    { class: "problem" },
    el("figure", {}, cropped("wide", wide), cropped("narrow", narrow)),
    el("section", {}, el("h3", {}, "Given"), marked("div", "data", sheet.given)),
    el(
      "form",
      {},
      el("h3", {}, "Find"),
      answers.element,
      el("div", { class: "row" }, submitter("Check", check), opener),
      status,
      el("p", { class: "hint" }, `${how} ${practice}`),
    ),
  );
}

byId("workspace").after(view);
python.on("student.sheet", (/** @type {Sheet | null} */ sent) => {
  view.hidden = !root.toggleAttribute("data-sealed", Boolean(sent));
  view.replaceChildren();
  if (!sent) return;
  const wasNaming = sheet?.exercise === sent.exercise && sheet.student !== sent.student;
  sheet = sent;
  own.hidden = !recall(`own ${sheet.exercise}`);
  view.append(own, el("h2", {}, sheet.name), marked("div", "", sheet.question));
  if (sheet.student !== null) view.append(naming());
  if (sheet.fault) view.append(el("p", { class: "error", role: "alert" }, sheet.fault));
  if (!sheet.variant) return;
  status.textContent = "";
  opener.hidden = true;
  answers.show(sheet.boxes, record().typed);
  view.append(problem());
  if (wasNaming) answers.element.querySelector("input")?.focus({ preventScroll: true });
  python.send("student.mark", { ...record(), isNew: false });
});
python.on("student.marks", ({ marks, tries, isSolved, mayOpen, note: words }) => {
  note({ tries, isSolved });
  const { checked } = record();
  const current = Object.entries(marks).filter(([key]) => checked[key] === answers.typed[key]);
  answers.mark(Object.fromEntries(current), mayOpen ? open : undefined);
  opener.hidden = !mayOpen;
  status.textContent = words;
});
python.on("student.own", () => {
  remember(`own ${sheet.exercise}`, true);
  own.hidden = false;
});
