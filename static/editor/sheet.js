// The sheet: shows the drawing, and holds the cursor that mouse, finger and keys all move.

import { Stage } from "../figures/stage.js";
import { python } from "../shell/app.js";
import { button, el, svg } from "../shell/dom.js";
import { grid, hints, written } from "./guides.js";
import { listenToKeys } from "./keyboard.js";
import { whenAnswered } from "./live.js";
import { distance, snap, toWorld } from "./paper.js";
import { listenToPointers } from "./pointers.js";
import { addPick, changes, current, kinds, nextStep } from "./tools.js";
import { Tracing } from "./tracing.js";

/** @import { Drawing, Pick, View, XY } from "./paper.js" */

const figure = el("div", { id: "sheet-figure", "aria-hidden": "true" });
const beneath = svg("svg", { id: "sheet-grid", "aria-hidden": "true" });
const above = svg("svg", { id: "sheet-hints", "aria-hidden": "true" });
const element = el(
  "div",
  {
    id: "sheet",
    role: "application",
    tabindex: 0,
    "aria-label": "Drawing sheet. Arrow keys move the cursor, N jumps to a point, Enter picks.",
    "aria-describedby": "sheet-prompt",
  },
  beneath,
  figure,
  above,
);
const prompt = el("p", { id: "sheet-prompt", "aria-live": "polite" });
const status = el("p", { id: "sheet-status", class: "progress", role: "status" });
const readout = el("output", { id: "sheet-cursor", class: "hint", "aria-live": "off" });
const snapping = el("input", { type: "checkbox", checked: true });
const stage = new Stage(figure);

/** @type {Drawing} */
let drawing = {
  view: { centre: [0, 0], scale: 1, size: [0, 0] },
  points: [],
  links: [],
  discs: [],
  selected: null,
  loose: [],
  strained: [],
  unit: "",
};
/** @type {View | null} The view last asked for, until Python has answered. */
let asked = null;
/** @type {Pick | null} */
let cursor = null;
/** @type {string | null} */
let carried = null;

export const sheet = {
  element,
  drawing: () => drawing,
  view: () => asked ?? drawing.view,
  cursor: () => cursor,
  carried: () => carried,

  /** @param {View} view */
  look(view) {
    asked = view;
    python.send("editor.view", view, { latest: true });
  },

  /**
   * @param {number} factor
   * @param {XY} [pixel] which stays where it is
   */
  zoom(factor, pixel) {
    const view = sheet.view();
    const [x, y] = pixel ? toWorld(view, pixel) : view.centre;
    const scale = Math.min(1e9, Math.max(1e-9, view.scale * factor));
    const share = view.scale / scale;
    const [cx, cy] = view.centre;
    sheet.look({ ...view, scale, centre: [x + (cx - x) * share, y + (cy - y) * share] });
  },

  /**
   * Move the cursor to what is at a place. A joint that is being carried goes with it.
   * @param {XY | null} at
   * @param {{ reach?: number, isFree?: boolean }} [options] `isFree` ignores the grid
   */
  aim(at, { reach = 11, isFree = false } = {}) {
    const step = nextStep();
    const before = cursor;
    cursor =
      at &&
      (step.isFree
        ? { at }
        : snap(drawing, at, {
            reach,
            grid: snapping.checked && !isFree,
            links: !carried,
            bodies: step.bodies && !carried,
            wheels: step.wheels,
            centres: step.isCentre,
            discs: !carried && !step.isDirection,
            without: carried ?? undefined,
            from: step.isDirection && !isFree ? current.picks[0].at : undefined,
          }));
    if (carried && cursor && !(before && distance(before.at, cursor.at) === 0)) {
      python.send("editor.drag", { point: carried, to: cursor }, { latest: true });
    }
    showHints();
  },

  pick() {
    if (cursor) addPick(cursor);
  },

  /** @param {string} point */
  carry(point) {
    carried = point;
  },

  drop() {
    if (carried && cursor) python.send("editor.drop", { point: carried, to: cursor });
    carried = null;
  },

  /** Put back a carried joint, and forget the tool's picks. */
  cancel() {
    if (carried) sheet.look(sheet.view());
    carried = null;
    current.picks = [];
    showHints();
  },

  /** @param {boolean} isOn */
  snapToGrid(isOn) {
    snapping.checked = isOn;
  },

  fit: () => fit(),
};

const tracing = new Tracing(sheet);
element.prepend(tracing.layer);

/** @returns {XY} */
const size = () => [element.clientWidth, element.clientHeight];

/** @param {boolean} [isBlank] whether there is too little drawn to go by */
export function fit(isBlank = drawing.points.length + drawing.discs.length < 2) {
  asked = null;
  if (isBlank && tracing.fit()) return;
  if (element.clientWidth) python.send("editor.view", { size: size() }, { latest: true });
}

function showHints() {
  const isPlacing = current.tool !== "select" || element.matches("[data-keyed]");
  above.replaceChildren(...hints(drawing, current.picks, cursor, isPlacing));
  const isMeasured = current.tool === "scale" && !current.picks.length && tracing.hasEnds();
  const asks = isMeasured ? "Type its true length below, or pick again." : nextStep().prompt;
  const text = carried ? "Drop it on another joint to pin the two." : asks;
  if (prompt.textContent !== text) prompt.textContent = text;
  element.dataset.tool = current.tool;
  element.toggleAttribute("data-on-point", Boolean(cursor?.point));
  readout.textContent = cursor && describe(cursor);
}

/** @param {Pick} pick */
function describe({ at, point, link }) {
  const [x, y] = at.map((value) =>
    written(Math.abs(value) * drawing.view.scale < 1e-6 ? 0 : value),
  );
  const place = `${point ?? (link ? `Link ${link}` : "")} (${x}, ${y}) ${drawing.unit}`;
  const from = current.picks.at(-1)?.at;
  if (!from) return place.replaceAll("-", "−");
  const degrees = (Math.atan2(at[1] - from[1], at[0] - from[0]) * 180) / Math.PI;
  const span = `${Number(distance(at, from).toPrecision(4))} ${drawing.unit}`;
  return `${place}, ${span} at ${Number(degrees.toFixed(1))}°`.replaceAll("-", "−");
}

export const sheetPane = el(
  "section",
  { id: "sheet-pane", "aria-label": "Drawing" },
  el("div", { id: "sheet-head" }, prompt, kinds),
  element,
  el(
    "div",
    { id: "sheet-controls", class: "row" },
    readout,
    el("label", { class: "field" }, snapping, "Snap to grid"),
    button("−", () => sheet.zoom(1 / 1.4), { "aria-label": "Zoom out", class: "icon" }),
    button("+", () => sheet.zoom(1.4), { "aria-label": "Zoom in", class: "icon" }),
    button("Fit", () => fit()),
    tracing.opener,
  ),
  tracing.controls,
  status,
);

python.on("editor.sheet", (sent) => {
  if (JSON.stringify(sent.view) !== JSON.stringify(drawing.view)) {
    beneath.replaceChildren(...grid(sent.view));
  }
  drawing = sent;
  stage.show(sent.scene);
  tracing.show();
  if (status.textContent !== sent.sentence) status.textContent = sent.sentence;
  status.dataset.kind = sent.works ? "works" : "unfinished";
  showHints();
  whenAnswered(() => {
    asked = null;
  });
});
python.on("editor.refused", (why) => {
  status.textContent = why;
  status.dataset.kind = "refused";
});
python.on("editor.started", () => fit());

new ResizeObserver(() => {
  const [width, height] = size();
  // Only a new width calls for a new fit: a longer sentence must not move the paper.
  if (width !== drawing.view.size[0] || !width) {
    drawing.view = { ...drawing.view, size: [0, 0] };
    fit();
  } else if (height !== drawing.view.size[1]) {
    const view = sheet.view();
    sheet.look({ ...view, size: size(), centre: toWorld(view, [width / 2, height / 2]) });
  }
}).observe(element);

changes.addEventListener("change", showHints);
listenToPointers(sheet);
listenToKeys(sheet);
