// A text box whose every change goes to Python, and which Python fills after other changes.

import { python } from "../shell/app.js";

/** @param {() => void} action run once Python has answered all that was sent, or has died */
export function whenAnswered(action) {
  python.idle().then(action, action);
}

/**
 * @param {HTMLTextAreaElement} box
 * @param {string} kind of the messages, both ways
 * @param {(answer: any) => void} show
 */
export function keepInStep(box, kind, show) {
  // One stay in the box is one undo step.
  let gesture = 0;
  // An answer to something earlier must not wipe out what is on its way to Python.
  let isSending = false;
  box.addEventListener("focus", () => gesture++);
  box.addEventListener("input", () => {
    python.send(kind, { text: box.value, gesture }, { latest: true });
    isSending = true;
    whenAnswered(() => {
      isSending = false;
    });
  });
  python.on(kind, (answer) => {
    if (!answer.isTyped && !isSending && box.value !== answer.text) box.value = answer.text;
    show(answer);
  });
}
