// What the sheet shows around the figure: the grid beneath it, and the pointer's hints above.

import { svg } from "../shell/dom.js";
import { centreOf, gridStep, pairs, placesOf, toPixels, toWorld } from "./paper.js";

/** @import { Drawing, Pick, View, XY } from "./paper.js" */

/** @param {number} value */
export const written = (value) => String(Number(value.toPrecision(6)));

/**
 * Every fifth line is stronger, and numbered.
 * @param {View} view
 */
export function grid(view) {
  const step = gridStep(view);
  const [width, height] = view.size;
  const [low, high] = [toWorld(view, [0, height]), toWorld(view, [width, 0])];
  const paths = { minor: "", major: "", axis: "" };
  const numbers = [];
  for (const axis of [0, 1]) {
    const first = Math.ceil(low[axis] / step);
    for (let line = 0; line < (high[axis] - low[axis]) / step; line++) {
      const index = first + line;
      const at = Math.round(toPixels(view, [index * step, index * step])[axis]) + 0.5;
      const kind = index === 0 ? "axis" : index % 5 ? "minor" : "major";
      paths[kind] += axis ? `M0 ${at}H${width}` : `M${at} 0V${height}`;
      const place = axis ? { x: 4, y: at - 3 } : { x: at + 3, y: height - 5 };
      if (kind !== "minor" && (axis ? at < height - 24 : at > 30)) {
        numbers.push(svg("text", place, written(index * step).replace("-", "−")));
      }
    }
  }
  return [...Object.entries(paths).map(([kind, d]) => svg("path", { class: kind, d })), ...numbers];
}

/**
 * @param {Drawing} drawing
 * @param {Pick[]} picks those that the tool has so far
 * @param {Pick | null} hover what the next would be
 * @param {boolean} isPlacing whether the paper itself can be picked
 */
export function hints(drawing, picks, hover, isPlacing) {
  /** @type {(at: XY, r: number, kind: string) => SVGElement} */
  const circle = (at, r, kind) => {
    const [cx, cy] = toPixels(drawing.view, at);
    return svg("circle", { cx, cy, r, class: kind });
  };
  /** @type {(places: XY[], kind: string) => SVGElement} */
  const edges = (places, kind) => {
    const pixels = places.map((at) => toPixels(drawing.view, at));
    return svg("path", {
      d: pairs(pixels)
        .map(([a, b]) => `M${a}L${b}`)
        .join(""),
      class: kind,
    });
  };

  const all = hover ? [...picks, hover] : picks;
  const links = drawing.links.filter(({ name }) => all.some((p) => p.link === name && !p.disc));
  const discs = drawing.discs.filter(({ link, radius }) =>
    all.some(({ disc }) => disc?.link === link && disc.radius === radius),
  );
  const places = all.map(({ at }) => at);
  return [
    ...drawing.strained.map((ends) => edges(placesOf(drawing, ends), "strained")),
    ...placesOf(drawing, drawing.loose).map((at) => circle(at, 11, "loose")),
    ...placesOf(drawing, [drawing.selected ?? ""]).map((at) => circle(at, 10, "chosen")),
    ...links.map(({ points }) => {
      const corners = placesOf(drawing, points);
      return corners.length > 1 ? edges(corners, "target") : circle(corners[0], 20, "target");
    }),
    ...discs.map((disc) =>
      circle(centreOf(drawing, disc), disc.radius * drawing.view.scale, "target rim"),
    ),
    edges(places, "band"),
    ...all.filter(({ point }) => point).map(({ at }) => circle(at, 11, "target")),
    ...(isPlacing ? places.map((at) => circle(at, 4, "pick")) : []),
  ];
}
