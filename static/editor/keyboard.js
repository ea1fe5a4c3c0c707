// Drawing by keyboard: the arrow keys move a cursor, and Enter is its click.

import { python } from "../shell/app.js";
import { typeNumber } from "./form.js";
import { distance, gridStep, onGrid, onRim, placesOf, toPixels } from "./paper.js";
import { chooseTool, current, toolWithKey } from "./tools.js";

/** @import { XY } from "./paper.js" */
/** @import { sheet as Sheet } from "./sheet.js" */

/** @type {Record<string, XY>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
// Radians. Two gears seldom touch in this direction, and few bars lie along it.
const RIM_STOP = 2.2;

/** @param {typeof Sheet} sheet */
export function listenToKeys(sheet) {
  /** @type {XY} Before snapping, so that the cursor can pass a joint. */
  let place = [0, 0];
  let stop = -1;
  python.on("editor.sheet", ({ points }) => {
    if (!points.length) stop = -1;
  });

  /** @type {(at: XY, reach?: number) => void} */
  function moveTo(at, reach = 7) {
    place = at;
    sheet.element.toggleAttribute("data-keyed", true);
    sheet.aim(at, { reach });
    const view = sheet.view();
    const isInside = toPixels(view, at).every(
      (pixel, axis) => pixel > 0 && pixel < view.size[axis],
    );
    if (!isInside) sheet.look({ ...view, centre: at });
  }

  /** @type {(direction: XY, squares: number) => void} */
  function walk([dx, dy], squares) {
    const step = gridStep(sheet.view());
    const [x, y] = sheet.element.matches("[data-keyed]") ? place : (sheet.cursor()?.at ?? place);
    moveTo(onGrid([x + dx * squares * step, y + dy * squares * step], step));
  }

  /** @param {number} way through the points, then the links, and then the rims */
  function jump(way) {
    const drawing = sheet.drawing();
    const bars = drawing.links.map(({ points }) => placesOf(drawing, points));
    /** @type {XY[]} */
    const middles = bars
      .filter((ends) => ends.length > 1 && distance(ends[0], ends[1]))
      .map(([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    const rims = drawing.discs.map((disc) => onRim(drawing, disc, RIM_STOP));
    const stops = [...drawing.points.map(({ at }) => at), ...middles, ...rims];
    if (!stops.length) return;
    stop = ((stop < 0 && way < 0 ? 0 : stop) + way + stops.length) % stops.length;
    moveTo(stops[stop], 1);
  }

  function enter() {
    if (!sheet.cursor()) moveTo(place);
    if (sheet.carried()) sheet.drop();
    else sheet.pick();
  }

  function carry() {
    const drawing = sheet.drawing();
    const point = drawing.points.find(
      ({ name }) => name === (sheet.cursor()?.point ?? drawing.selected),
    );
    if (!point) return;
    chooseTool("select");
    moveTo(point.at, 1);
    sheet.carry(point.name);
  }

  function back() {
    if (sheet.carried() || current.picks.length) sheet.cancel();
    else chooseTool("select");
  }

  const remove = () => python.send("editor.delete");

  /** @type {Record<string, (event: KeyboardEvent) => void>} */
  const actions = {
    enter,
    " ": enter,
    escape: back,
    delete: remove,
    backspace: remove,
    n: ({ shiftKey }) => jump(shiftKey ? -1 : 1),
    m: carry,
    z: sheet.fit,
    "+": () => sheet.zoom(1.4),
    "=": () => sheet.zoom(1.4),
    "-": () => sheet.zoom(1 / 1.4),
  };

  sheet.element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const tool = toolWithKey(key, event.shiftKey);
    if (/^[\d.]$/.test(key)) return typeNumber(sheet.element);
    if (event.key in ARROWS) walk(ARROWS[event.key], event.shiftKey ? 5 : 1);
    else if (key in actions) actions[key](event);
    else if (tool) chooseTool(tool);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
