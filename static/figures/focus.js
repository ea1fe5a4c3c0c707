// One figure fills the window. It borrows the mechanism, the captions and the playback controls.

import { button, byId, el, press, root } from "../shell/dom.js";
import { isDrawing, onSetting, setSetting, setting } from "../shell/settings.js";
import { figures, forEachFigure } from "./figure.js";
import { POLYGONS, panel } from "./steps.js";

const choices = el("div", { class: "field", role: "group", "aria-label": "Figure" });
const box = el("input", {
  type: "checkbox",
  onchange: () => setSetting("beside", box.checked ? "1" : "0"),
});
const beside = el("label", { id: "beside", class: "field" }, box, "Beside the mechanism");
const leave = button("Leave full window", () => setSetting("focus", "off"), { title: "Esc" });
const side = el("div", { id: "focus-side" });
const main = el("div", { id: "focus-main" });
const room = el(
  "main",
  { id: "focus", class: "stack", hidden: true },
  el("header", { class: "row" }, choices, beside, leave),
  el("div", { id: "focus-figures" }, side, main),
);
byId("workspace").after(room);

/** @type {Map<HTMLElement, Comment>} What is borrowed, and the mark of its usual place. */
const borrowed = new Map();

/**
 * @param {HTMLElement} parent
 * @param {HTMLElement} element
 */
function borrow(parent, element) {
  const mark = new Comment();
  element.replaceWith(mark);
  borrowed.set(element, mark);
  parent.append(element);
}

/** The polygon that is being built takes the place of the other. Draw mode needs the window. */
function focused() {
  const [name, steps] = [setting("focus"), setting("steps")];
  if (isDrawing()) return undefined;
  return figures[POLYGONS.includes(name) && POLYGONS.includes(steps) ? steps : name];
}

function arrange() {
  const [figure, active] = [focused(), document.activeElement];
  const before = Object.values(figures).find(({ pane }) => pane.parentElement === main);
  for (const [element, mark] of borrowed) mark.replaceWith(element);
  borrowed.clear();
  room.hidden = !root.toggleAttribute("data-focus", Boolean(figure));
  if (figure) {
    beside.hidden = figure === figures.mechanism;
    box.checked = setting("beside") === "1";
    if (box.checked && !beside.hidden) borrow(side, figures.mechanism.pane);
    if (POLYGONS.includes(setting("steps"))) borrow(side, panel);
    borrow(main, figure.pane);
    borrow(room, byId("transport"));
    press(choices.querySelectorAll("button"), figure.name);
  }
  // Moving an element takes the keyboard from it.
  if (!(figure || before) || active === document.body) return;
  const keeps = active instanceof HTMLElement && active.checkVisibility();
  (keeps ? active : (figure ?? before)?.picture)?.focus({ preventScroll: true });
}

/** @param {string} name */
function choose(name) {
  const steps = setting("steps");
  if (POLYGONS.includes(name) && POLYGONS.includes(steps) && name !== steps) {
    setSetting("step", "1");
    setSetting("steps", name);
  }
  setSetting("focus", name);
}

forEachFigure((figure) => {
  const { name, title } = figure;
  choices.append(button(title, () => choose(name), { value: name }));
  figure.addButton("fill-window", "Fill the window", () => choose(name));
});
for (const key of ["focus", "beside", "steps", "draw"]) onSetting(key, arrange);
addEventListener("keydown", (event) => {
  const isTaken = event.defaultPrevented || document.querySelector("dialog[open], :popover-open");
  if (event.key === "Escape" && !room.hidden && !isTaken) setSetting("focus", "off");
});
