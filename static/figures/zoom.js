// Zooms and pans every figure. The picture follows at once, and Python then places labels afresh.

import { python } from "../shell/app.js";
import { button, root } from "../shell/dom.js";
import { onSetting } from "../shell/settings.js";
import { figures, forEachFigure } from "./figure.js";
import { POLYGONS } from "./steps.js";
import "./panes.js";
import { FIT } from "./stage.js";

/** @import { Figure } from "./figure.js" */
/** @typedef {{ clientX: number, clientY: number }} Place */

const [LEAST, MOST] = [0.05, 200];
const STEP = 1.5;
/** How long the view must rest before Python draws it, in ms. */
const REST = 100;
/** How far a press may wander and still be a click or a tap, in pixels. */
const WANDER = { mouse: 4, touch: 10 };
/** @type {Record<string, [number, number]>} The picture goes against the arrow, as a page does. */
const PANS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const FACTORS = { "+": STEP, "=": STEP, "-": 1 / STEP, _: 1 / STEP };
let timer = 0;

function tellPython() {
  clearTimeout(timer);
  const zooms = Object.values(figures).map(({ name, stage }) => [name, stage.zoom]);
  python.send("figures.zooms", Object.fromEntries(zooms), { latest: true });
}

/**
 * @param {Figure} figure
 * @param {import("./stage.js").Zoom} zoom
 */
function look(figure, zoom) {
  if (zoom === figure.stage.zoom) return;
  figure.stage.zoom = zoom;
  figure.picture.parentElement?.toggleAttribute("data-zoomed", zoom !== FIT);
  clearTimeout(timer);
  timer = setTimeout(tellPython, zoom === FIT ? 0 : REST);
}

/**
 * Enlarge about one place, and bring that to another. Both are the middle unless given.
 * @param {Figure} figure
 * @param {number} by
 * @param {Place} [from]
 * @param {Place} [to]
 */
function change(figure, by, from, to = from) {
  const { left, top, width, height } = figure.picture.getBoundingClientRect();
  /** @param {Place} [at] */
  const shares = (at) =>
    at ? [(at.clientX - left) / width - 0.5, (at.clientY - top) / height - 0.5] : [0, 0];
  const [[x, y], [toX, toY], [before, right, down]] = [shares(from), shares(to), figure.stage.zoom];
  const factor = Math.min(Math.max(before * by, LEAST), MOST);
  look(figure, [
    factor,
    toX + ((right - x) * factor) / before,
    toY + ((down - y) * factor) / before,
  ]);
}

/** @type {(one: Place, other: Place) => number} */
const distance = (one, other) =>
  Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);

/** @type {(one: Place, other: Place) => Place} */
const midway = (one, other) => ({
  clientX: (one.clientX + other.clientX) / 2,
  clientY: (one.clientY + other.clientY) / 2,
});

/**
 * A drag pans, unless it has hold of the driver. One finger on a fitted figure scrolls the page.
 * @param {Figure} figure
 */
function listenToPointers(figure) {
  const { picture } = figure;
  /** @type {Map<number, Place>} */
  const down = new Map();
  let mayPan = false;
  picture.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) down.clear();
    if (event.button > 1) return;
    down.set(event.pointerId, event);
    const scrolls =
      event.pointerType !== "mouse" && getComputedStyle(picture).touchAction !== "none";
    mayPan = down.size > 1 || !(event.defaultPrevented || scrolls);
  });
  picture.addEventListener("pointermove", (event) => {
    if (!event.buttons) down.delete(event.pointerId);
    const before = down.get(event.pointerId);
    if (!before) return;
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    const wander = WANDER[event.pointerType === "touch" ? "touch" : "mouse"];
    if (mayPan && !picture.hasPointerCapture(event.pointerId)) {
      if (distance(event, before) < wander) return;
      picture.setPointerCapture(event.pointerId);
    }
    down.set(event.pointerId, event);
    if (other) {
      const by = distance(event, other) / (distance(before, other) || 1);
      change(figure, by, midway(before, other), midway(event, other));
    } else if (mayPan) change(figure, 1, before, event);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    picture.addEventListener(type, (event) => down.delete(event.pointerId));
  }
  for (const type of /** @type {const} */ (["touchstart", "touchmove"])) {
    /** @param {TouchEvent} event */
    const keepPinch = (event) =>
      event.touches.length > 1 && event.cancelable && event.preventDefault();
    picture.addEventListener(type, keepPinch, { passive: false });
  }
}

/**
 * Where the wheel would scroll a page, it zooms only with Ctrl, or after a click on the figure.
 * @param {Figure} figure
 * @param {WheelEvent} event
 */
function onWheel(figure, event) {
  const pageScrolls = window !== top || root.scrollHeight > root.clientHeight + 1;
  if (pageScrolls && !event.ctrlKey && document.activeElement !== figure.picture) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  // A pinch on a touchpad comes as many small turns with Ctrl.
  const by = Math.exp(-pixels * (event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002));
  change(figure, by, event);
}

/**
 * @param {Figure} figure
 * @param {KeyboardEvent} event
 */
function onKey(figure, event) {
  const { key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key in FACTORS) change(figure, FACTORS[key]);
  else if (key === "0") look(figure, FIT);
  else if (key in PANS) {
    const [factor, right, down] = figure.stage.zoom;
    look(figure, [factor, right + PANS[key][0] / 10, down + PANS[key][1] / 10]);
  } else return;
  event.preventDefault();
}

forEachFigure((figure) => {
  const { picture, element } = figure;
  listenToPointers(figure);
  picture.addEventListener("wheel", (event) => onWheel(figure, event), { passive: false });
  picture.addEventListener("keydown", (event) => onKey(figure, event));
  picture.addEventListener("dblclick", () => element.matches(".picking") || look(figure, FIT));
  const fit = () => {
    look(figure, FIT);
    picture.focus({ preventScroll: true });
  };
  figure.bar.append(button("Fit", fit, { class: "fit", "aria-label": `Fit: ${figure.title}` }));
  figure.addButton("zoom-out", "Zoom out", () => change(figure, 1 / STEP));
  figure.addButton("zoom-in", "Zoom in", () => change(figure, STEP));
});

// A zoom is measured from the fit, so it means nothing once the figure frames something else.
python.on("opened", () => {
  for (const figure of Object.values(figures)) look(figure, FIT);
});
for (const key of ["steps", "step", "loop"]) {
  onSetting(key, () => {
    for (const name of POLYGONS) look(figures[name], FIT);
  });
}
// Python asks for the sizes when it has started again, and then knows no zooms either.
python.on("figures.sizes", () => {
  if (Object.values(figures).some(({ stage }) => stage.zoom !== FIT)) tellPython();
});
