// The Solution tab. Python writes the working, and says what the reader may choose in it.

import { loadMathFont } from "../../runtime/typeset.js";
import { python } from "../../shell/app.js";
import { button, el, press, whenClicked } from "../../shell/dom.js";
import { onSetting, setSetting, setting } from "../../shell/settings.js";
import { keepFitted } from "../folding.js";
import { panels } from "../tabs.js";
import { PARTS } from "./parts.js";

/**
 * @typedef {object} Choice
 * @property {string} key
 * @property {string} slot
 * @property {string} label
 * @property {string} value
 * @property {[string, string][]} options none, for a number that is typed
 * @property {string} unit
 * @property {string} complaint
 */

/** @typedef {{ title: string, steps: string, choices: Choice[], figure: number }} Section */
/** @typedef {{ key: string, keys: string[], position: string, sections: Section[] }} Part */

const parts = Object.keys(PARTS).map((key) => button("", () => openPart(key), { value: key }));
const position = el("span");
const working = el("div", { id: "solution-working", class: "working" });
const panel = panels.solution;
panel.append(
  el(
    "div",
    { class: "solution-bar row bar" },
    el("div", { class: "row", role: "group", "aria-label": "Part of the solution" }, ...parts),
    el("p", {}, "For ", position, el("span", { class: "hint" }, " (pause for another position)")),
  ),
  working,
);

/** What each element was last filled from, so that one in use is left alone. */
const sources = new WeakMap();

/**
 * @param {Element} element
 * @param {unknown} source
 */
function isNew(element, source) {
  const [before, now] = [sources.get(element), JSON.stringify(source)];
  sources.set(element, now);
  return before !== now;
}

/** @param {string[]} keys of the parts that this mechanism has, which are numbered as they come */
function offer(keys) {
  for (const part of parts) {
    const label = `${keys.indexOf(part.value) + 1} ${PARTS[part.value]}`;
    part.hidden = !keys.includes(part.value);
    if (isNew(part, label)) part.textContent = label;
  }
}

/** @param {string} key */
function openPart(key) {
  setSetting("part", key);
  setSetting("drawn", "1");
}

/** @param {Choice} choice */
function control({ key, slot, label, value, options, unit, complaint }) {
  const box = options.length
    ? el("select", {}, ...options.map(([name, title]) => new Option(title, name)))
    : el("input", { value, size: 7, "aria-invalid": complaint !== "" });
  box.value = value;
  box.name = key;
  box.addEventListener("change", () =>
    python.send("solution.pick", { key, slot, was: value, value: box.value }),
  );
  return el("label", { class: "field" }, el("span", {}, label), box, unit);
}

/** @param {Choice} choice */
function action({ key, value, options }) {
  if (key === "tolerance") {
    return [button("Reset", () => ["guess", "tolerance"].map((name) => setSetting(name, "")))];
  }
  const title = new Map(options).get(value);
  const drive = () => python.send("solution.drive", value);
  return key === "backwards" ? [button(`Make ${title} the input`, drive)] : [];
}

/** @param {number} figure */
function drawButton(figure) {
  const toggle = () => setSetting("drawn", setting("drawn") === String(figure) ? "0" : `${figure}`);
  return button("Show on the mechanism", toggle, { class: "draw", value: figure });
}

/**
 * @param {Element} controls
 * @param {Section} section
 */
function showControls(controls, { choices, figure }) {
  const focusable = () => [...controls.querySelectorAll("input, select, button")];
  const focused = focusable().findIndex((each) => each.matches(":focus"));
  const complaints = choices.filter(({ complaint }) => complaint);
  controls.replaceChildren(
    ...choices.flatMap((choice) => [control(choice), ...action(choice)]),
    ...(figure ? [drawButton(figure)] : []),
    ...complaints.map(({ complaint }) => el("p", { class: "error", role: "alert" }, complaint)),
  );
  const again = focusable()[focused];
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  if (again instanceof HTMLInputElement) again.select();
}

/**
 * @param {Section} section
 * @param {number} index
 */
function showSection(section, index) {
  if (!working.children[index]) {
    working.append(
      el(
        "section",
        {},
        el("div", { class: "heading row bar" }, el("h3"), el("div", { class: "row" })),
        el("div"),
      ),
    );
  }
  const [heading, steps] = working.children[index].children;
  const [title, controls] = heading.children;
  if (isNew(title, section.title)) title.innerHTML = section.title;
  if (isNew(steps, section.steps)) steps.innerHTML = section.steps;
  if (isNew(controls, [section.choices, section.figure])) showControls(controls, section);
}

function showDrawn() {
  for (const each of working.querySelectorAll("button.draw")) {
    each.ariaPressed = String(each.getAttribute("value") === setting("drawn"));
  }
}

const fitWorking = keepFitted(panel, ".shown");

python.on("solution.style", (markup) => {
  document.head.insertAdjacentHTML("beforeend", markup);
  loadMathFont().then(fitWorking, console.warn);
});
python.on("solution.part", (/** @type {Part} */ part) => {
  offer(part.keys);
  press(parts, part.keys.includes(setting("part")) ? setting("part") : part.key);
  position.innerHTML = part.position;
  part.sections.forEach(showSection);
  for (const spare of [...working.children].slice(part.sections.length)) spare.remove();
  showDrawn();
  requestAnimationFrame(fitWorking);
});
offer(Object.keys(PARTS).filter((key) => key !== "forces"));
onSetting("drawn", showDrawn);
onSetting("part", (key) => {
  press(parts, key);
  panel.scrollTop = 0;
});
// The working is for one position, so the drawing should stand there too.
whenClicked("open-solution", () => setSetting("play", "0"));
