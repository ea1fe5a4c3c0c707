// The three panes. They play the cycle, and show Python's exact picture of a paused position.

import { loadJson } from "../runtime/assets.js";
import { python } from "../shell/app.js";
import { byId, el } from "../shell/dom.js";
import { player } from "./player.js";
import { Stage } from "./stage.js";

/** @typedef {Record<string, import("./stage.js").Scene>} Scenes */

/** How long the input or the mechanism must rest before it counts as left alone, in ms. */
const REST = 150;
const SLOTS = {
  mechanism: "mechanism",
  velocity: "velocity-polygon",
  acceleration: "acceleration-polygon",
};

/** @type {Record<string, HTMLElement>} */
export const elements = {};
/** @type {Record<string, Stage>} */
export const stages = {};
/** @type {Scenes} */
export const cycles = {};
/** @type {{ input: number, scenes: Scenes }} */
let stills = { input: Number.NaN, scenes: {} };
let lastInput = Number.NaN;
let isMoving = false;
let restTimer = 0;
let cycleTimer = 0;
let hasHeardPython = false;

/** Show the mechanism that the build drew, unless Python has been quicker. */
export async function showPrebuilt() {
  const message = await loadJson("figures.json");
  if (!hasHeardPython) takeCycles(message);
}

/** @param {{ inputs: ArrayLike<number>, period: number | null, scenes: Scenes }} message */
function takeCycles({ inputs, period, scenes }) {
  Object.assign(cycles, scenes);
  player.load(inputs, period);
  draw();
}

function draw() {
  const isExact = !player.playing && !isMoving && stills.input === player.input;
  for (const [pane, stage] of Object.entries(stages)) {
    const still = stills.scenes[pane];
    if (still && (isExact || !cycles[pane])) stage.show(still);
    else if (cycles[pane]) stage.show(cycles[pane], player.frame);
  }
}

/** Labels may stand elsewhere in the exact picture, so it waits until the input rests. */
function follow() {
  if (!player.playing && player.input !== lastInput) {
    isMoving = true;
    clearTimeout(restTimer);
    restTimer = setTimeout(() => {
      isMoving = false;
      draw();
    }, REST);
  }
  lastInput = player.input;
  draw();
}

export function sendSizes() {
  const sizes = Object.entries(elements).map(([pane, { clientWidth, clientHeight }]) => [
    pane,
    [clientWidth, clientHeight],
  ]);
  python.send("figures.sizes", Object.fromEntries(sizes), { latest: true });
}

const observer = new ResizeObserver(sendSizes);
for (const [pane, id] of Object.entries(SLOTS)) {
  elements[pane] = byId(id).appendChild(el("div"));
  stages[pane] = new Stage(elements[pane]);
  observer.observe(elements[pane]);
}

python.on("figures.sizes", sendSizes);
python.on("figures.cycles", (message) => {
  hasHeardPython = true;
  // A still that came before is of the mechanism as it was, unless this is the cycle it asked for.
  if (player.playing) stills = { input: Number.NaN, scenes: {} };
  takeCycles(message);
});
python.on("figures.stills", ({ stale, ...message }) => {
  hasHeardPython = true;
  stills = message;
  for (const pane of stale) delete cycles[pane];
  clearTimeout(cycleTimer);
  if (stale.length) cycleTimer = setTimeout(() => python.send("figures.cycles"), 2 * REST);
  draw();
});
player.onFrame(follow);
