// Short messages in the corner of the page.

import { button, byId, el } from "./dom.js";

const LINGER = 6000;
const MOST = 4;

export function dismissErrors() {
  for (const notice of byId("notices").querySelectorAll(".error, .warning")) notice.remove();
}

/**
 * A warning, an error, or a notice with an action, stays until it is dismissed.
 * @param {string} text
 * @param {{ kind?: "info" | "warning" | "error", action?: { label: string, onClick: () => unknown } }} [options]
 */
export function notify(text, { kind = "info", action } = {}) {
  const notices = byId("notices");
  const act = () => {
    notice.remove();
    action?.onClick();
  };
  /** @type {HTMLElement} */
  const notice = el(
    "div",
    { class: `notice bar ${kind}`, role: kind === "error" ? "alert" : "status" },
    el("p", {}, text),
    action && button(action.label, act),
    button("×", () => notice.remove(), { class: "quiet close", "aria-label": "Dismiss" }),
  );
  for (const other of [...notices.children]) {
    if (other.firstChild?.textContent === text || notices.children.length >= MOST) other.remove();
  }
  notices.append(notice);
  if (kind === "info" && !action) setTimeout(() => notice.remove(), LINGER);
  return notice;
}
