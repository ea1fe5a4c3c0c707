// The form of names, which opens above the dimensions. Python fills it.

import { python } from "../shell/app.js";
import { button, byId, el, root } from "../shell/dom.js";

const panel = el(
  "section",
  { id: "names-group", class: "group", hidden: true },
  el("h2", {}, "Names and points"),
  button("Close", () => show(false), { class: "quiet corner" }),
  el("div", { id: "names" }),
);
const opener = button("Rename", () => show(true), {
  id: "rename",
  class: "quiet corner",
  title: "Match the letters, the coupler points and the angles of your figure",
});

/** @param {boolean} isOpen */
function show(isOpen) {
  panel.hidden = !isOpen;
  opener.hidden = isOpen;
  python.send("names.open", isOpen);
  (isOpen ? panel.querySelector("button") : opener)?.focus();
}

const dimensions = byId("dimensions");
dimensions.before(opener);
dimensions.parentElement?.before(panel);

// A Python that has been started again knows nothing of the form.
new MutationObserver(() => {
  if (root.dataset.state === "ready" && !panel.hidden) python.send("names.open", true);
}).observe(root, { attributeFilter: ["data-state"] });
