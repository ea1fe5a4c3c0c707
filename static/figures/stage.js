// Shows a scene of app/figures/scene.py. To draw a frame is to fill the blanks in its markup.

import { svg } from "../shell/dom.js";

/** @typedef {[factor: number, right: number, down: number]} Zoom as in app/figures/view.py */

/**
 * A vector in the frame on show. Its words are HTML, and its ends are pixels of the scene.
 * @typedef {Record<"name" | "kind" | "formula" | "way" | "unit" | "link", string> &
 *   Record<"tail" | "head" | "value", number[]>} Reading
 */

/**
 * @typedef {object} Scene
 * @property {string} svg
 * @property {number} frames
 * @property {ArrayLike<number>} points x and y for each blank, frame after frame
 * @property {[number, number]} origin the pixel of the world's origin
 * @property {number} scale pixels for each length of the world
 * @property {ArrayLike<number>} grip x and y of the driver's handle in each frame
 * @property {Zoom} zoom at which it was drawn
 * @property {string} readings the words of each vector, as JSON
 * @property {ArrayLike<number>} vectors the tail, head and value of each, frame after frame
 */

/** @type {Zoom} */
export const FIT = [1, 0, 0];

export class Stage {
  /** @type {Scene | undefined} */
  scene;
  #element;
  #frame = -1;
  #zoom = FIT;
  /** @type {SVGGElement | undefined} */
  #drawing;
  /** @type {(() => unknown)[]} */
  #listeners = [];
  /** @type {{ shape: SVGElement, attribute: string, pieces: string[], shown: string }[]} */
  #moving = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    element.classList.add("stage", "fill");
  }

  /** @param {Scene} scene */
  show(scene, frame = 0) {
    if (scene !== this.scene) {
      this.scene = scene;
      this.#frame = -1;
      this.#element.innerHTML = scene.svg;
      this.#moving = [...this.#element.querySelectorAll("[data-moves]")].map((shape) => ({
        shape: /** @type {SVGElement} */ (shape),
        attribute: shape.getAttribute("data-moves") ?? "",
        pieces: shape.getAttribute("data-form")?.split("#") ?? [],
        shown: "nothing yet",
      }));
      this.#drawing = undefined;
      this.#stretch();
    }
    if (frame === this.#frame) return;
    this.#frame = frame;
    const { points, frames } = scene;
    let at = (frame * points.length) / frames;
    for (const moving of this.#moving) {
      let text = moving.pieces[0];
      let isShown = true;
      for (let blank = 1; blank < moving.pieces.length; blank++, at += 2) {
        isShown &&= Number.isFinite(points[at]) && Number.isFinite(points[at + 1]);
        text += `${rounded(points[at])} ${rounded(points[at + 1])}${moving.pieces[blank]}`;
      }
      if (!isShown) text = "";
      if (text === moving.shown) continue;
      if (text) moving.shape.setAttribute(moving.attribute, text);
      if (!text || !moving.shown) moving.shape.style.display = text ? "" : "none";
      moving.shown = text;
    }
    for (const listener of this.#listeners) listener();
  }

  /** @param {() => unknown} listener called after each new frame or scene */
  onDraw(listener) {
    this.#listeners.push(listener);
  }

  get zoom() {
    return this.#zoom;
  }

  set zoom(zoom) {
    this.#zoom = zoom;
    this.#stretch();
  }

  /** A group of all but the keys and the scale. It is made only when something needs it. */
  get drawing() {
    if (!this.#drawing && this.scene) {
      const shapes = this.#element.querySelectorAll("svg > [data-moves]:not([data-fixed])");
      this.#drawing = svg("g", {}, ...shapes);
      this.#element.querySelector("svg > rect")?.after(this.#drawing);
    }
    return this.#drawing;
  }

  /** Stands in for the scene at the wanted zoom, until Python has drawn that. */
  #stretch() {
    const [[factor, right, down], drawn] = [this.#zoom, this.scene?.zoom ?? FIT];
    const isRight = this.#zoom.every((number, index) => number === drawn[index]);
    const [box, by] = [this.#element.querySelector("svg")?.viewBox.baseVal, factor / drawn[0]];
    this.#element.classList.toggle("stretched", by !== 1);
    if (!box || (isRight && !this.#drawing)) return;
    const x = box.width * (0.5 + right - by * (0.5 + drawn[1]));
    const y = box.height * (0.5 + down - by * (0.5 + drawn[2]));
    this.drawing?.setAttribute("transform", `translate(${x} ${y}) scale(${by})`);
    this.drawing?.style.setProperty("--unstretch", String(1 / by));
  }

  /** @returns {Reading[]} */
  get readings() {
    if (!this.scene?.readings) return [];
    const { vectors } = this.scene;
    /** @type {string[][]} */
    const words = JSON.parse(this.scene.readings);
    return words.map(([name, kind, formula, way, unit, link], index) => {
      const at = 6 * (this.#frame * words.length + index);
      const [tail, head, value] = [at, at + 2, at + 4].map((k) => [vectors[k], vectors[k + 1]]);
      return { name, kind, formula, way, unit, link, tail, head, value };
    });
  }

  /** How much larger than it was drawn the scene is shown. */
  get growth() {
    return this.#element.querySelector("svg")?.getScreenCTM()?.a ?? 1;
  }

  /** One CSS pixel, in lengths of the world. */
  get pixel() {
    return 1 / this.#fromWorld.a;
  }

  /**
   * @param {{ clientX: number, clientY: number }} event
   * @returns {[number, number]}
   */
  toWorld({ clientX, clientY }) {
    const { a, d, e, f } = this.#fromWorld;
    return [(clientX - e) / a, (clientY - f) / d];
  }

  /** From the scene's pixels to the window's. */
  get matrix() {
    return (this.#drawing ?? this.#element.querySelector("svg"))?.getScreenCTM() ?? new DOMMatrix();
  }

  // Multiplied out by hand, because an SVG matrix may have only single precision.
  get #fromWorld() {
    const { a, d, e, f } = this.matrix;
    const { origin, scale } = this.scene ?? { origin: [0, 0], scale: 1 };
    return { a: a * scale, d: -d * scale, e: a * origin[0] + e, f: d * origin[1] + f };
  }
}

/** @param {number} number */
function rounded(number) {
  return Math.round(number * 1e4) / 1e4;
}
