// The Design tab. Python fills the forms with widgets, and writes what a design does.

import { pickingSwitch } from "../../figures/picking.js";
import { loadMathFont } from "../../runtime/typeset.js";
import { python } from "../../shell/app.js";
import { button, el } from "../../shell/dom.js";
import { choicesOf, onSetting, setting } from "../../shell/settings.js";
import { panels } from "../tabs.js";

const JOBS = { angles: "Angles", function: "Function", ratio: "Time ratio", fit: "Fit to targets" };
/** @type {Record<string, string>} */
const INTRODUCTIONS = {
  angles:
    "Three pairs of input and output angles give a four-bar exactly. More give the nearest one.",
  function:
    "A four-bar whose output angle follows y as its input follows x. In y, sines take radians.",
  ratio:
    "A quick return. The time ratio is the time of the slow stroke over that of the quick one.",
  fit: "Say where a point, link or slider of your mechanism should go, and tick the dimensions that may change.",
};

/**
 * @param {string} label
 * @param {string} action the message to Python
 * @param {import("../../shell/dom.js").Attributes} [attributes]
 */
const sender = (label, action, attributes) =>
  button(label, () => python.send(`design.${action}`), { id: `design-${action}`, ...attributes });

const choices = choicesOf("design", JOBS);
const forms = Object.keys(JOBS).map((key) => el("div", { id: `design-${key}` }));
const run = sender("Design", "run", { class: "primary" });
const pick = button("Pick on the drawing", () => setPicking(), {
  id: "design-pick",
  "aria-pressed": false,
});
const tools = el(
  "div",
  { class: "row tools" },
  pick,
  sender("Copy its motion", "sample", { title: "Start from targets that it meets now" }),
  sender("Clear", "clear"),
);

const note = el("p", { id: "design-note", role: "status" });
const stage = el("span", { id: "design-stage" });
const bar = el("progress", { max: 1, "aria-labelledby": stage.id });
const progress = el("div", { class: "row", hidden: true }, stage, bar, sender("Stop", "stop"));

const summary = el("div", { id: "design-summary", role: "status" });
const preview = button("Preview", () =>
  python.send("design.preview", preview.ariaPressed !== "true"),
);
const accept = sender("Accept", "accept", { class: "primary" });
const accepted = el("p", { role: "status" }, "This is now your mechanism. Undo takes it back.");
const actions = el("div", { class: "row actions" }, accept, preview);
const caption = el("figcaption");
const plot = el("figure", {}, caption, el("div", { id: "design-plot" }));
const picture = el("div", { hidden: true });
const working = el("div", { id: "design-working", class: "working" });
const result = el(
  "div",
  { id: "design-result", hidden: true },
  el("div", {}, summary, actions, accepted),
  plot,
  picture,
  working,
);

const panel = panels.design;
panel.append(
  el(
    "div",
    { class: "design" },
    el(
      "div",
      { class: "ask" },
      el(
        "div",
        { class: "picker", role: "group", "aria-label": "What to design from" },
        ...choices,
      ),
      el("div", { class: "forms", tabindex: -1 }, ...forms),
      el("div", { class: "row" }, run, tools),
    ),
    el(
      "div",
      { class: "answer", role: "group", tabindex: 0, "aria-label": "Result" },
      note,
      progress,
      result,
    ),
  ),
);

const setPicking = pickingSwitch("design.pick", (isOn) => {
  pick.ariaPressed = String(isOn);
  python.send("design.picking", isOn);
});

/** @param {HTMLElement} part the one of the note, the progress and the result that is to show */
function show(part) {
  const hadFocus = progress.contains(document.activeElement);
  for (const each of [note, progress, result]) each.hidden = each !== part;
  if (hadFocus && part !== progress) run.focus();
}

/** @param {{ note: string, isFault: boolean }} message */
function showNote({ note: text, isFault }) {
  note.textContent = text || INTRODUCTIONS[setting("design")];
  note.className = isFault ? "error" : "hint";
  picture.replaceChildren();
  show(note);
}

onSetting("design", (job) => {
  panel.dataset.job = job;
  for (const form of forms) form.hidden = form.id !== `design-${job}`;
  run.textContent = job === "fit" ? "Fit" : "Design";
  tools.hidden = job !== "fit";
  setPicking(false);
  showNote({ note: "", isFault: false });
});
run.addEventListener("click", () => setPicking(false));

python.on("design.note", showNote);
python.on("design.subject", ({ isPoint }) => {
  pick.hidden = !isPoint;
  if (!isPoint) setPicking(false);
});
python.on("design.progress", ([text, share]) => {
  stage.textContent = `${text}…`;
  bar.value = share;
  show(progress);
});
python.on("design.offer", (offer) => {
  summary.innerHTML = offer.summary;
  working.innerHTML = offer.working;
  loadMathFont().catch(console.warn);
  picture.innerHTML = offer.picture ?? "";
  caption.textContent = offer.plot;
  plot.hidden = !offer.plot;
  accept.textContent = offer.hasDefects ? "Accept anyway" : "Accept";
  show(result);
});
python.on("design.standing", ({ isPreviewed, isAccepted }) => {
  preview.ariaPressed = String(isPreviewed);
  if (isAccepted && document.activeElement === accept) run.focus();
  actions.hidden = isAccepted;
  accepted.hidden = !isAccepted;
});
