// Builds a polygon step by step. The captions take the place of the other polygon.

import { caughtUp, python } from "../shell/app.js";
import { button, byId, el, root } from "../shell/dom.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";
import { pause } from "../shell/transport.js";
import { figures } from "./figure.js";
import "./panes.js";

export const POLYGONS = ["velocity", "acceleration"];
/** In pixels. A caption shrinks to fit its box, down to this size, and then scrolls. */
const SMALLEST_TEXT = 13;

const polygons = byId("polygons");
const heading = el("h2");
const caption = el("div", { id: "step-caption", tabindex: 0, role: "status" });
const back = button("Back", () => move(-1), { id: "step-polygon-back" });
const next = button("Next", () => move(1), { id: "step-polygon-next", class: "primary" });
const done = button("Close", close, { id: "step-polygon-close", class: "quiet" });
export const panel = el(
  "section",
  { id: "polygon-steps", class: "stack", "aria-label": "Polygon step by step", onkeydown },
  el("header", { class: "bar" }, heading, done),
  caption,
  el("footer", { class: "bar" }, back, next),
);
let count = 1;

/**
 * From the mechanism alone, it opens the velocity polygon beside that.
 * @param {string} name of a figure
 */
function open(name) {
  const quantity = POLYGONS.includes(name) ? name : "velocity";
  if (quantity !== name) setSetting("beside", "1");
  if (root.hasAttribute("data-focus")) setSetting("focus", quantity);
  pause();
  setSetting("steps", quantity);
  next.focus({ preventScroll: true });
}

/** @param {number} by */
function move(by) {
  const step = Math.min(Number(setting("step")), count) + by;
  if (step >= 1 && step <= count) setSetting("step", String(step));
}

function close() {
  const [quantity, hadFocus] = [setting("steps"), panel.contains(document.activeElement)];
  setSetting("steps", "off");
  setSetting("step", "1");
  if (hadFocus) byId(`${quantity}-steps`).focus();
}

/** @param {KeyboardEvent} event */
function onkeydown(event) {
  const { key } = event;
  if (key === "Escape") close();
  else if (key === "ArrowLeft" || key === "ArrowRight") move(key === "ArrowLeft" ? -1 : 1);
  else return;
  event.preventDefault();
}

/**
 * A presenter's remote sends Page Up and Page Down, wherever the keyboard's focus is.
 * @param {KeyboardEvent} event
 */
function onPageKey(event) {
  const by = { PageUp: -1, PageDown: 1 }[event.key];
  if (!by || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  if (panel.checkVisibility()) move(by);
  else if (!root.hasAttribute("data-focus")) return;
  else if (by > 0) open(setting("focus"));
  event.preventDefault();
}

function fitCaption() {
  caption.style.fontSize = "";
  let size = Number.parseFloat(getComputedStyle(caption).fontSize);
  while (caption.scrollHeight > caption.clientHeight && size > SMALLEST_TEXT) {
    size = Math.max(size * 0.95, SMALLEST_TEXT);
    caption.style.fontSize = `${size}px`;
  }
}

polygons.append(panel);
new ResizeObserver(fitCaption).observe(panel);
addEventListener("keydown", onPageKey, { capture: true });
for (const name of ["mechanism", ...POLYGONS]) {
  const label = `Step by step: the ${POLYGONS.includes(name) ? `${name} polygon` : "polygons"}`;
  const attributes = { id: `${name}-steps`, class: "step-by-step", "aria-label": label };
  const words = ["Step", el("span", {}, " by step")]; // A narrow bar has only "Steps".
  figures[name].bar.append(button(words, () => open(name), attributes));
}

python.on("figures.stills", ({ step }) => {
  if (!step) return;
  count = step.count;
  heading.textContent = `Step ${step.index + 1} of ${count}`;
  caption.innerHTML = step.caption;
  fitCaption();
  // They stay focusable, so that the keyboard is not left nowhere at either end.
  back.ariaDisabled = String(step.index === 0);
  next.ariaDisabled = String(step.index === count - 1);
});
onSetting("play", (text) => text === "1" && close());
onSetting("steps", (quantity) => {
  heading.textContent = caption.textContent = "";
  if (quantity === "off") {
    delete root.dataset.steps;
  } else {
    root.dataset.steps = quantity;
    // On a phone the polygon and its caption must both come into sight.
    caughtUp().then(() =>
      requestAnimationFrame(() => polygons.scrollIntoView({ block: "nearest" })),
    );
  }
});
