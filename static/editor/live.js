// A text box whose every change goes to Python, and which Python fills when the change is not its own.

import { python } from "../shell/app.js";

/**
 * @param {HTMLTextAreaElement} box
 * @param {string} kind of the messages, both ways
 * @param {(answer: any) => void} show
 */
export function keepInStep(box, kind, show) {
  // One stay in the box is one undo step.
  let gesture = 0;
  box.addEventListener("focus", () => gesture++);
  box.addEventListener("input", () => {
    python.send(kind, { text: box.value, gesture }, { latest: true });
  });
  python.on(kind, (answer) => {
    if (!answer.isTyped && box.value !== answer.text) box.value = answer.text;
    show(answer);
  });
}
