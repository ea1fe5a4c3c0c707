// The Show menu on the mechanism's pane.

import { byId, el, insertInOrder } from "./dom.js";
import { attachSheet } from "./menu.js";
import { namesIn, onSetting, setSetting, setting } from "./settings.js";

const sheet = byId("overlays");

/**
 * Add a switch for one name of the setting `show`, and give its row.
 * @param {{ id: string, label: string, order: number }} overlay
 */
export function addOverlay({ id, label, order }) {
  const box = el("input", { type: "checkbox", id: `show-${id}` });
  box.addEventListener("change", () => {
    const others = namesIn(setting("show")).filter((name) => name !== id);
    setSetting("show", (box.checked ? [...others, id] : others).join(","));
  });
  onSetting("show", (text) => {
    box.checked = namesIn(text).includes(id);
  });
  return insertInOrder(sheet, el("div", { class: "row" }, el("label", {}, box, label)), order);
}

attachSheet(/** @type {HTMLButtonElement} */ (byId("show")), sheet);
