// The text view: the mechanism's file, with numbered lines and the line of a mistake marked.

import { el } from "../shell/dom.js";
import { keepInStep } from "./live.js";

const box = el("textarea", {
  id: "file-text",
  "aria-label": "The mechanism’s file",
  "aria-describedby": "file-mistake",
  spellcheck: "false",
  autocapitalize: "off",
});
// An unseen copy of the text gives the box its height, and each line its number and its mark.
const lines = el("ol", { "aria-hidden": "true" });
const mistake = el("p", { id: "file-mistake", class: "progress", role: "status" });

export const textPane = el(
  "section",
  { id: "text-pane", "aria-label": "Text view" },
  el("div", { id: "file-scroller" }, el("div", { id: "file-lines" }, lines, box)),
  mistake,
);

/** @param {number | null} [marked] */
function number(marked) {
  lines.replaceChildren(
    ...box.value
      .split("\n")
      .map((line, index) => el("li", { class: index + 1 === marked && "marked" }, line || " ")),
  );
}

box.addEventListener("input", () => number());
keepInStep(box, "editor.text", (answer) => {
  number(answer.line);
  box.ariaInvalid = answer.mistake ? "true" : null;
  mistake.textContent = answer.mistake || "The text and the mechanism agree.";
  mistake.dataset.kind = answer.mistake ? "refused" : "works";
});
