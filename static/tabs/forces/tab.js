// The Forces tab. While it is open, the free bodies take the place of the polygons.

import { Figure } from "../../figures/figure.js";
import { pickingSwitch } from "../../figures/picking.js";
import { python } from "../../shell/app.js";
import { button, byId, el, root } from "../../shell/dom.js";
import { player } from "../../shell/player.js";
import { bindSelect, choicesOf, onSetting, setSetting, setting } from "../../shell/settings.js";
import { pause } from "../../shell/transport.js";
import { plotCard, timeCard } from "../plots.js";
import { cards, readout } from "../results.js";
import { panels } from "../tabs.js";

const VIEWS = {
  loads: "Masses and loads",
  plots: "Plots",
  table: "Values and peaks",
  flywheel: "Flywheel",
  free: "Free motion",
};
const FREE_HINT =
  "The input is let go at its present position, and the loads and a steady effort move it.";

/** @param {string} key of a form that Python fills */
const form = (key) => el("div", { id: `force-${key}` });

/**
 * @param {string} key of its setting
 * @param {string} label
 * @param {Record<string, string>} options
 */
const select = (key, label, options) =>
  el(
    "select",
    { id: key, "aria-label": label },
    ...Object.entries(options).map(([value, text]) => new Option(text, value)),
  );

const picks = ["Add a load at a point", "Add a force at a point"].map((label) =>
  button(label, () => setPicking(), { class: "pick" }),
);
const giveBars = () => python.send("forces.bars");
const welcome = el(
  "div",
  { class: "welcome of-mechanism" },
  el(
    "p",
    {},
    "Give the links masses or a load, to find the driving effort and every joint’s force.",
  ),
  el(
    "p",
    { class: "row" },
    button("Give the links the masses of uniform bars", giveBars, { class: "primary" }),
    picks[0],
    button("Type them in", () => setSetting("force-view", "loads"), { class: "quiet" }),
  ),
);
const typedLoops = el(
  "p",
  { class: "typed-loops of-mechanism" },
  "Typed loops have no forces, because they do not say which links are joined, or how. ",
  "Draw the linkage, or open one from the library.",
);
const prompt = el("p", { class: "prompt", role: "status" });

const choices = choicesOf("force-view", VIEWS);
const bar = el(
  "div",
  { class: "plot-bar" },
  el("div", { class: "picker", role: "group", "aria-label": "View of the forces" }, ...choices),
  select("force-static", "Analysis", { 0: "Dynamic", 1: "Static" }),
  select("force-unit", "Unit of force", { N: "N", lbf: "lbf" }),
);

const run = button("Run", startOrStop, { id: "force-run", class: "primary" });
const note = el("p", { id: "force-note", role: "status" });
const speed = timeCard("speed");
const picture = el("div", { hidden: true });
const polar = el(
  "figure",
  { class: "card stack of-mechanism" },
  el("figcaption", { class: "row" }, el("b", {}, "Polar plot"), form("bearing")),
  el("div", { class: "plot" }, el("div", { id: "force-polar", class: "canvas fill" })),
);

/** @type {(title: string, ...beside: HTMLElement[]) => HTMLElement} */
const heading = (title, ...beside) =>
  el("header", { class: "row" }, el("h3", {}, title), ...beside);
const placeHint = el(
  "p",
  { class: "hint" },
  "G is a point, or x, y in the link’s axes. I is about G.",
);

/** @type {Record<string, HTMLElement>} */
const views = {
  loads: el(
    "div",
    { class: "loading of-mechanism" },
    el("section", {}, heading("Masses", placeHint), form("masses")),
    el("section", {}, heading("Loads", picks[1]), form("loads")),
  ),
  plots: cards(...["effort", "joints", "shaking"].map(plotCard)),
  table: cards(readout("force-table", "Forces at the present position, and their peaks"), polar),
  flywheel: cards(
    plotCard("moment"),
    el("div", { class: "side" }, form("coefficient"), el("div", { id: "force-facts" })),
    plotCard("inertia"),
  ),
  free: cards(el("div", { class: "side" }, form("free"), run, note), speed, picture),
};
const remark = el("p", { id: "force-remark", class: "hint" });
const panel = panels.forces;
panel.append(prompt, welcome, typedLoops, bar, remark, ...Object.values(views));
bindSelect("force-static");
bindSelect("force-unit");

const slot = el("div", { id: "free-bodies" });
byId("polygons").append(slot);
const figure = new Figure("free-bodies", "Free bodies", slot);

let has = { links: true, loads: false };

/** @param {boolean} isOn */
function showPicking(isOn) {
  for (const pick of picks) pick.ariaPressed = String(isOn);
  prompt.textContent = isOn ? "Click the point of the mechanism where the force acts." : "";
  if (isOn) pause();
}

const setPicking = pickingSwitch("forces.pick", showPicking, true);

/** Stopping goes back to where it was let go. */
function startOrStop() {
  if (player.isTimed) return setSetting("play", "0");
  pause();
  python.send("forces.run");
}

function arrange() {
  const view = setting("force-view");
  const isOpen = has.links && (has.loads || view === "loads");
  const hadFocus = welcome.contains(document.activeElement);
  typedLoops.hidden = has.links;
  welcome.hidden = isOpen || !has.links;
  bar.hidden = !isOpen;
  for (const [key, element] of Object.entries(views)) element.hidden = !isOpen || key !== view;
  if (hadFocus && isOpen)
    choices.find(({ value }) => value === view)?.focus({ preventScroll: true });
  panel.dataset.view = view;
  root.toggleAttribute("data-loaded", has.loads);
  root.toggleAttribute("data-free-bodies", has.loads && setting("tab") === "forces");
}

/** @param {{ note: string, isFault?: boolean, picture?: string, plays?: boolean }} message */
function showRun(message) {
  note.textContent = message.note || FREE_HINT;
  note.className = message.isFault ? "error" : "hint";
  picture.innerHTML = message.picture ?? "";
  speed.style.visibility = message.picture ? "" : "hidden";
  if (!message.plays) return;
  player.rewind();
  player.play();
  setSetting("play", "1");
}

onSetting("tab", arrange);
onSetting("force-view", () => {
  setPicking(false);
  arrange();
});
onSetting("force-static", (text) => {
  figure.heading.textContent = text === "1" ? "Free bodies, static" : "Free bodies";
});
player.onFrame(() => {
  const label = player.isTimed ? "Stop" : "Run";
  if (run.textContent !== label) run.textContent = label;
});
python.on("figures.links", ({ links, loaded }) => {
  has = { links: links.length > 0, loads: loaded };
  arrange();
});
python.on("forces.run", showRun);
showRun({ note: "" });
arrange();
