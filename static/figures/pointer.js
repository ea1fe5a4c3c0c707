// The pointer on the mechanism drags the driver.

import { python } from "../shell/app.js";
import { player } from "../shell/player.js";
import { goTo, stepped } from "../shell/transport.js";
import { figures } from "./figure.js";
import { scenes } from "./panes.js";
import { isPicking } from "./picking.js";

const { element: pane, stage } = figures.mechanism;
/** @type {number | undefined} The pointer that has hold of the driver. */
let holder;
/**
 * Of a gear, or of one input among several. Python moves those, and needs to know where the drag
 * began.
 * @type {{ driver: string, gesture: number, held: [number, number] } | undefined}
 */
let hold;

/** @param {Event} event */
function isOnDriver({ target }) {
  return !isPicking() && target instanceof Element && target.closest("[data-driver]") !== null;
}

/**
 * Follow the driver's handle from frame to frame, for as long as that brings it nearer.
 * @param {PointerEvent} event
 */
function drag(event) {
  const grip = scenes.cycles.mechanism?.grip;
  if (!grip) return;
  const { a, d, e, f } = stage.matrix;
  const [x, y] = [(event.clientX - e) / a, (event.clientY - f) / d];
  const count = player.inputs.length;
  const distance = (/** @type {number} */ at) => Math.hypot(grip[2 * at] - x, grip[2 * at + 1] - y);
  const next = (/** @type {number} */ at, /** @type {number} */ step) =>
    (at + step + count) % count;
  let frame = player.frame;
  for (const step of [1, -1]) {
    while (distance(next(frame, step)) < distance(frame)) frame = next(frame, step);
  }
  const input = stepped(player.inputs[frame]);
  if (input !== player.input) goTo(input);
}

pane.addEventListener("pointerdown", (event) => {
  holder = undefined; // A second finger makes it a pinch.
  if (event.button || !event.isPrimary || !isOnDriver(event)) return;
  holder = event.pointerId;
  event.preventDefault();
  pane.setPointerCapture(event.pointerId);
  const shape = /** @type {Element} */ (event.target).closest("[data-input]");
  const driver = shape?.getAttribute("data-input");
  hold = driver ? { driver, gesture: event.timeStamp, held: stage.toWorld(event) } : undefined;
  if (!hold || player.playing) goTo(stepped(player.input));
});
pane.addEventListener("pointermove", (event) => {
  if (event.pointerId !== holder || !pane.hasPointerCapture(holder)) return;
  if (hold)
    python.send("figures.drag", { ...hold, pointer: stage.toWorld(event) }, { latest: true });
  else drag(event);
});
pane.addEventListener("lostpointercapture", () => hold && python.send("figures.drop"));
// A finger on the driver turns it. Anywhere else it scrolls the page, or pans a zoomed figure.
pane.addEventListener("touchstart", (event) => isOnDriver(event) && event.preventDefault(), {
  passive: false,
});
