// The strip of tabs, and an empty panel for each. Python's side is listed in app/features.py.

import { answered, caughtUp } from "../shell/app.js";
import { button, byId, el, root } from "../shell/dom.js";
import { moveByArrows } from "../shell/menu.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";

const LABELS = {
  motion: "Motion",
  coefficients: "Influence coefficients",
  values: "Values",
  properties: "Properties",
  forces: "Forces",
  solution: "Solution",
  check: "Check my answer",
  design: "Design",
};
/** These need no widgets, and so show before the page is ready. */
const PLAIN = ["values"];

/** @type {Record<string, HTMLElement>} */
export const panels = {};
const strip = byId("tab-strip");
const enlarge = byId("enlarge");

for (const [id, label] of Object.entries(LABELS)) {
  const handle = button(label, () => setSetting("tab", id), {
    id: `open-${id}`,
    role: "tab",
    "aria-controls": `tab-${id}`,
  });
  const panel = el("section", {
    id: `tab-${id}`,
    role: "tabpanel",
    tabindex: 0,
    "aria-labelledby": handle.id,
  });
  /** @param {string} open */
  const show = (open) => {
    handle.ariaSelected = String(open === id);
    handle.tabIndex = open === id ? 0 : -1;
    panel.hidden = open !== id;
    if (open !== id) return;
    root.toggleAttribute("data-plain-tab", PLAIN.includes(id));
    // A hidden tab is not kept up to date, so what it holds is old until Python has answered.
    panel.ariaBusy = "true";
    const renewed = PLAIN.includes(id) ? answered() : caughtUp();
    renewed.then(() => panel.removeAttribute("aria-busy"));
  };
  strip.append(handle);
  panels[id] = byId("tab-panels").appendChild(panel);
  show("motion");
  onSetting("tab", show);
}

moveByArrows(strip, "ArrowLeft", "ArrowRight", (handle) => handle.click());
enlarge.addEventListener("click", () => setSetting("tall", setting("tall") === "1" ? "0" : "1"));
onSetting("tall", (text) => {
  enlarge.ariaPressed = String(root.toggleAttribute("data-tall", text === "1"));
});
