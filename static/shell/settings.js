// The page's copy of the view's settings, as text. Python holds the original.

import { answered, python } from "./app.js";
import { button, byId, press } from "./dom.js";

/** @type {Map<string, string>} */
const texts = new Map();
/** @type {Map<string, string>} What the user chose, and Python has not yet heard of. */
const unconfirmed = new Map();
/** @type {Record<string, string>} */
let confirmed = {};
const changes = new EventTarget();

/** @param {string} key */
export function setting(key) {
  return texts.get(key) ?? "";
}

/**
 * @param {string} key
 * @param {string} text
 */
export function setSetting(key, text) {
  if (texts.get(key) === text) return;
  unconfirmed.set(key, text);
  python.send("set", { key, text });
  show({ [key]: text });
  answered().then(() => {
    if (unconfirmed.get(key) === text && unconfirmed.delete(key)) show(confirmed);
  });
}

/**
 * @param {string} key
 * @param {(text: string) => unknown} listener called on each change, and now if the text is known
 */
export function onSetting(key, listener) {
  changes.addEventListener(key, () => listener(setting(key)));
  if (texts.has(key)) listener(setting(key));
}

/**
 * Keep a setting the same as the select whose id is its key.
 * @param {string} key
 */
export function bindSelect(key) {
  const select = /** @type {HTMLSelectElement} */ (byId(key));
  select.addEventListener("change", () => setSetting(key, select.value));
  onSetting(key, (text) => {
    if (![...select.options].some(({ value }) => value === text)) select.add(new Option(text));
    select.value = text;
  });
}

/**
 * A button for each value of a setting.
 * @param {string} key
 * @param {Record<string, string>} labels by value
 */
export function choicesOf(key, labels) {
  const choices = Object.entries(labels).map(([value, label]) =>
    button(label, () => setSetting(key, value), { value }),
  );
  onSetting(key, (text) => press(choices, text));
  return choices;
}

/** Whether Draw mode is on, with or without its text view. */
export const isDrawing = () => ["on", "text"].includes(setting("draw"));

/** @param {Record<string, string>} settings */
function show(settings) {
  const changed = Object.keys(settings).filter(
    (key) => texts.get(key) !== (unconfirmed.get(key) ?? settings[key]),
  );
  for (const key of changed) texts.set(key, unconfirmed.get(key) ?? settings[key]);
  for (const key of changed) changes.dispatchEvent(new Event(key));
}

python.on("settings", (settings) => {
  confirmed = settings;
  show(settings);
});
