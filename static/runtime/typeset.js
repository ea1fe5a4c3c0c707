// TeX to SVG, with the MathJax that Bokeh ships. It loads on first use.

import { once } from "./common.js";
import { runPart } from "./parts.js";
import { loadBokeh } from "./widgets.js";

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
export async function texToSvg(tex, { display = false } = {}) {
  const { tex2svg } = await loadMathJax();
  return tex2svg(tex, { display }).querySelector("svg");
}
