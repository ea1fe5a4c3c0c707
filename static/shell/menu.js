// Menus and other small sheets that open under a button.

import { button, el, root } from "./dom.js";

/** @typedef {{ label: string, onSelect: () => unknown }} Item */

const MARGIN = 8;

/**
 * Make a button open `sheet`. The browser closes it on Escape or a click elsewhere.
 * @param {HTMLButtonElement} opener
 * @param {HTMLElement} sheet
 */
export function attachSheet(opener, sheet) {
  sheet.popover = "auto";
  sheet.classList.add("sheet");
  opener.popoverTargetElement = sheet;
  opener.classList.add("opens");
  sheet.addEventListener("beforetoggle", () => {
    if (!sheet.matches(":popover-open")) requestAnimationFrame(() => place(sheet, opener));
  });
  if (!sheet.isConnected) opener.after(sheet);
}

/**
 * @param {HTMLElement} sheet
 * @param {HTMLElement} opener
 */
function place(sheet, opener) {
  const { left, bottom } = opener.getBoundingClientRect();
  const { clientWidth, clientHeight } = root;
  const x = Math.min(left, clientWidth - sheet.offsetWidth - MARGIN);
  const y = Math.min(bottom + 4, clientHeight - sheet.offsetHeight - MARGIN);
  sheet.style.left = `${Math.max(x, MARGIN)}px`;
  sheet.style.top = `${Math.max(y, MARGIN)}px`;
}

/**
 * @param {HTMLButtonElement} opener
 * @param {() => Item[]} items asked for each time that the menu opens
 */
export function attachMenu(opener, items) {
  const menu = el("div", { role: "menu", "aria-label": opener.textContent });
  /** @param {Item} item */
  const entry = ({ label, onSelect }) => {
    const select = () => {
      menu.hidePopover();
      onSelect();
    };
    return button(label, select, { role: "menuitem", class: "quiet" });
  };
  opener.setAttribute("aria-haspopup", "menu");
  opener.addEventListener("click", () => {
    if (!menu.isConnected) document.body.append(menu);
    menu.replaceChildren(...items().map(entry));
    menu.firstElementChild?.setAttribute("autofocus", "");
  });
  attachSheet(opener, menu);
  moveByArrows(menu, "ArrowUp", "ArrowDown");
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
