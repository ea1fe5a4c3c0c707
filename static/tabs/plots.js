// What surrounds each Bokeh plot: its legend, the cursor, the marks, and the choice of curves.

import { caughtUp, python } from "../shell/app.js";
import { button, el, marked, refill, svg } from "../shell/dom.js";
import { player } from "../shell/player.js";
import { setSetting } from "../shell/settings.js";
import { goTo, inCycle, markStyle, marks, shareOf, stepped, travel } from "../shell/transport.js";
import { referenceSwitch } from "./reference.js";

/** A click this many pixels from a mark goes to the mark. */
const SNAP = 8;

/** @type {Map<string, Card>} */
const cards = new Map();
/** @type {HTMLElement[]} */
const pickers = [];
let offered = "";

/** A plot with its caption. The cursor and marks lie over the canvas, so they never repaint it. */
class Card {
  caption = el("figcaption", { class: "row" });
  cursor = el("div", { class: "cursor" });
  marks = el("div", { class: "plot-marks" });
  frame = el("div", { class: "plot-frame", "aria-hidden": true }, this.marks, this.cursor);

  /**
   * @param {string} subject
   * @param {boolean} isTimed whether it is against time, rather than the input
   */
  constructor(subject, isTimed) {
    cards.set(subject, this);
    this.isTimed = isTimed;
    this.name = `plot-${subject}`;
    const canvas = el("div", { id: this.name, class: "canvas fill" });
    const plot = el("div", { class: "plot" }, canvas, this.frame);
    if (isTimed) this.marks.remove();
    else plot.addEventListener("click", (event) => this.#goToClick(event));
    this.element = el("figure", { class: "card stack of-mechanism" }, this.caption, plot);
  }

  /**
   * @param {string} title
   * @param {{ markup: string, colour: string, dash: string, axis: number }[]} legend
   */
  async show(title, legend) {
    this.caption.replaceChildren(el("b", {}, title), ...legend.map(legendEntry));
    await caughtUp();
    const view = python.widgets?.view(this.name);
    if (!view) return;
    const fit = () => {
      const { left, top, width, height } = view.frame.bbox;
      this.frame.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
    };
    view.repainted.connect(fit);
    fit();
  }

  /** @param {MouseEvent} event */
  #goToClick({ clientX }) {
    const { left, width } = this.frame.getBoundingClientRect();
    const x = clientX - left;
    if (x < -SNAP || x > width + SNAP) return;
    const gap = (/** @type {number} */ input) => Math.abs(shareOf(input) * width - x);
    const [nearest] = marks.map(({ input }) => input).sort((a, b) => gap(a) - gap(b));
    const share = Math.min(Math.max(x / width, 0), 1);
    goTo(gap(nearest) <= SNAP ? nearest : stepped(travel.low + share * (travel.high - travel.low)));
  }
}

/** @param {{ markup: string, colour: string, dash: string }} curve */
function legendEntry({ markup, colour, dash }) {
  const stroke = { stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dash };
  const sample = svg("svg", { width: 18, height: 4 }, svg("path", { d: "M0 2h18", ...stroke }));
  return el("span", { class: "legend field" }, sample, marked("span", "math", markup));
}

/** @param {string} subject a quantity, or "det" */
export function plotCard(subject) {
  return new Card(subject, false).element;
}

/** @param {string} subject of a plot against time, whose cursor follows a playback in real time */
export function timeCard(subject) {
  return new Card(subject, true).element;
}

/** A row of switches for what the plots show, and one for a reference. */
export function picker() {
  const row = el("div", { class: "picker of-mechanism", role: "group", "aria-label": "Plotted" });
  pickers.push(row);
  return el("div", { class: "plot-bar" }, row, referenceSwitch());
}

/** @param {{ name: string, title: string, colour: string, isChosen: boolean }[]} choices */
function offer(choices) {
  if (offered === JSON.stringify(choices)) return;
  offered = JSON.stringify(choices);
  /** @param {(typeof choices)[0]} choice */
  const toggle = (choice) => {
    if (choice.isChosen && choices.filter(({ isChosen }) => isChosen).length === 1) return;
    choice.isChosen = !choice.isChosen;
    const names = choices.filter(({ isChosen }) => isChosen).map(({ name }) => name);
    setSetting("plot", names.map((name) => name.replace(/[%,]/g, encodeURIComponent)).join(","));
  };
  for (const row of pickers) {
    const chips = choices.map((choice) => {
      const swatch = el("span", { class: "swatch", style: `color: ${choice.colour}` });
      return button([swatch, choice.title], () => toggle(choice), {
        "aria-pressed": choice.isChosen,
      });
    });
    refill(row, chips);
  }
}

/** @param {number} input */
function moveCursors(input) {
  const ofInput = Math.min(Math.max(shareOf(inCycle(input)), 0), 1);
  const ofTime = player.isTimed ? player.frame / (player.inputs.length - 1) : 0;
  for (const { cursor, isTimed } of cards.values()) {
    cursor.style.translate = `${100 * (isTimed ? ofTime : ofInput)}%`;
  }
}

python.on("plottable", offer);
python.on("plot", ({ subject, title, legend }) => cards.get(subject)?.show(title, legend));
python.on("position", () => moveCursors(player.input));
python.on("marks", () => {
  for (const card of cards.values()) {
    card.marks.replaceChildren(...marks.map((mark) => el("span", markStyle(mark))));
  }
});
player.onFrame(moveCursors);
