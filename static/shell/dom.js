// Building elements. Strings become text, and only `marked` takes markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, any>} Attributes `onclick` and the like are listeners */

/** Its `data-` attributes tell the style sheets what state the page is in. */
export const root = document.documentElement;

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, value);
    else if (value != null && value !== false)
      element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * An element with markup from Python, which has escaped whatever a user wrote.
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} kind
 * @param {string} markup
 */
export function marked(tag, kind, markup) {
  return Object.assign(el(tag, { class: kind }), { innerHTML: markup });
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element #${id}.`);
  return element;
}

/**
 * @param {string} id
 * @param {(event: MouseEvent) => unknown} listener
 */
export function whenClicked(id, listener) {
  byId(id).addEventListener("click", listener);
}

/**
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onClick
 * @param {Attributes} [attributes]
 */
export function button(label, onClick, attributes = {}) {
  return el("button", { type: "button", onclick: onClick, ...attributes }, ...[label].flat());
}

/**
 * Of some buttons, only the one with this value is pressed.
 * @param {Iterable<HTMLButtonElement>} buttons
 * @param {string} value
 */
export function press(buttons, value) {
  for (const each of buttons) each.ariaPressed = String(each.value === value);
}

/**
 * A decorative picture from the text of an SVG file.
 * @param {string} source
 */
export function picture(source) {
  return el("img", { src: `data:image/svg+xml,${encodeURIComponent(source)}`, alt: "" });
}

/**
 * Replace an element's children. The focus stays at the same place among them.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
export function refill(parent, children) {
  const focused = [...parent.children].indexOf(/** @type {Element} */ (document.activeElement));
  parent.replaceChildren(...children);
  children[focused]?.focus();
}

/**
 * Whether a key press belongs to a box that the user types in.
 * @param {Event} event
 */
export function isTyping(event) {
  const [target] = event.composedPath();
  const boxes =
    "textarea, [contenteditable], input:not([type=range], [type=checkbox], [type=radio])";
  return target instanceof Element && target.matches(boxes);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} [type]
 */
export function download(name, content, type) {
  const blob = content instanceof Blob ? content : new Blob([content], { type });
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
