// The Export dialog. Python makes each export, and this saves it.

import { fileName } from "../sharing/files.js";
import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, download, el, whenClicked } from "../shell/dom.js";
import { present } from "../shell/opening.js";
import { setSetting, setting } from "../shell/settings.js";
import { PARTS } from "../tabs/solution/parts.js";
import { gif, png, standalone } from "./pictures.js";

/** @typedef {[subject: string, label: string, forms: string[]]} Row */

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

/** @type {Record<string, Row[]>} */
const GROUPS = {
  Results: [
    ["cycle", "The whole cycle", ["csv", "semicolons"]],
    ["vectors", "The polygons’ vectors", ["csv", "semicolons"]],
    ["centres", "Instant centres", ["csv", "semicolons"]],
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
  Forces: [
    ["forces", "Over the whole cycle", ["csv", "semicolons"]],
    ["free-bodies", "Free bodies", MOVING],
    ["forces-effort", "Driving effort", STILL],
    ["forces-joints", "Joint forces", STILL],
    ["forces-shaking", "Shaking force", STILL],
    ["forces-bearing", "Polar plot of a bearing", STILL],
    ["forces-moment", "Turning moment", STILL],
    ["forces-inertia", "Equivalent inertia", STILL],
  ],
};

/** What a worked solution may hold, by its name in the setting `sheet`. */
const CONTENTS = {
  ...PARTS,
  centres: "Instant centres",
  figures: "Figures",
};

/**
 * Typed loops have no instant centres, forces need masses or loads, and iteration needs a loop.
 * @type {Record<string, boolean>}
 */
const offered = { centres: true, forces: false };
const applies = (/** @type {string} */ name) => offered[name] ?? true;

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
  const file = await (form === "png"
    ? png(content)
    : form === "gif"
      ? animation(content)
      : content);
  if (file) download(saved, file, `${type};charset=utf-8`);
  say(file ? `Saved ${saved}.` : "Stopped.");
}

/**
 * @param {Row} row
 * @param {(form: string) => unknown} [make] if it is not Python that makes it
 */
function exportRow(
  [subject, label, forms],
  make = (form) => python.send("export", { subject, form }),
) {
  /** @param {string} form */
  const ask = (form) => {
    if (!progress.hidden) return;
    say("Working…");
    make(form);
  };
  const buttons = forms.map((form) =>
    button(FORMS[form][0], () => ask(form), {
      id: `export-${subject}-${form}`,
      "aria-label": `${label}: ${FORMS[form][0]}`,
    }),
  );
  return el("div", { class: "export-row row" }, label, el("span", { class: "row" }, ...buttons));
}

function contentsOfSolution() {
  const boxes = Object.entries(CONTENTS)
    .filter(([name]) => applies(name))
    .map(([value, label]) => {
      const box = el("input", { type: "checkbox", value });
      box.checked = setting("sheet").split(",").includes(value);
      return { box, row: el("label", { class: "field" }, box, label) };
    });
  const onchange = () => {
    const before = setting("sheet").split(",");
    const chosen = Object.keys(CONTENTS).filter(
      (name) => boxes.find(({ box }) => box.value === name)?.box.checked ?? before.includes(name),
    );
    setSetting("sheet", chosen.join(","));
  };
  const named = { role: "group", "aria-label": "Parts of the worked solution" };
  return el("div", { class: "contents row", onchange, ...named }, ...boxes.map(({ row }) => row));
}

/** @param {Row} row */
function rowsFor(row) {
  if (!applies(row[0])) return [];
  return row[0] === "solution" ? [exportRow(row), contentsOfSolution()] : [exportRow(row)];
}

/** The open tab may hold plots of its own, each as `<svg data-export="Its title">`. */
function rowsOfOpenTab() {
  const plots = document.querySelectorAll("[role=tabpanel]:not([hidden]) svg[data-export]");
  return [...plots].map((plot) => {
    const label = plot.getAttribute("data-export") ?? "";
    const [subject, name] = [fileName(label, ""), present.work?.name ?? ""];
    const content = standalone(/** @type {SVGSVGElement} */ (plot));
    return exportRow([subject, label, STILL], (form) => deliver({ subject, form, name, content }));
  });
}

function openExports() {
  setSetting("play", "0"); // so that the figures are those on show
  const titled = Object.entries(GROUPS).filter(([title]) => applies(title.toLowerCase()));
  const groups = titled.map(([title, rows]) =>
    el("section", {}, el("h3", {}, title), ...rows.flatMap(rowsFor)),
  );
  groups.at(-1)?.append(...rowsOfOpenTab());
  const footer = el("p", { class: "row" }, status, progress, stop);
  say("Plots hold the curves that you chose, and figures the overlays.");
  const dialog = openDialog("Export", el("div", { class: "exports" }, ...groups), footer);
  dialog.classList.add("export", "wide");
}

whenClicked("export", openExports);
python.on("export", deliver);
python.on("figures.links", ({ links, loops, loaded }) => {
  Object.assign(offered, {
    centres: links.length > 0,
    forces: loaded,
    iteration: loops.length > 0,
  });
});
