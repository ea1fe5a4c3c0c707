// Typed loops: the box that they are typed in, and each one typeset or with its mistake marked.

import { texToSvg } from "../runtime/typeset.js";
import { button, el } from "../shell/dom.js";
import { doubts } from "./doubts.js";
import { keepInStep } from "./live.js";

/** @typedef {{ text: string, tex?: string, pieces?: string[], problem?: string, note?: string,
 *   kind?: string }} Loop */

const EXAMPLE = "a2 e^(i theta12) + a3 e^(i theta13) = a1 + a4 e^(i theta14)";

const box = el("textarea", {
  id: "loops",
  rows: 3,
  placeholder: EXAMPLE,
  "aria-describedby": "loops-hint loops-status",
  spellcheck: "false",
  autocapitalize: "off",
});
const typeset = el("ol", { id: "loops-typeset" });
const status = el("p", { id: "loops-status", class: "progress", role: "status" });
const example = button("Start from the four-bar’s loop", () => {
  box.focus();
  box.value = EXAMPLE;
  box.dispatchEvent(new Event("input"));
});

export const loopsPane = el(
  "section",
  { id: "loops-pane", class: "group" },
  el("h2", {}, el("label", { for: "loops" }, "Loop equations")),
  el(
    "p",
    { id: "loops-hint", class: "hint" },
    "A loop is one line with e^(iθ), or two lines with cos and sin. Gears add a line such as " +
      "θ5 = -2 θ2 + 30. Write theta12 or θ₁₂, or paste LaTeX, MATLAB or Python.",
  ),
  box,
  example,
  typeset,
  doubts,
  status,
);

export function clearLoops() {
  box.value = "";
  box.focus();
}

/** @param {Loop} loop */
async function item({ text, tex, pieces = [], problem, note, kind }) {
  if (tex) {
    const formula = await texToSvg(tex);
    formula.setAttribute("aria-label", text);
    if (!note) return el("li", {}, formula, el("small", { class: "hint" }, kind));
    return el("li", { class: "joined" }, el("p", { class: "hint" }, note), formula);
  }
  const [before, wrong, after] = pieces;
  const marked = el("code", {}, before, el("mark", {}, wrong || " "), after);
  return el("li", {}, marked, el("p", { class: "error" }, problem));
}

let latest = 0;
keepInStep(box, "editor.loops", async (answer) => {
  status.textContent = answer.sentence;
  status.dataset.kind = answer.works ? "works" : "unfinished";
  example.hidden = answer.loops.length > 0;
  box.rows = Math.min(Math.max(3, box.value.split("\n").length + 1), 9);
  const turn = ++latest;
  const items = await Promise.all(answer.loops.map(item));
  if (turn === latest) typeset.replaceChildren(...items);
});
