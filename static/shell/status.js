// The mechanism's name and condition, undo and redo, and the settings of the page as a whole.

import { caughtUp, python } from "./app.js";
import { byId, isTyping, root, whenClicked } from "./dom.js";
import { bindSelect, onSetting, setSetting } from "./settings.js";

/** How long after the last change Python starts on its slower work, in milliseconds. */
const SETTLING = 150;

let settling = 0;

python.on("status", ({ name, condition, fault, inTravel, canUndo, canRedo }) => {
  if (byId("name").textContent !== name) byId("name").textContent = name;
  if (root.dataset.mechanism !== condition) root.dataset.mechanism = condition;
  document.title = `${name} · Linkage Lab`;
  byId("fault").textContent = fault;
  byId("into-travel").hidden = !inTravel;
  byId("into-travel").textContent = `Move into the travel, to ${inTravel}`;
  byId("undo").toggleAttribute("disabled", !canUndo);
  byId("redo").toggleAttribute("disabled", !canRedo);
  settleSoon();
});

python.on("unsettled", settleSoon);

/** The wait begins once Python has caught up, so that a drag is never interrupted. */
async function settleSoon() {
  clearTimeout(settling);
  await caughtUp();
  clearTimeout(settling);
  settling = setTimeout(() => python.send("settle", null, { latest: true }), SETTLING);
}

for (const id of ["undo", "redo", "end-preview", "into-travel"]) {
  whenClicked(id, () => python.send(id));
}

whenClicked("mend", () => setSetting("draw", "on"));

/** Whether a box holds typing that is not yet entered, which is the browser's to undo. */
let isMidEntry = false;
addEventListener("input", (event) => (isMidEntry = isTyping(event)), true);
addEventListener("focusin", () => (isMidEntry = false), true);
addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (key === "enter") isMidEntry = false;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  const isInText = event.composedPath()[0] instanceof HTMLTextAreaElement;
  if (isMidEntry || isInText || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  python.send(key === "y" || event.shiftKey ? "redo" : "undo");
});

bindSelect("notation");
bindSelect("imaginary");
onSetting("embed", (text) => {
  root.toggleAttribute("data-embed", text === "1");
  byId("open-in-full").setAttribute("href", location.href.replace(/&embed=1|embed=1&?/, ""));
});
