import { caughtUp } from "../shell/app.js";
import { button, byId, el, insertInOrder, root } from "../shell/dom.js";
import { moveByArrows } from "../shell/menu.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";

const strip = byId("tab-strip");
const enlarge = byId("enlarge");

/**
 * Add a tab, and give its panel. Python's side is listed in app/features.py.
 * @param {{ id: string, label: string, order: number }} tab
 */
export function addTab({ id, label, order }) {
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
    // A hidden tab is not kept up to date, so what it holds is old until Python has answered.
    panel.ariaBusy = "true";
    caughtUp().then(() => panel.removeAttribute("aria-busy"));
  };
  insertInOrder(strip, handle, order);
  byId("tab-panels").append(panel);
  show("motion");
  onSetting("tab", show);
  return panel;
}

moveByArrows(strip, "ArrowLeft", "ArrowRight", (handle) => handle.click());
enlarge.addEventListener("click", () => setSetting("tall", setting("tall") === "1" ? "0" : "1"));
onSetting("tall", (text) => {
  enlarge.ariaPressed = String(root.toggleAttribute("data-tall", text === "1"));
});
