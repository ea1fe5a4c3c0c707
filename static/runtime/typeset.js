// What formulas need, loaded on first use: a font for MathML, and Bokeh's MathJax for TeX.

import { once } from "./common.js";
import { openAsset, runPart } from "./parts.js";
import { loadBokeh } from "./widgets.js";

/** Roots and brackets stretch only in a mathematical font, and many phones have none. */
export const loadMathFont = once(async () => {
  const font = await openAsset("math.woff2");
  document.fonts.add(new FontFace("STIX Two Math", await font.arrayBuffer()));
});

const loadMathJax = once(async () => {
  const Bokeh = await loadBokeh();
  await runPart("mathjax");
  return Bokeh.require("models/text/mathjax/index");
});

/**
 * A self-contained picture of a formula, sized in `ex` and drawn in the text's colour.
 * @param {string} tex
 * @returns {Promise<SVGSVGElement>}
 */
export async function texToSvg(tex) {
  const { tex2svg } = await loadMathJax();
  return tex2svg(tex, { display: false }).querySelector("svg");
}
