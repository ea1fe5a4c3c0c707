// What each dimension is. The one in use is drawn on the mechanism, and named in words.

import { forEachFigure } from "../figures/figure.js";
import { python } from "../shell/app.js";
import { byId, el } from "../shell/dom.js";

/** @typedef {{ name: string, label: string, tag: string, words: string }} Meaning */

const WIDEST_TAG = 4.2; // em
const dimensions = byId("dimensions");
const caption = el("p", { id: "dimension-meaning", role: "status" });
/** @type {Meaning[]} */
let meanings = [];
/** @type {Meaning | undefined} */
let picked;

/** @param {Meaning} [meaning] */
const sentence = (meaning) => (meaning ? `${meaning.label} is ${meaning.words}.` : "");

/** @param {Event} event in a row, whose widgets lie in shadow roots */
function meaningAt(event) {
  const row = event.composedPath().find((each) => each instanceof Element && each.matches(".line"));
  const box = row instanceof Element ? row.shadowRoot?.querySelector(".box") : null;
  const label = box?.shadowRoot?.querySelector("label")?.textContent;
  return meanings.find((meaning) => meaning.label === label);
}

/** @param {Meaning} [meaning] */
function pick(meaning) {
  if (meaning?.name !== picked?.name) {
    python.send("dimension.focus", meaning?.name ?? null, { latest: true });
  }
  picked = meaning;
  caption.textContent = sentence(meaning);
}

/** @param {string[]} tags */
function roomFor(tags) {
  const pen = el("canvas").getContext("2d");
  if (!pen) return WIDEST_TAG;
  pen.font = `italic 100px ${getComputedStyle(dimensions).getPropertyValue("--font-math")}`;
  const widest = Math.max(0, ...tags.map((tag) => pen.measureText(tag).width / 100));
  return Math.min(widest + 0.3, WIDEST_TAG);
}

python.on("dimension.meanings", (/** @type {Meaning[]} */ said) => {
  meanings = said;
  dimensions.style.setProperty("--prefix-width", `${roomFor(said.map(({ tag }) => tag))}em`);
  pick(said.find(({ name }) => name === picked?.name));
});
python.on("opened", () => pick());

/** @param {Event} event */
function follow(event) {
  pick(meaningAt(event));
  // Focus that moves on within a shadow root sends no event out of it.
  for (const each of picked ? event.composedPath() : []) {
    if (each instanceof ShadowRoot) each.addEventListener("focusin", follow);
  }
}

addEventListener("focusin", follow);
addEventListener("pointerdown", follow, { capture: true }); // A dragged slider takes no focus.
dimensions.addEventListener("pointermove", (event) => {
  dimensions.title = sentence(meaningAt(event));
});
forEachFigure(({ name, heading }) => name === "mechanism" && heading.after(caption));
