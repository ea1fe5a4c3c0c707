// The switch that holds the present curves and paths as a reference, and what it says of them.

import { python } from "../shell/app.js";
import { button, el } from "../shell/dom.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";

/** One stands over each tab's plots. */
export function referenceSwitch() {
  const toggle = () =>
    setting("reference") ? setSetting("reference", "") : python.send("reference.hold");
  const label = el("span", { class: "reference-label", hidden: true });
  const control = button("Hold", toggle, { class: "hold" });
  onSetting("reference", (packed) => {
    label.hidden = !packed;
    control.textContent = packed ? "Release" : "Hold";
    control.title = packed
      ? "Let go of the reference"
      : "Hold these curves and paths as a faint reference while you change dimensions";
  });
  python.on("reference", (/** @type {string} */ words) => {
    label.textContent = label.title = words;
  });
  return el("div", { class: "reference field of-mechanism" }, label, control);
}
