// Mouse, pen and fingers on the sheet.

import { distance, toWorld } from "./paper.js";
import { current, hasSeveralSteps } from "./tools.js";

/** @import { XY } from "./paper.js" */
/** @import { sheet as Sheet } from "./sheet.js" */

/** In pixels: how near is on a part, and how far a press may wander and still be a click. */
const REACH = { fine: 11, coarse: 20 };
const WANDER = { fine: 5, coarse: 12 };

/** @param {typeof Sheet} sheet */
export function listenToPointers(sheet) {
  const { element } = sheet;
  /** @type {Map<number, XY>} */
  const down = new Map();
  /** @type {{ from: XY, hasMoved: boolean, pans: boolean, point?: string, starts: boolean } | null} */
  let press = null;

  /** @type {(event: MouseEvent) => XY} */
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  /** @param {PointerEvent} event */
  const grain = (event) => (event.pointerType === "touch" ? "coarse" : "fine");
  /** @param {PointerEvent} event */
  const aim = (event) => {
    const at = toWorld(sheet.drawing().view, pixelOf(event));
    sheet.aim(at, { reach: REACH[grain(event)], isFree: event.altKey });
  };
  /** @type {(dx: number, dy: number) => void} */
  const pan = (dx, dy) => {
    const view = sheet.view();
    sheet.look({ ...view, centre: toWorld(view, [view.size[0] / 2 - dx, view.size[1] / 2 - dy]) });
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    // This ends typing in a box first, so that the number goes to the part that it was meant for.
    element.focus({ preventScroll: true });
    element.removeAttribute("data-keyed");
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pixelOf(event));
    if (down.size > 1) {
      press = null;
      sheet.cancel();
      return;
    }
    aim(event);
    const isSelecting = current.tool === "select";
    const point = isSelecting ? sheet.cursor()?.point : undefined;
    const pans = event.button === 1 || (isSelecting && !point);
    // A tool with two picks also takes them as the two ends of a drag.
    const starts = !pans && !isSelecting && !current.picks.length && hasSeveralSteps();
    press = { from: pixelOf(event), hasMoved: false, pans, point, starts };
    if (starts || point) sheet.pick();
  });

  element.addEventListener("pointermove", (event) => {
    const [now, before] = [pixelOf(event), down.get(event.pointerId)];
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (before) down.set(event.pointerId, now);
    if (before && other) {
      sheet.zoom(distance(now, other) / (distance(before, other) || 1), other);
      pan((now[0] - before[0]) / 2, (now[1] - before[1]) / 2);
      return;
    }
    if (press && !press.hasMoved) {
      if (distance(now, press.from) < WANDER[grain(event)]) return;
      press.hasMoved = true;
      if (press.point) sheet.carry(press.point);
    }
    if (press?.pans && before) pan(now[0] - before[0], now[1] - before[1]);
    else aim(event);
  });

  element.addEventListener("pointerup", (event) => {
    down.delete(event.pointerId);
    if (!press) return;
    const { point, pans, starts, hasMoved } = press;
    press = null;
    if (point) sheet.drop();
    else if (pans ? !hasMoved && event.button === 0 : !starts) sheet.pick();
    else if (starts && hasMoved && current.picks.length) sheet.pick();
  });

  element.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    press = null;
    sheet.cancel();
  });
  element.addEventListener("pointerleave", () => sheet.aim(null));
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      sheet.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.0015)), pixelOf(event));
    },
    { passive: false },
  );
}
