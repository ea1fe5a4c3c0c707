// Plays a cycle in a notebook, with the page's own stage and clock. app/notebook/animation.py makes
// the element, and calls `define`. Each one has a shadow root, so none disturbs another.

import { Stage } from "../figures/stage.js";
import { button, el } from "../shell/dom.js";
import { Player } from "../shell/player.js";

/**
 * @typedef {object} Cycle
 * @property {string} name
 * @property {string} symbol the input's, as HTML
 * @property {boolean} isPlaying
 * @property {number} position the input of the element's own pictures
 * @property {string} label that input with its unit
 * @property {number[]} inputs
 * @property {string[]} labels
 * @property {number | null} period
 * @property {Record<string, { svg: string, frames: number, points: string }>} scenes
 */

const STEPS_IN_A_PIXEL = 1000;
const HIDDEN = -(2 ** 31);
/** @type {Record<string, string>} */
const TITLES = { velocity: "Velocity", acceleration: "Acceleration" };

/** @param {string} base64 */
function inflated(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

/**
 * From second differences, number after number, to pixels, frame after frame.
 * @param {Cycle["scenes"][string]} scene
 */
async function unpacked({ svg, frames, points: packed }) {
  const differences = new Int32Array(await inflated(packed).arrayBuffer());
  const points = new Float32Array(differences.length);
  const count = points.length / frames;
  let [change, steps] = [0, 0];
  differences.forEach((difference, index) => {
    change = (change + difference) | 0;
    steps = (steps + change) | 0;
    const at = (index % frames) * count + Math.floor(index / frames);
    points[at] = steps === HIDDEN ? Number.NaN : steps / STEPS_IN_A_PIXEL;
  });
  return /** @type {import("../figures/stage.js").Scene} */ ({
    svg,
    frames,
    points: /** @type {ArrayLike<number>} */ (points),
  });
}

/**
 * It shows the element's own picture until the first frame is drawn.
 * @param {Cycle} cycle
 * @param {string} pane
 * @param {Player} clock
 */
async function figureOf(cycle, pane, clock) {
  const picture = el("div", {}, el("slot", { name: pane }));
  const [stage, scene] = [new Stage(picture), await unpacked(cycle.scenes[pane])];
  clock.onFrame(() => stage.show(scene, clock.frame));
  return el("figure", { class: pane }, el("figcaption", {}, TITLES[pane] ?? cycle.name), picture);
}

/**
 * Over the period, or from one end of the travel to the other.
 * @param {Cycle} cycle
 * @param {Player} clock
 */
function scrubBar({ inputs, position, period }, clock) {
  const [low, high] = [Math.min(...inputs), Math.max(...inputs)];
  const [notches, span] = [period ? inputs.length : 360, period ?? high - low];
  const last = period ? notches - 1 : notches;
  const bar = el("input", { type: "range", min: 0, max: last, "aria-label": "Input" });
  const follow = (/** @type {number} */ input) => {
    bar.valueAsNumber = ((input - low) / span) * notches;
  };
  follow(period ? ((position % period) + period) % period : position);
  clock.onFrame(follow);
  return { bar, chosen: () => low + (bar.valueAsNumber / notches) * span };
}

/**
 * @param {HTMLElement} host
 * @param {string} style
 */
async function start(host, style) {
  const root = host.attachShadow({ mode: "open" });
  /** @type {Cycle} */
  const cycle = await inflated(host.dataset.cycle ?? "").json();
  const clock = new Player();
  Object.assign(clock, { input: cycle.position, isSparing: false });
  clock.load(cycle.inputs, cycle.period);
  const panes = Object.keys(cycle.scenes);
  const figures = await Promise.all(panes.map((pane) => figureOf(cycle, pane, clock)));

  let isWanted = cycle.isPlaying && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let isInView = false;
  const run = (wanted = isWanted) => {
    isWanted = wanted;
    toggle.textContent = wanted ? "Pause" : "Play";
    if (wanted && isInView) clock.play();
    else clock.pause();
  };
  const toggle = button("", () => run(!isWanted));
  const { bar, chosen } = scrubBar(cycle, clock);
  bar.addEventListener("input", () => {
    run(false);
    clock.seek(chosen());
  });
  const [symbol, value] = [el("span"), el("span", { class: "value" }, cycle.label)];
  symbol.innerHTML = `${cycle.symbol} = `;
  clock.onFrame(() => value.replaceChildren(cycle.labels[clock.frame]));
  const controls = el("div", { class: "controls" }, toggle, bar, el("span", {}, symbol, value));
  // Jupyter would take the arrow keys and the space for its own.
  controls.addEventListener("keydown", (event) => {
    if (/^(Arrow| $|Home|End|Page)/.test(event.key)) event.stopPropagation();
  });
  root.append(el("style", {}, style), el("div", { class: "figures" }, ...figures), controls);
  run();
  // An output that is scrolled away, or cleared, takes no time.
  new IntersectionObserver((changes) => {
    isInView = changes[changes.length - 1].isIntersecting;
    run();
  }).observe(host);
}

/**
 * @param {string} tag
 * @param {string} style
 */
export function define(tag, style) {
  if (customElements.get(tag)) return;
  customElements.define(
    tag,
    class extends HTMLElement {
      connectedCallback() {
        if (!this.shadowRoot) start(this, style);
      }
    },
  );
}
