// Builds a polygon step by step. The captions take the place of the other polygon.

import { caughtUp, python } from "../shell/app.js";
import { button, byId, el } from "../shell/dom.js";
import { player } from "../shell/player.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";
import { goTo, stepped } from "../shell/transport.js";

const polygons = byId("polygons");
const heading = el("h2");
const caption = el("div", { id: "step-caption", tabindex: 0, role: "status" });
const back = button("Back", () => move(-1), { id: "step-polygon-back" });
const next = button("Next", () => move(1), { id: "step-polygon-next", class: "primary" });
const done = button("Close", close, { id: "step-polygon-close", class: "quiet" });
const panel = el(
  "section",
  { id: "polygon-steps", class: "stack", "aria-label": "Polygon step by step", onkeydown },
  el("header", { class: "bar" }, heading, done),
  caption,
  el("footer", { class: "bar" }, back, next),
);
let count = 1;

/** @param {string} quantity */
function open(quantity) {
  if (player.playing) goTo(stepped(player.input));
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
function onkeydown({ key }) {
  if (key === "Escape") close();
  if (key === "ArrowLeft" || key === "ArrowRight") move(key === "ArrowLeft" ? -1 : 1);
}

polygons.append(panel);
for (const quantity of ["velocity", "acceleration"]) {
  const label = `Step by step: the ${quantity} polygon`;
  const attributes = { id: `${quantity}-steps`, class: "step-by-step", "aria-label": label };
  byId(`${quantity}-polygon`).append(button("Step by step", () => open(quantity), attributes));
}

python.on("figures.stills", ({ step }) => {
  if (!step) return;
  count = step.count;
  heading.textContent = `Step ${step.index + 1} of ${count}`;
  caption.innerHTML = step.caption;
  // They stay focusable, so that the keyboard is not left nowhere at either end.
  back.ariaDisabled = String(step.index === 0);
  next.ariaDisabled = String(step.index === count - 1);
});
onSetting("play", (text) => text === "1" && close());
onSetting("steps", (quantity) => {
  heading.textContent = caption.textContent = "";
  if (quantity === "off") {
    delete polygons.dataset.steps;
  } else {
    polygons.dataset.steps = quantity;
    // On a phone the polygon and its caption must both come into sight.
    caughtUp().then(() =>
      requestAnimationFrame(() => polygons.scrollIntoView({ block: "nearest" })),
    );
  }
});
