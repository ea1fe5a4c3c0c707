// The boxes in which a student answers, each with its verdict under it.

import { button, el, marked } from "../shell/dom.js";

/**
 * @typedef {object} Box
 * @property {string} key
 * @property {string} symbol as HTML, or empty
 * @property {string} owner
 * @property {string} words
 * @property {string} title
 * @property {string} unit
 * @property {string[]} choices for an answer that is a word
 */

/** @typedef {Record<string, { kind: string, message: string }>} Marks with HTML messages */

/** @type {Record<string, string>} */
const SIGNS = { right: "✓", wrong: "✗", follows: "↳", unread: "?" };
let count = 0;

/**
 * A form's own button, which Enter presses too. A sandboxed frame may never submit the form.
 * @param {string} label
 * @param {() => unknown} action
 * @param {boolean} [isPrimary]
 */
export function submitter(label, action, isPrimary = true) {
  const onclick = (/** @type {Event} */ event) => {
    event.preventDefault();
    action();
  };
  return el("button", { class: isPrimary && "primary", onclick }, label);
}

export class Answers {
  element = el("div", { class: "answers" });
  /** @type {Record<string, string>} */
  typed = {};
  /** @type {Map<string, { card: HTMLElement, field: HTMLElement, verdict: HTMLElement }>} */
  #rows = new Map();
  #shown = "";
  #onType;

  /** @param {() => unknown} [onType] */
  constructor(onType) {
    this.#onType = onType;
  }

  /**
   * Boxes that are on show already keep the focus.
   * @param {Box[]} boxes
   * @param {Record<string, string>} [typed] in place of what they hold
   */
  show(boxes, typed) {
    if (!typed && this.#shown === JSON.stringify(boxes)) return;
    this.#shown = JSON.stringify(boxes);
    this.typed = { ...(typed ?? this.typed) };
    this.#rows.clear();
    this.element.replaceChildren(...boxes.map((box) => this.#card(box)));
  }

  /**
   * @param {Marks} marks
   * @param {(key: string) => unknown} [lead] goes to the working, where that may be seen
   */
  mark(marks, lead) {
    for (const [key, { card, field, verdict }] of this.#rows) {
      const { kind, message } = marks[key] ?? { kind: "", message: "" };
      const step = () => lead?.(key);
      card.dataset.mark = kind;
      field.ariaInvalid = String(kind !== "" && kind !== "right");
      verdict.replaceChildren();
      const sign = el("b", { "aria-hidden": true }, SIGNS[kind]);
      if (kind) verdict.append(sign, marked("span", "", ` ${message} `));
      if (kind && kind !== "unread" && lead) verdict.append(button("Show the step", step));
    }
  }

  /**
   * @param {string} key
   * @returns {boolean} whether there is such a box
   */
  focus(key) {
    this.#rows.get(key)?.field.focus();
    return this.#rows.has(key);
  }

  /** @param {Box} box */
  #card({ key, symbol, title, unit, choices }) {
    const verdict = el("p", { id: `verdict-${++count}`, class: "verdict", "aria-live": "polite" });
    const field = choices.length
      ? el("select", {}, ...["", ...choices].map((choice) => new Option(choice)))
      : el("input", { autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
    Object.assign(field, { name: key, value: this.typed[key] ?? "", ariaLabel: title });
    field.setAttribute("aria-describedby", verdict.id);
    field.addEventListener("input", () => {
      this.typed[key] = field.value;
      card.dataset.mark = "";
      field.ariaInvalid = "false";
      verdict.replaceChildren();
      this.#onType?.();
    });
    const line = el("span", { class: "field" }, marked("span", "math", symbol), field);
    line.append(el("span", { class: "unit" }, unit));
    const label = el("label", {}, el("span", { class: "hint" }, title), line);
    const card = el("div", { class: "answer" }, label, verdict);
    this.#rows.set(key, { card, field, verdict });
    return card;
  }
}

/**
 * The usual tolerances, and any other that a file has set.
 * @param {HTMLSelectElement} select
 * @param {number} tolerance
 */
export function showTolerance(select, tolerance) {
  /** @type {Record<number, string>} */
  const notes = { 0.01: ", calculated", 0.05: ", graphical" };
  const shares = [...new Set([0.002, 0.01, 0.02, 0.05, 0.1, tolerance])].sort((a, b) => a - b);
  select.replaceChildren(
    ...shares.map((share) => new Option(percent(share) + (notes[share] ?? ""), String(share))),
  );
  select.value = String(tolerance);
}

/** @param {number} share */
export const percent = (share) => `${Number((share * 100).toPrecision(6))}%`;
