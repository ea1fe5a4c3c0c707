// The Export dialog. Python makes each export, and this saves it.

import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, download, el } from "../shell/dom.js";
import { addAction } from "../shell/header.js";
import { setSetting } from "../shell/settings.js";
import { fileName } from "./files.js";
import { gif, png } from "./pictures.js";

/** @type {Record<string, [label: string, suffix: string, type: string]>} */
const FORMS = {
  csv: ["CSV", ".csv", "text/csv"],
  semicolons: ["CSV, decimal comma", ".csv", "text/csv"],
  python: ["Python", ".py", "text/x-python"],
  svg: ["SVG", ".svg", "image/svg+xml"],
  png: ["PNG", ".png", "image/png"],
  gif: ["Animated GIF", ".gif", "image/gif"],
  html: ["Printable page", ".html", "text/html"],
  markdown: ["Markdown", ".md", "text/markdown"],
  latex: ["LaTeX", ".tex", "application/x-tex"],
};
const STILL = ["svg", "png"];
const MOVING = [...STILL, "gif"];

/** @type {Record<string, [subject: string, label: string, forms: string[]][]>} */
const GROUPS = {
  Results: [
    ["cycle", "The whole cycle", ["csv", "semicolons"]],
    ["solution", "Worked solution", ["html", "markdown", "latex"]],
    ["script", "Script for these numbers", ["python"]],
  ],
  Figures: [
    ["mechanism", "Mechanism", MOVING],
    ["velocity-polygon", "Velocity polygon", MOVING],
    ["acceleration-polygon", "Acceleration polygon", MOVING],
  ],
  Plots: [
    ["position-plot", "Position", STILL],
    ["velocity-plot", "Velocity", STILL],
    ["acceleration-plot", "Acceleration", STILL],
    ["g-plot", "First-order coefficient", STILL],
    ["h-plot", "Second-order coefficient", STILL],
    ["det-plot", "Determinant of the Jacobian", STILL],
  ],
};

const status = el("span", { role: "status" });
const progress = el("progress", { "aria-label": "Making the animation", hidden: true });
const stop = button("Stop", () => showProgress(null), { hidden: true });

/** @param {number | null} fraction of the animation that is done, or null when none is being made */
function showProgress(fraction) {
  progress.value = fraction ?? 0;
  progress.hidden = stop.hidden = fraction === null;
}

/**
 * @param {string} text
 * @param {boolean} [isError]
 */
function say(text, isError = false) {
  status.textContent = text;
  status.classList.toggle("error", isError);
}

/** @param {string[]} frames */
async function animation(frames) {
  showProgress(0);
  try {
    return await gif(frames, (fraction) => {
      progress.value = fraction;
      return !progress.hidden;
    });
  } finally {
    showProgress(null);
  }
}

/** @param {{ subject: string, form: string, name: string, content: any, refusal?: string }} made */
async function deliver({ subject, form, name, content, refusal }) {
  if (refusal) return say(refusal, true);
  const [, suffix, type] = FORMS[form];
  const saved = fileName(name, `-${subject}${suffix}`);
  const file = await (form === "png" ? png(content) : form === "gif" ? animation(content) : content);
  if (file) download(saved, file, `${type};charset=utf-8`);
  say(file ? `Saved ${saved}.` : "Stopped.");
}

/** @param {[subject: string, label: string, forms: string[]]} row */
function exportRow([subject, label, forms]) {
  /** @param {string} form */
  const ask = (form) => {
    if (!progress.hidden) return;
    say("Working…");
    python.send("export", { subject, form });
  };
  const buttons = forms.map((form) =>
    button(FORMS[form][0], () => ask(form), {
      id: `export-${subject}-${form}`,
      "aria-label": `${label}: ${FORMS[form][0]}`,
    }),
  );
  return el("div", { class: "export-row" }, el("span", {}, label), ...buttons);
}

function openExports() {
  setSetting("play", "0"); // so that the figures are those on show
  const groups = Object.entries(GROUPS).map(([title, rows]) =>
    el("section", {}, el("h3", {}, title), ...rows.map(exportRow)),
  );
  const footer = el("p", { class: "row" }, status, progress, stop);
  say("Plots show the quantities that you chose for them, and figures the overlays.");
  openDialog("Export", el("div", { class: "exports" }, ...groups), footer).classList.add("export");
}

addAction({ id: "export", label: "Export", order: 40, onClick: openExports });
python.on("export", deliver);
