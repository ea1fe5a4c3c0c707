// The tabs of results. Python writes their tables and equations.

import { python } from "../shell/app.js";
import { byId, el, root } from "../shell/dom.js";
import { player } from "../shell/player.js";
import { setSetting } from "../shell/settings.js";
import { goTo } from "../shell/transport.js";
import { picker, plotCard } from "./plots.js";
import { panels } from "./tabs.js";

/** How often numbers on show are renewed during playback, in milliseconds. Any faster is a blur. */
const RENEWAL = 400;

/** @type {HTMLElement[]} */
const readouts = [];

/**
 * Python renews it during playback. Its buttons with `data-go` move the input.
 * @param {string} id
 * @param {string} label
 */
export function readout(id, label) {
  const named = { id, role: "group", tabindex: 0, "aria-label": label };
  const element = el("div", { ...named, class: "readout of-mechanism" });
  element.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLElement && target.dataset.go) goTo(Number(target.dataset.go));
  });
  readouts.push(element);
  return element;
}

/** @param {HTMLElement[]} children */
export const cards = (...children) => el("div", { class: "cards" }, ...children);

const rates = readout("rates", "Rates from g and h");
const values = readout("values", "Values at the present position");
const facts = readout("facts", "Properties of the mechanism");

panels.motion.append(picker(), cards(...["position", "velocity", "acceleration"].map(plotCard)));
panels.coefficients.append(picker(), cards(plotCard("g"), plotCard("h"), rates));
panels.values.append(values);
panels.properties.append(cards(facts, plotCard("det")));

/**
 * Change only what differs, so that focus, selection and scrolling survive a renewal.
 * @param {Node} shown
 * @param {Node} wanted
 */
function renew(shown, wanted) {
  const [old, fresh] = [[...shown.childNodes], [...wanted.childNodes]];
  fresh.forEach((node, index) => {
    const other = old[index];
    if (!other) shown.appendChild(node);
    else if (other.cloneNode().isEqualNode(node.cloneNode())) renew(other, node);
    else other.replaceWith(node);
  });
  for (const node of old.slice(fresh.length)) node.remove();
}

python.on("readout", ({ id, html }) => {
  const template = el("template");
  template.innerHTML = html;
  renew(byId(id), template.content);
});
python.on("opened", () => facts.replaceChildren());
rates.addEventListener("click", ({ target }) => {
  const by = target instanceof Element ? target.closest("button")?.dataset.by : undefined;
  if (by !== undefined) setSetting("by", by);
});

let isPassing = false;
setInterval(() => {
  const isRead = !document.hidden && readouts.some((each) => each.offsetParent);
  const hasStarted = root.dataset.state === "ready" || root.dataset.stage === "figures";
  const passes = player.playing && isRead && hasStarted;
  if (passes || isPassing) python.send("pass-by", passes ? player.input : null, { latest: true });
  isPassing = passes;
}, RENEWAL);
