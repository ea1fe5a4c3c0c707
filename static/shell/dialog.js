import { button, el } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * Show a modal dialog, which leaves the page when it closes.
 * @param {string} title
 * @param {Child[]} children
 */
export function openDialog(title, ...children) {
  const close = button("×", () => dialog.close(), { class: "quiet close", "aria-label": "Close" });
  const dialog = el(
    "dialog",
    { "aria-label": title, closedby: "any", onclose: () => dialog.remove() },
    el("div", { class: "dialog-head bar" }, el("h2", {}, title), close),
    el("div", { class: "dialog-body" }, ...children),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
