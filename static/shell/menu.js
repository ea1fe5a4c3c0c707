// Menus and other small sheets that open under a button.

import { root } from "./dom.js";

const MARGIN = 8;

/**
 * Keep a popover under the button that opens it, and within the window.
 * @param {HTMLElement} opener
 * @param {HTMLElement} sheet
 */
export function openUnder(opener, sheet) {
  const place = () => {
    const { left, bottom } = opener.getBoundingClientRect();
    const x = Math.min(left, root.clientWidth - sheet.offsetWidth - MARGIN);
    const y = Math.min(bottom + 4, root.clientHeight - sheet.offsetHeight - MARGIN);
    sheet.style.left = `${Math.max(x, MARGIN)}px`;
    sheet.style.top = `${Math.max(y, MARGIN)}px`;
  };
  sheet.addEventListener("beforetoggle", () => {
    if (!sheet.matches(":popover-open")) requestAnimationFrame(place);
  });
}

/**
 * Let two arrow keys, Home and End move the focus among an element's buttons.
 * @param {HTMLElement} group
 * @param {string} back
 * @param {string} forward
 * @param {(button: HTMLButtonElement) => void} [onArrive]
 */
export function moveByArrows(group, back, forward, onArrive) {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("button")];
    const at = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const to = { [back]: at - 1, [forward]: at + 1, Home: 0, End: -1 }[event.key];
    const next = to === undefined ? undefined : buttons.at(to % buttons.length);
    if (!next) return;
    event.preventDefault();
    next.focus();
    onArrive?.(next);
  });
}
