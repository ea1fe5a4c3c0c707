// Makes working fit a narrow panel, so that nothing is cut off at the right.

import { el } from "../shell/dom.js";

/** Any smaller could not be read, so a wider formula scrolls. */
const LEAST_ZOOM = 0.55;

/** @param {Element} box */
const overflows = (box) => box.scrollWidth > box.clientWidth;

/**
 * Each cell takes its column's heading along, so that a row can wrap.
 * @param {HTMLTableElement} table
 */
function fold(table) {
  table.classList.add("folded");
  if (table.querySelector(".column-name")) return;
  const headings = [...table.rows[0].cells];
  for (const cell of table.querySelectorAll("td")) {
    const name = headings[cell.cellIndex].cloneNode(true).childNodes;
    cell.prepend(el("span", { class: "column-name" }, ...name));
  }
}

/**
 * Tables are folded and matrices shrunk. Reads and writes are kept apart, to lay out seldom.
 * @param {HTMLElement[]} boxes
 */
export function fit(boxes) {
  for (const box of boxes) {
    box.style.removeProperty("--zoom");
    box.removeAttribute("tabindex");
    box.querySelector(".folded")?.classList.remove("folded");
  }
  for (const box of boxes.filter(overflows)) box.querySelectorAll("table").forEach(fold);
  const wide = boxes.filter(overflows);
  const zooms = wide.map((box) => (0.97 * box.clientWidth) / box.scrollWidth);
  wide.forEach((box, index) => {
    box.style.setProperty("--zoom", String(Math.max(zooms[index], LEAST_ZOOM)));
  });
  // A keyboard must be able to reach what still scrolls.
  for (const box of wide.filter(overflows)) box.tabIndex = 0;
}
