// The figures play the cycle, and show Python's exact picture of a paused position.

import { loadJson } from "../runtime/parts.js";
import { opensWithDefault, python } from "../shell/app.js";
import { byId } from "../shell/dom.js";
import { player } from "../shell/player.js";
import { setting } from "../shell/settings.js";
import { autoplay } from "../shell/transport.js";
import { Figure, figures, forEachFigure } from "./figure.js";

/** @typedef {Record<string, import("./stage.js").Scene>} Scenes */

/** How long the input or the mechanism must rest before it counts as left alone, in ms. */
const REST = 150;

/** @type {Record<string, Scenes>} */
export const scenes = { stills: {}, cycles: {} };
/** The input that the stills are of. */
let exactInput = Number.NaN;
let lastInput = Number.NaN;
let isMoving = false;
let isStepping = false;
let restTimer = 0;
let cycleTimer = 0;
let sizeTimer = 0;
let hasHeardPython = false;

/** Show the mechanism that the build drew, unless Python has been quicker. */
async function showPrebuilt() {
  const message = await loadJson("figures.json");
  if (!hasHeardPython) {
    scenes.cycles = message.scenes;
    player.load(message.inputs, message.period);
    draw();
  }
  if (setting("play") !== "0") autoplay();
}

/**
 * @param {string} kind
 * @param {{ scenes: Scenes, stale: [string, string][] }} message
 */
function take(kind, message) {
  if (!hasHeardPython) scenes.cycles = {};
  hasHeardPython = true;
  for (const [staleKind, pane] of message.stale) delete scenes[staleKind][pane];
  Object.assign(scenes[kind], message.scenes);
  draw();
}

function draw() {
  const isExact = !player.playing && (isStepping || (!isMoving && exactInput === player.input));
  for (const [pane, { stage, element }] of Object.entries(figures)) {
    const [still, cycle] = [scenes.stills[pane], scenes.cycles[pane]];
    element.style.visibility = still || cycle ? "" : "hidden";
    if (still && (isExact || !cycle)) stage.show(still);
    else if (cycle) stage.show(cycle, player.frame);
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

function sendSizes() {
  const sizes = Object.values(figures).map(({ name, drawnSize }) => [name, drawnSize]);
  python.send("figures.sizes", Object.fromEntries(sizes), { latest: true });
}

// While a window is being resized, the browser scales the pictures that are there.
const observer = new ResizeObserver(() => {
  clearTimeout(sizeTimer);
  sizeTimer = setTimeout(sendSizes, REST / 2);
});
forEachFigure(({ element }) => observer.observe(element));
new Figure("mechanism", "Mechanism", byId("mechanism"), byId("mechanism-pane"));
new Figure("velocity", "Velocity", byId("velocity-polygon"));
new Figure("acceleration", "Acceleration", byId("acceleration-polygon"));

// Python asks when it starts, and so also after a restart, when it knows nothing of our scenes.
python.on("figures.sizes", () => {
  hasHeardPython = false;
  scenes.stills = {};
  sendSizes();
});
python.on("figures.cycles", (message) => {
  player.load(message.inputs, message.period, message.pace);
  take("cycles", message);
});
python.on("figures.stills", (message) => {
  exactInput = message.input;
  isStepping = "step" in message;
  take("stills", message);
  python.paintFirst();
  clearTimeout(cycleTimer);
  if (message.isPassing) {
    python.sendWhenFree("figures.cycles");
  } else if (Object.keys(scenes.stills).some((pane) => !scenes.cycles[pane])) {
    cycleTimer = setTimeout(() => python.send("figures.cycles"), 2 * REST);
  }
});
python.accompany("figures.passing", () =>
  player.playing && hasHeardPython ? [player.input, player.isReturning ? -1 : 1] : null,
);
player.onFrame(follow);
sendSizes();
// Without these frames the page only waits for Python, which reports its own failures.
if (opensWithDefault) showPrebuilt().catch(() => {});
