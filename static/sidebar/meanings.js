// What each dimension is. The one in use is drawn on the mechanism, and named in words.

import { forEachFigure } from "../figures/figure.js";
import { python } from "../shell/app.js";
import { byId, el } from "../shell/dom.js";

/** @typedef {{ name: string, label: string, tag: string, words: string }} Meaning */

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

python.on("dimension.meanings", (/** @type {Meaning[]} */ said) => {
  meanings = said;
  const longest = Math.max(4, ...said.map(({ tag }) => tag.length));
  dimensions.style.setProperty("--prefix-width", `${Math.min(0.6 * longest + 0.1, 3.9)}em`);
  pick(said.find(({ name }) => name === picked?.name));
});
python.on("opened", () => pick());

// Focus that moves within a shadow root sends no event out of it, but a key or a pointer does.
// A slider that is dragged takes no focus at all.
for (const kind of ["focusin", "pointerdown"]) {
  addEventListener(kind, (event) => pick(meaningAt(event)), { capture: true });
}
dimensions.addEventListener("keyup", (event) => {
  if (event.key === "Tab") pick(meaningAt(event));
});
dimensions.addEventListener("pointermove", (event) => {
  dimensions.title = sentence(meaningAt(event));
});
forEachFigure(({ name, heading }) => name === "mechanism" && heading.after(caption));
