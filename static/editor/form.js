// The form beside the drawing. Python fills it, and this moves the focus into it and back.

import { el } from "../shell/dom.js";
import { whenAnswered } from "./live.js";

export const form = el("div", { id: "editor-form" });

/** @type {HTMLElement | null} Where the focus goes back to after Enter. */
let caller = null;

/**
 * The first match that can be seen, in whichever widget's shadow root.
 * @param {Element} host
 * @param {string} selector
 * @returns {HTMLElement | undefined}
 */
function find(host, selector) {
  for (const element of (host.shadowRoot ?? host).querySelectorAll("*")) {
    if (!(element instanceof HTMLElement && element.offsetParent)) continue;
    const found = element.matches(selector)
      ? element
      : element.shadowRoot && find(element, selector);
    if (found) return found;
  }
}

/**
 * Start typing in the first number of what is selected.
 * @param {HTMLElement} from
 */
export function typeNumber(from) {
  const box = find(find(form, ".panel") ?? form, "input:has(+ .bk-input-suffix)");
  if (!(box instanceof HTMLInputElement)) return;
  box.focus();
  box.select();
  caller = from;
}

form.addEventListener("keyup", ({ key }) => {
  if (key === "Enter" || key === "Escape") caller?.focus();
});
form.addEventListener("focusout", () => {
  caller = null;
});
// A button goes with what it has deleted, and must not take the focus with it.
form.addEventListener("click", (event) => {
  if (event.composedPath().some((target) => target instanceof HTMLButtonElement)) {
    whenAnswered(() => find(form, "select")?.focus());
  }
});
