// A typed angle that looks as if it were in the other unit: asked under the loops, or in a notice.

import { python } from "../shell/app.js";
import { button, el } from "../shell/dom.js";
import { notify } from "../shell/notices.js";
import { isDrawing, onSetting } from "../shell/settings.js";

/** @typedef {{ text: string, units: ("rad" | "deg")[] }} Question the likelier unit is first */

const WORDS = { rad: "radians", deg: "degrees" };

export const doubts = el("div", { id: "loops-doubts", role: "status" });

/** @type {Question[]} */
let questions = [];
/** @type {HTMLElement[]} */
let notices = [];

/** @param {Question} question */
function answers({ text, units }) {
  return units.map((unit, place) => ({
    label: `${place ? "Keep" : "Change to"} ${WORDS[unit]}`,
    onClick: () => python.send("editor.doubts", { text, unit }),
  }));
}

/** @param {Question} question */
function asked(question) {
  const buttons = answers(question).map(({ label, onClick }) => button(label, onClick));
  return el("div", {}, el("p", {}, question.text), ...buttons);
}

function show() {
  doubts.replaceChildren(...questions.map(asked));
  for (const notice of notices) notice.remove();
  const unseen = isDrawing() ? [] : questions;
  notices = unseen.map((question) => notify(question.text, { action: answers(question)[0] }));
}

onSetting("draw", show);
python.on("editor.doubts", (found) => {
  questions = found;
  show();
});
