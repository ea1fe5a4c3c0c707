// The Design tab. Python fills the forms with widgets, and writes what a design does.

import { figures } from "../../figures/figure.js";
import { onPick } from "../../figures/pointer.js";
import { loadMathFont } from "../../runtime/typeset.js";
import { python } from "../../shell/app.js";
import { button, byId, el } from "../../shell/dom.js";
import { player } from "../../shell/player.js";
import { onSetting, setSetting, setting } from "../../shell/settings.js";
import { panels } from "../tabs.js";

const JOBS = {
  angles: [
    "Angles",
    "Three pairs of input and output angles give a four-bar exactly. More give the nearest one.",
  ],
  function: [
    "Function",
    "A four-bar whose output angle follows y as its input follows x. In y, sines take radians.",
  ],
  ratio: [
    "Time ratio",
    "A quick return. The time ratio is the time of the slow stroke over that of the quick one.",
  ],
  fit: [
    "Fit to targets",
    "Say where a point, link or slider of your mechanism should go, and tick the dimensions that may change.",
  ],
};

/**
 * @param {string} label
 * @param {string} action the message to Python
 * @param {import("../../shell/dom.js").Attributes} [attributes]
 */
const sender = (label, action, attributes) =>
  button(label, () => python.send(`design.${action}`), { id: `design-${action}`, ...attributes });

const choices = Object.entries(JOBS).map(([key, [label]]) =>
  button(label, () => setSetting("design", key), { value: key }),
);
const forms = Object.keys(JOBS).map((key) => el("div", { id: `design-${key}` }));
const run = sender("Design", "run", { class: "primary" });
const pick = button("Pick on the drawing", () => setPicking(!stopPicking), { id: "design-pick" });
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

/** @type {(() => void) | undefined} */
let stopPicking;

/** @param {boolean} isOn */
function setPicking(isOn) {
  pick.ariaPressed = String(isOn);
  if (isOn === Boolean(stopPicking)) return;
  stopPicking?.();
  stopPicking = isOn ? onPick(sendPick) : undefined;
  python.send("design.picking", isOn);
  if (isOn) byId("mechanism").scrollIntoView({ block: "nearest" });
}

/** @param {[number, number]} point */
function sendPick(point) {
  python.send("design.pick", { point, pixel: figures.mechanism.stage.pixel, input: player.input });
}

/** @param {HTMLElement} part the one of the note, the progress and the result that is to show */
function show(part) {
  const hadFocus = progress.contains(document.activeElement);
  for (const each of [note, progress, result]) each.hidden = each !== part;
  if (hadFocus && part !== progress) run.focus();
}

/** @param {{ note: string, isFault: boolean }} message */
function showNote({ note: text, isFault }) {
  const [, introduction] = JOBS[/** @type {keyof typeof JOBS} */ (setting("design"))];
  note.textContent = text || introduction;
  note.className = isFault ? "error" : "hint";
  picture.replaceChildren();
  show(note);
}

onSetting("design", (job) => {
  panel.dataset.job = job;
  for (const choice of choices) choice.ariaPressed = String(choice.value === job);
  for (const form of forms) form.hidden = form.id !== `design-${job}`;
  run.textContent = job === "fit" ? "Fit" : "Design";
  tools.hidden = job !== "fit";
  setPicking(false);
  showNote({ note: "", isFault: false });
});
onSetting("tab", () => setPicking(false));
run.addEventListener("click", () => setPicking(false));
addEventListener("keydown", ({ key }) => key === "Escape" && setPicking(false));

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
