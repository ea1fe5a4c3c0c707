// All that can be asked about a mechanism, to tick: one fold for each link, slider and point.

import { el, marked } from "../shell/dom.js";

/** @import { Box } from "./answers.js" */

/** @param {Box} box */
const nameOf = ({ symbol, words }) =>
  symbol ? marked("span", "math", symbol) : el("span", {}, words);

/**
 * @param {Box[]} catalogue
 * @param {Set<string>} chosen changed in place
 */
export function ticks(catalogue, chosen) {
  const owners = [...new Set(catalogue.map(({ owner }) => owner))];
  const relative = (/** @type {string} */ owner) => Number(owner.includes(" relative to "));
  const folds = owners
    .sort((one, other) => relative(one) - relative(other))
    .map((name) =>
      fold(
        name,
        catalogue.filter(({ owner }) => owner === name),
        chosen,
      ),
    );
  return el("div", { class: "ticks" }, ...folds);
}

/**
 * @param {string} owner
 * @param {Box[]} boxes
 * @param {Set<string>} chosen
 */
function fold(owner, boxes, chosen) {
  const ticked = el("span", { class: "ticked" });
  const summarise = () =>
    ticked.replaceChildren(...boxes.filter(({ key }) => chosen.has(key)).map(nameOf));
  /** @param {Box} box */
  const tick = (box) => {
    const { key, symbol, title, words } = box;
    const input = el("input", { type: "checkbox", name: key, checked: chosen.has(key) });
    input.ariaLabel = title;
    input.addEventListener("change", () => {
      if (input.checked) chosen.add(key);
      else chosen.delete(key);
      summarise();
    });
    const meaning = symbol && el("span", { class: "hint" }, words);
    return el("label", { class: "field" }, input, nameOf(box), meaning);
  };
  summarise();
  const summary = el("summary", {}, owner, ticked);
  return el("details", {}, summary, el("div", {}, ...boxes.map(tick)));
}
