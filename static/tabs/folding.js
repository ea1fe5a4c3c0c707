// Makes tables and formulas fit a narrow panel, so that nothing is cut off at the right.

import { el } from "../shell/dom.js";

/** Any smaller could not be read, so a wider formula scrolls. */
const LEAST_ZOOM = 0.45;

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
function fit(boxes) {
  for (const box of boxes) {
    box.style.removeProperty("--zoom");
    for (const table of box.querySelectorAll(".folded")) table.classList.remove("folded");
  }
  const tables = boxes.flatMap((box) =>
    [...box.querySelectorAll("table")].filter(
      (table) => table.getBoundingClientRect().right > box.getBoundingClientRect().right + 1,
    ),
  );
  tables.forEach(fold);
  const wide = boxes.filter(overflows);
  const zooms = wide.map((box) => (0.97 * box.clientWidth) / box.scrollWidth);
  wide.forEach((box, index) => {
    box.style.setProperty("--zoom", String(Math.max(zooms[index], LEAST_ZOOM)));
  });
  // A keyboard must be able to reach what still scrolls.
  for (const box of wide.filter(overflows)) box.tabIndex = 0;
}

/**
 * Fit some boxes whenever their panel's width changes, and whenever the result is called.
 * @param {HTMLElement} panel
 * @param {string} selector of the boxes
 */
export function keepFitted(panel, selector) {
  const refit = () =>
    fit([...panel.querySelectorAll(selector)].filter((box) => box instanceof HTMLElement));
  let width = 0;
  new ResizeObserver(() => {
    if (width !== panel.clientWidth) requestAnimationFrame(refit);
    width = panel.clientWidth;
  }).observe(panel);
  return refit;
}
