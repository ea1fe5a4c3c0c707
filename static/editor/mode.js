// Draw mode: its button in the header, and the frame around the sheet, the loops and the text.

import { python } from "../shell/app.js";
import { button, byId, el, root } from "../shell/dom.js";
import { isDrawing, onSetting, setSetting, setting } from "../shell/settings.js";
import { form } from "./form.js";
import { clearLoops, loopsPane } from "./loops.js";
import "./names.js";
import { fit, sheetPane } from "./sheet.js";
import { textPane } from "./text.js";
import { chooseTool, toolbar } from "./tools.js";

/** @param {"figure" | "loops"} kind */
function startAfresh(kind) {
  if (!isDrawing()) setSetting("draw", "on");
  python.send("editor.new", kind);
  root.dataset.editing = kind;
}

export function startDrawing() {
  startAfresh("figure");
  chooseTool("bar");
  fit(true);
  byId("sheet").focus();
}

export function startTyping() {
  startAfresh("loops");
  clearLoops();
}

function leave() {
  setSetting("draw", "off");
  draw.focus();
}

const draw = byId("draw");
draw.addEventListener("click", () => (isDrawing() ? leave() : setSetting("draw", "on")));

const showText = button("Text view", () =>
  setSetting("draw", setting("draw") === "text" ? "on" : "text"),
);

const bar = el(
  "div",
  { id: "editor-bar", class: "row", role: "group", "aria-label": "Draw mode" },
  button("Blank sheet", startDrawing),
  button("Type loop equations", startTyping),
  showText,
  button("Done", leave, { class: "primary" }),
);

const side = el("aside", { id: "editor-side", "aria-label": "Exact values" }, loopsPane, form);
byId("workspace").prepend(bar, toolbar, sheetPane, side, textPane);

onSetting("draw", (text) => {
  if (!isDrawing()) {
    delete root.dataset.mode;
    delete root.dataset.editing;
  } else if (root.dataset.mode !== "draw") {
    root.dataset.mode = "draw";
    chooseTool("select");
  }
  root.toggleAttribute("data-text-view", text === "text");
  draw.setAttribute("aria-pressed", String(isDrawing()));
  showText.setAttribute("aria-pressed", String(text === "text"));
});

python.on("editor.kind", (kind) => {
  if (isDrawing()) root.dataset.editing = kind;
});
