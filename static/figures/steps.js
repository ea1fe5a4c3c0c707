// Builds a polygon step by step. The captions take the place of the other polygon.

import { python } from "../shell/app.js";
import { button, byId, el } from "../shell/dom.js";
import { onSetting } from "../shell/settings.js";
import { goTo, stepped } from "../shell/transport.js";
import { player } from "./player.js";

const polygons = byId("polygons");
const heading = el("h2");
const caption = el("div", { id: "step-caption", tabindex: 0, role: "status" });
const back = button("Back", () => move(-1), { id: "step-polygon-back" });
const next = button("Next", () => move(1), { id: "step-polygon-next", class: "primary" });
const done = button("Close", close, { id: "step-polygon-close", class: "quiet" });
const panel = el(
  "section",
  { id: "polygon-steps", "aria-label": "Polygon step by step", onkeydown },
  el("header", {}, heading, done),
  caption,
  el("footer", {}, back, next),
);
let index = 0;
let count = 1;

/** @param {string} quantity */
function open(quantity) {
  if (player.playing) goTo(stepped(player.input));
  polygons.dataset.steps = quantity;
  [index, count] = [0, 1];
  heading.textContent = caption.textContent = "";
  python.send("figures.step", [quantity, index], { latest: true });
  next.focus();
}

/** @param {number} by */
function move(by) {
  index = Math.min(Math.max(index + by, 0), count - 1);
  python.send("figures.step", [polygons.dataset.steps, index], { latest: true });
}

function close() {
  const quantity = polygons.dataset.steps;
  if (!quantity) return;
  const hadFocus = panel.contains(document.activeElement);
  delete polygons.dataset.steps;
  python.send("figures.step", null, { latest: true });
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
  index = Math.min(index, count - 1);
  heading.textContent = `Step ${step.index + 1} of ${count}`;
  caption.innerHTML = step.caption;
  // They stay focusable, so that the keyboard is not left nowhere at either end.
  back.ariaDisabled = String(step.index === 0);
  next.ariaDisabled = String(step.index === count - 1);
});
onSetting("play", (text) => text === "1" && close());
// A restarted Python knows of no step.
python.on("figures.sizes", close);
