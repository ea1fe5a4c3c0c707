// The boxes and buttons beside the drawing. Python describes them, and hears what is typed.

import { python } from "../shell/app.js";
import { button, el } from "../shell/dom.js";

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {string | null} value null for a button
 * @property {string} unit
 * @property {[string, string][]} choices
 * @property {string} placeholder
 *
 * @typedef {{ label: string, controls: Control[] }} Row the label is HTML that Python escaped
 * @typedef {{ title: string, rows: Row[] }} Section
 * @typedef {HTMLInputElement | HTMLSelectElement} Box
 */

export const form = el("div", { id: "editor-form" });

/** @type {Map<string, HTMLElement>} Kept from one showing to the next, so typing is not cut off. */
let kept = new Map();
/** @type {HTMLElement | null} Where the focus goes back to after Enter. */
let caller = null;

/**
 * Start typing in the first number of what is selected.
 * @param {HTMLElement} from
 */
export function typeNumber(from) {
  const box = form.querySelector("section:first-child input[data-number]");
  if (!(box instanceof HTMLInputElement)) return;
  box.focus();
  box.select();
  caller = from;
}

/** @param {string} name */
const boxNamed = (name) =>
  [...form.querySelectorAll("input, select, button")].find((box) => box.ariaLabel === name);

/** @param {Control} control */
function build({ name, value, choices }) {
  /** @param {string} text */
  const send = (text) => python.send("editor.field", { name, text });
  if (value === null) return button(name, () => send(""), { "aria-label": name });
  const box = choices.length
    ? el("select", { "aria-label": name })
    : el("input", { "aria-label": name, type: "text", autocomplete: "off", spellcheck: "false" });
  box.addEventListener("input", () => box.toggleAttribute("data-typing", true));
  box.addEventListener("change", () => {
    box.removeAttribute("data-typing");
    complain(box, "");
    send(box.value);
  });
  return el("span", { class: "box" }, box, el("span", { class: "unit" }));
}

/**
 * @param {Element} box
 * @param {string} why
 */
function complain(box, why) {
  box.ariaInvalid = why ? "true" : null;
  const place = box.closest(".entry")?.querySelector(".error");
  if (place) place.textContent = why;
}

/**
 * @param {HTMLElement} element
 * @param {Control} control
 */
function fill(element, { value, unit, choices, placeholder }) {
  const [box, suffix] = element.children;
  if (value === null) return;
  suffix.textContent = unit;
  if (box instanceof HTMLSelectElement) {
    const offered = [...box.options].map((option) => [option.value, option.text]);
    if (String(offered) !== String(choices)) {
      box.replaceChildren(...choices.map(([key, label]) => new Option(label, key)));
    }
    box.value = value;
  } else if (box instanceof HTMLInputElement && !box.hasAttribute("data-typing")) {
    box.placeholder = placeholder;
    box.toggleAttribute("data-number", unit !== "");
    complain(box, "");
    if (box.value === value) return;
    box.value = value;
    if (box === document.activeElement) box.select();
  }
}

/**
 * Change children as little as can be: one that is moved loses the focus.
 * @param {HTMLElement} parent
 * @param {Element[]} children
 */
function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child)
      parent.insertBefore(child, parent.children[index] ?? null);
  });
}

/** @param {Section[]} sections */
function show(sections) {
  const hadFocus = form.contains(document.activeElement);
  const earlier = kept;
  kept = new Map();
  /** @type {(key: string, make: () => HTMLElement) => HTMLElement} */
  const keep = (key, make) => {
    const element = earlier.get(key) ?? make();
    kept.set(key, element);
    return element;
  };

  /** @param {Row} row */
  const entry = ({ label, controls }) => {
    const element = keep(JSON.stringify(controls.map(({ name }) => name)), () =>
      el(
        "div",
        { class: "entry" },
        el("span", { class: "caption", "aria-hidden": "true" }),
        ...controls.map(build),
        el("p", { class: "error", role: "alert" }),
      ),
    );
    element.children[0].innerHTML = label;
    controls.forEach((control, index) => {
      fill(/** @type {HTMLElement} */ (element.children[index + 1]), control);
    });
    return element;
  };

  const groups = sections.map(({ title, rows }) => {
    const group = keep(title, () => el("section", { class: "group" }, el("h2", {}, title)));
    arrange(group, [group.children[0], ...rows.map(entry)]);
    return group;
  });
  arrange(form, groups);
  if (hadFocus && !form.contains(document.activeElement)) form.querySelector("select")?.focus();
}

form.addEventListener("keyup", ({ key }) => {
  if (key === "Enter" || key === "Escape") caller?.focus();
});
form.addEventListener("focusout", ({ relatedTarget }) => {
  if (!(relatedTarget instanceof Node && form.contains(relatedTarget))) caller = null;
});

python.on("editor.form", show);
python.on("editor.refusal", ({ name, why }) => {
  const box = boxNamed(name);
  if (box) complain(box, why);
});
