// Pointing at a vector says what it is, and lights its link in every figure. Python is not asked:
// each scene comes with the words and with the values in all its frames.

import { el, root, svg } from "../shell/dom.js";
import { figures, forEachFigure } from "./figure.js";

/** @import { Figure } from "./figure.js" */
/** @import { Reading } from "./stage.js" */

/** How near counts as on a vector, in pixels of the window. */
const REACH = { mouse: 9, touch: 20 };
const GLOW = "#ffd84d";
const PALE_GLOW = "#ffeda8";
/** @type {Record<string, string>} */
const KINDS = {
  turning: "Turning",
  normal: "Normal part",
  tangential: "Tangential part",
  slip: "Slip",
  coriolis: "Coriolis part",
  relative: "Relative, from the link’s image",
  total: "Total",
  position: "Vector of a loop",
};

const tip = document.body.appendChild(el("div", { id: "reading", role: "status", hidden: true }));
/** @type {{ figure: Figure, name: string, link: string, at: DOMPoint } | undefined} */
let pointed;

/**
 * Five significant figures, as in the tables.
 * @param {number} value
 */
function written(value) {
  const [mantissa, order] = value.toExponential(4).split("e");
  if (+order > -5 && +order < 7) return value.toFixed(Math.max(4 - +order, 0));
  return `${mantissa}×10<sup>${String(+order).replace("-", "−")}</sup>`;
}

/** @param {Reading} reading */
function measured({ value: [x, y], tail, head, unit }) {
  if (!Number.isFinite(x + y)) return "unbounded";
  if (!x && !y) return `0 ${unit}`;
  if (Math.hypot(head[0] - tail[0], head[1] - tail[1]) < 1e-4) return "too small to draw";
  const degrees = ((Math.atan2(y, x) * 180) / Math.PI + 360) % 360;
  const direction = Math.min(degrees, 360 - degrees) < 4e-7 ? "0" : written(degrees);
  return `${written(Math.hypot(x, y))} ${unit} at ${direction}°`;
}

/**
 * @param {Reading} reading
 * @param {Figure} figure
 */
function say(reading, figure) {
  const { name, formula, kind, way } = reading;
  tip.innerHTML = `<p>${name}${formula && ` = ${formula}`}</p><p><b>${measured(reading)}</b></p>
    <p class="hint">${KINDS[kind] ?? kind}${way && `, ${way}`}</p>`;
  tip.style.fontSize = `${Math.max(12 * figure.stage.growth, 14)}px`;
}

/**
 * Places in the window along a figure's vectors, and at its labels.
 * @param {Figure} figure
 */
function placesOf({ stage, picture }) {
  const { a, d, e, f } = stage.matrix;
  const { left, right, top, bottom } = picture.getBoundingClientRect();
  const onVectors = stage.readings.flatMap(({ tail, head }) =>
    Array.from({ length: 13 }, (_, step) => {
      const [x, y] = [0, 1].map((axis) => tail[axis] + ((head[axis] - tail[axis]) * step) / 12);
      return { x: a * x + e, y: d * y + f };
    }),
  );
  const labels = [...picture.querySelectorAll("[data-label]")];
  const places = [...onVectors, ...labels.map((label) => label.getBoundingClientRect())];
  return places.filter(({ x, y }) => x > left && x < right && y > top && y < bottom);
}

/**
 * Put the tip beside the pointer, or else in a corner or under the picture, to hide least.
 * @param {NonNullable<typeof pointed>} where
 */
function placeTip({ figure, at }) {
  const { offsetWidth: width, offsetHeight: height } = tip;
  const { left, right, top, bottom } = figure.picture.getBoundingClientRect();
  const seen = Object.values(figures).flatMap(placesOf);
  const margin = 18 * figure.stage.growth; // for a label's size
  let least = Infinity;
  for (const across of [at.x + 28, at.x - 28 - width, left + 4, right - 4 - width]) {
    for (const down of [
      at.y + 28,
      at.y - 28 - height,
      top + 4,
      bottom - 2.5 * margin - height,
      bottom,
    ]) {
      const x = Math.max(Math.min(across, root.clientWidth - width - 4), 4) + width / 2;
      const y = Math.max(Math.min(down, root.clientHeight - height - 4), 4) + height / 2;
      const hidden = [at, ...seen].filter(
        (each) =>
          Math.abs(each.x - x) < width / 2 + margin && Math.abs(each.y - y) < height / 2 + margin,
      );
      const cost = 300 * hidden.length + Math.hypot(x - at.x, y - at.y);
      if (cost >= least) continue;
      least = cost;
      Object.assign(tip.style, { left: `${x - width / 2}px`, top: `${y - height / 2}px` });
    }
  }
}

/**
 * A wider copy of a link or a block, to lie beneath it.
 * @param {Element} body
 */
function halo(body) {
  const strokes = [...body.children].map((part) => {
    const copy = /** @type {Element} */ (part.cloneNode());
    copy.setAttribute("stroke", GLOW);
    copy.setAttribute("stroke-width", String(Number(part.getAttribute("stroke-width")) + 9));
    copy.setAttribute("fill", "none");
    return copy;
  });
  const [transform, link] = ["transform", "data-link"].map((name) => body.getAttribute(name));
  return svg("g", { transform, "data-lit": link }, ...strokes);
}

/** @param {Figure} figure */
function light(figure) {
  const { stage, element } = figure;
  element.querySelector("[data-glow]")?.remove();
  const readings = pointed ? stage.readings : [];
  const own = readings.find(({ name }) => name === pointed?.name);
  if (!pointed || pointed.figure === figure) tip.hidden = !own;
  if (!pointed) return;
  if (own && pointed.figure === figure) say(own, figure);
  const { link } = pointed;
  /** @type {(reading: Reading, stroke: string) => Element | undefined} */
  const band = ({ tail, head }, stroke) =>
    [...tail, ...head].every(Number.isFinite)
      ? svg("path", { d: `M${tail}L${head}`, stroke, "stroke-width": 11, "data-lit": link })
      : undefined;
  const others = readings.filter((each) => each.link === link && each.kind !== "total");
  const bodies = [...element.querySelectorAll("[data-link]")];
  const glows = [
    ...bodies.filter((body) => body.getAttribute("data-link") === link).map(halo),
    ...others.map((each) => band(each, PALE_GLOW)),
    own && band(own, GLOW),
  ];
  stage.drawing?.prepend(svg("g", { "data-glow": true }, ...glows));
}

/**
 * @param {Figure} figure
 * @param {Reading} [reading]
 * @param {DOMPoint} [at] in the window
 */
function point(figure, reading, at) {
  if (reading?.name === pointed?.name && (!pointed || pointed.figure === figure)) return;
  pointed = reading && at && { figure, name: reading.name, link: reading.link, at };
  for (const each of Object.values(figures)) {
    each.picture.classList.toggle("on-vector", each === pointed?.figure);
    light(each);
  }
  if (pointed) placeTip(pointed);
}

/**
 * Of two vectors that lie along each other, the shorter is taken: the other shows elsewhere.
 * @param {Figure} figure
 * @param {PointerEvent} event
 */
function pointAtNearest(figure, event) {
  const at = new DOMPoint(event.clientX, event.clientY);
  const { a, d, e, f } = figure.stage.matrix;
  let [nearest, least] = /** @type {[Reading | undefined, number]} */ ([undefined, Infinity]);
  for (const reading of figure.stage.readings) {
    const { tail, head } = reading;
    const [x, y] = [at.x - e - a * tail[0], at.y - f - d * tail[1]];
    const [dx, dy] = [a * (head[0] - tail[0]), d * (head[1] - tail[1])];
    const length = Math.hypot(dx, dy);
    const share = Math.min(Math.max((x * dx + y * dy) / length ** 2, 0), 1);
    const gap = Math.hypot(x - share * dx, y - share * dy);
    const isNear = length > 1 && gap < REACH[event.pointerType === "touch" ? "touch" : "mouse"];
    const cost = gap + 0.1 * Math.log(length);
    if (isNear && cost < least) [nearest, least] = [reading, cost];
  }
  point(figure, nearest, at);
}

/**
 * @param {Figure} figure
 * @param {number} by
 */
function pointAtNext(figure, by) {
  const { readings, matrix } = figure.stage;
  const index = readings.findIndex(({ name }) => name === pointed?.name);
  const next = readings.at((index < 0 && by < 0 ? -1 : index + by) % readings.length);
  if (!next) return;
  const [x, y] = [0, 1].map((axis) => (next.tail[axis] + next.head[axis]) / 2 || 0);
  point(figure, next, new DOMPoint(x, y).matrixTransform(matrix));
}

forEachFigure((figure) => {
  const { picture, stage } = figure;
  const clear = () => pointed?.figure === figure && point(figure);
  stage.onDraw(() => pointed && light(figure));
  picture.addEventListener("pointermove", (event) => {
    if (event.buttons && picture.hasPointerCapture(event.pointerId)) clear();
    else if (!event.buttons) pointAtNearest(figure, event);
  });
  picture.addEventListener("pointerup", (event) => {
    if (!picture.hasPointerCapture(event.pointerId)) pointAtNearest(figure, event);
  });
  picture.addEventListener("pointerleave", (event) => event.pointerType === "touch" || clear());
  picture.addEventListener("blur", clear);
  picture.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.toLowerCase() === "v") pointAtNext(figure, event.shiftKey ? -1 : 1);
    if (event.key === "Escape" && pointed) {
      event.preventDefault();
      clear();
    }
  });
});
// A tapped vector stays lit until the next touch, or until what it was on has moved away.
for (const type of ["pointerdown", "scroll", "resize", "hashchange"]) {
  addEventListener(type, () => pointed && point(pointed.figure), { capture: true });
}
