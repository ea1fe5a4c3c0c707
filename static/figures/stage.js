// Shows a scene of app/figures/scene.py. To draw a frame is to fill the blanks in its markup.

/**
 * @typedef {object} Scene
 * @property {string} svg
 * @property {number} frames
 * @property {ArrayLike<number>} points x and y for each blank, frame after frame
 * @property {[number, number]} origin the pixel of the world's origin
 * @property {number} scale pixels for each length of the world
 * @property {ArrayLike<number>} grip x and y of the driver's handle in each frame
 */

export class Stage {
  /** @type {Scene | undefined} */
  scene;
  #element;
  #frame = -1;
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
    return this.#element.querySelector("svg")?.getScreenCTM() ?? new DOMMatrix();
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
