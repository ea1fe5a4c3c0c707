// Play, pause, step, scrub and the exact input. The figures' player keeps the time.

import { answered, python } from "./app.js";
import { button, byId, root, whenClicked } from "./dom.js";
import { player } from "./player.js";
import { bindSelect, onSetting, setSetting } from "./settings.js";

/**
 * Positions are in radians or lengths. Multiplied by `factor`, they are in `unit`.
 * @typedef {object} Travel
 * @property {number} low
 * @property {number} high
 * @property {boolean} repeats
 * @property {number} factor
 * @property {number} step in `unit`
 * @property {string} unit
 */

/** @typedef {{ input: number, kind: string, label: string, colour: string }} Mark */

const scrub = /** @type {HTMLInputElement} */ (byId("scrub"));
const box = /** @type {HTMLInputElement} */ (byId("position"));
const prefersStill = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {Travel} */
export let travel = {
  low: 0,
  high: 2 * Math.PI,
  repeats: true,
  factor: 180 / Math.PI,
  step: 1,
  unit: "°",
};
/** @type {Mark[]} */
export let marks = [];
let paused = { position: 0, text: "" };
let movesUnderWay = 0;
let isHalfTyped = false;

/**
 * Pause at an input, where Python then solves exactly.
 * @param {number} input
 */
export async function goTo(input) {
  const position = travel.repeats ? input : Math.min(Math.max(input, travel.low), travel.high);
  movesUnderWay++;
  player.pause();
  player.seek(position);
  python.send("move", position, { latest: true });
  setSetting("play", "0");
  showPlaying();
  await answered();
  movesUnderWay--;
  if (root.dataset.mechanism !== "stale") showPaused();
}

/**
 * The same pose, within the stretch that the scrub bar and the plots cover.
 * @param {number} input
 */
export function inCycle(input) {
  const { low, high, repeats } = travel;
  const period = high - low;
  return repeats && (input < low || input > high) ? ((input % period) + period) % period : input;
}

/**
 * How far along that stretch an input lies, from 0 to 1.
 * @param {number} input
 */
export function shareOf(input) {
  return (input - travel.low) / (travel.high - travel.low);
}

/**
 * The nearest whole step, or the one so many steps further.
 * @param {number} input
 */
export function stepped(input, steps = 0) {
  const count = (input * travel.factor) / travel.step;
  const from = steps ? steps * Math.floor(steps * count + 1e-6) : Math.round(count);
  const shown = Number(((from + steps) * travel.step).toPrecision(12));
  return shown / travel.factor;
}

/** If it plays, stop at the nearest whole step. */
export function pause() {
  if (player.playing) goTo(stepped(player.input));
}

/** Start playing, unless the user has asked their system for less motion. */
export function autoplay() {
  if (!prefersStill.matches) player.play();
  showPlaying();
}

function toggle() {
  if (player.playing) {
    pause();
  } else {
    player.play();
    setSetting("play", "1");
    showPlaying();
  }
}

function showPlaying() {
  byId("play").ariaLabel = player.playing ? "Pause" : "Play";
  root.toggleAttribute("data-playing", player.playing);
}

function showPaused() {
  if (player.playing || movesUnderWay) return;
  player.seek(paused.position);
  showInput(paused.position);
  if (!isHalfTyped) box.value = paused.text;
}

/** @param {number} input */
function showInput(input) {
  const shown = inCycle(input) * travel.factor;
  const decimals = Math.min(Math.max(Math.ceil(-Math.log10(travel.step)), 0), 20);
  scrub.value = String(shown);
  scrub.ariaValueText = `${shown.toFixed(decimals)} ${travel.unit}`;
  if (document.activeElement !== box) box.value = shown.toFixed(decimals);
}

/** @param {string} sentence */
function complain(sentence) {
  byId("position-error").textContent = sentence;
  box.ariaInvalid = String(sentence !== "");
}

/** @param {Mark} mark */
export function markStyle({ input, kind, colour }) {
  return { class: `mark ${kind}`, style: `--share: ${shareOf(input)}; color: ${colour}` };
}

/** @param {Mark} mark */
function markButton(mark) {
  const named = { title: mark.label, "aria-label": `Go to ${mark.label}` };
  return button("", () => goTo(mark.input), { ...markStyle(mark), ...named });
}

/** @param {number} steps */
function step(steps) {
  goTo(inCycle(stepped(player.input, steps)));
}

python.on("travel", ({ symbol, ...range }) => {
  travel = range;
  Object.assign(scrub, { min: range.low * range.factor, max: range.high * range.factor });
  byId("position-symbol").innerHTML = `${symbol} =`;
  byId("position-unit").textContent = range.unit;
  byId("sense").hidden = range.unit !== "°";
});
python.on("position", (position) => {
  paused = position;
  complain("");
  showPaused();
});
python.on("position-refused", complain);
python.on("summary", (text) => {
  byId("summary").textContent = byId("summary").title = text;
  root.removeAttribute("data-unsettled");
});
python.on("opened", () => {
  byId("summary").replaceChildren();
  box.value = "";
});
python.on("unsettled", () => root.setAttribute("data-unsettled", ""));
python.on("marks", (found) => {
  marks = found;
  byId("scrub-marks").replaceChildren(...marks.map(markButton));
});

player.onFrame(showInput);
onSetting("play", (text) => {
  if (text === "1") autoplay();
  else player.pause();
  if (text === "1" && !player.playing) setSetting("play", "0");
  showPlaying();
  showPaused();
});
onSetting("rate", (text) => {
  player.rate = Number(text);
});
bindSelect("rate");

whenClicked("play", toggle);
whenClicked("step-back", () => step(-1));
whenClicked("step-forward", () => step(1));
scrub.addEventListener("input", () => {
  const input = scrub.valueAsNumber / travel.factor;
  const end = [travel.low, travel.high].find((q) => stepped(q) === stepped(input));
  goTo(end ?? stepped(input));
});
scrub.addEventListener("keydown", (event) => {
  const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  if (!steps) return;
  event.preventDefault();
  step(steps);
});
box.addEventListener("focus", () => box.select());
box.addEventListener("input", () => (isHalfTyped = true));
box.addEventListener("blur", () => (isHalfTyped = false));
box.addEventListener("change", () => {
  isHalfTyped = false;
  python.send("type-position", box.value);
  if (player.playing) setSetting("play", "0");
});
addEventListener("keydown", (event) => {
  const { target } = event;
  const isFree = target instanceof Element && target.matches("body, #scrub, .picture");
  if (event.key !== " " || !isFree || !byId("play").checkVisibility()) return;
  event.preventDefault();
  toggle();
});
