// A figure is a bar of buttons over a picture. Each one zooms, fills the window and is pointed at.

import { button, el } from "../shell/dom.js";
import { Stage } from "./stage.js";

/** @type {Record<string, Figure>} By the name that Python and the setting `focus` use. */
export const figures = {};
/** @type {((figure: Figure) => unknown)[]} */
const abilities = [];

export class Figure {
  /**
   * @param {string} name
   * @param {string} title
   * @param {HTMLElement} slot which it fills
   * @param {HTMLElement} pane all that goes with it when it fills the window
   */
  constructor(name, title, slot, pane = slot) {
    this.name = name;
    this.title = title;
    this.pane = pane;
    this.heading = el("h2", {}, title);
    this.bar = el("div", { class: "figure-bar field" }, this.heading);
    this.element = el("div");
    this.stage = new Stage(this.element);
    const label = `${title} figure: + and − zoom, arrows pan, 0 fits, V reads the next vector`;
    const attributes = { class: "picture", tabindex: 0, role: "group", "aria-label": label };
    this.picture = el("div", attributes, this.element);
    slot.classList.add("figure", "stack");
    slot.append(this.bar, this.picture);
    figures[name] = this;
    for (const give of abilities) give(this);
  }

  /**
   * @param {string} icon its class in figures.css
   * @param {string} action
   * @param {() => unknown} onClick
   */
  addButton(icon, action, onClick) {
    const named = { title: action, "aria-label": `${action}: ${this.title}` };
    return this.bar.appendChild(button("", onClick, { class: `quiet icon ${icon}`, ...named }));
  }

  /** The size to draw at. Lines and labels grow with a large picture, and shrink in a tiny one. */
  get drawnSize() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const usual = Math.min(Math.max(height / 350, 1), 1.5, width / 290, height / 200);
    const forTheBackRow = this.pane.closest("#focus") ? Math.min(width / 400, height / 420) : 0;
    const growth = Math.max(usual, forTheBackRow);
    return growth ? [Math.round(width / growth), Math.round(height / growth)] : [0, 0];
  }
}

/** @param {(figure: Figure) => unknown} give called for every figure, now or when it is made */
export function forEachFigure(give) {
  abilities.push(give);
  for (const figure of Object.values(figures)) give(figure);
}
