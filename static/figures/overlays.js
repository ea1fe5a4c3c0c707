// The switches of the Show menu. Python draws what they name.

import { python } from "../shell/app.js";
import { byId, el } from "../shell/dom.js";
import { openUnder } from "../shell/menu.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";
import { figures } from "./figure.js";
import "./panes.js";

const OF_ANY_MECHANISM = {
  paths: "Paths",
  labels: "Labels",
  dimensions: "Dimensions",
  velocities: "Velocity arrows",
  accelerations: "Acceleration arrows",
  ghosts: "Other closures",
  steady: "Polygons at a steady scale",
};
const OF_LINKS = {
  centres: "Instant centres",
  kennedy: "Kennedy’s lines",
  centrodes: "Centrodes of link",
};

const shown = () => setting("show").split(",").filter(Boolean);

/** @param {[string, string]} overlay its name in the setting `show`, and its label */
function overlaySwitch([name, label]) {
  const box = el("input", { type: "checkbox", id: `show-${name}` });
  box.addEventListener("change", () => {
    const others = shown().filter((other) => other !== name);
    setSetting("show", (box.checked ? [...others, name] : others).join(","));
  });
  onSetting("show", () => {
    box.checked = shown().includes(name);
  });
  return el("div", { class: "row" }, el("label", { class: "field" }, box, label));
}

const rows = Object.entries({ ...OF_ANY_MECHANISM, ...OF_LINKS }).map(overlaySwitch);
const select = el("select", {
  id: "centrode-link",
  "aria-label": "Link whose centrodes are shown",
  onchange: () => setSetting("centrode", select.value),
});
rows.at(-1)?.append(select);
byId("overlays").append(...rows);
figures.mechanism.bar.append(byId("show"));
openUnder(byId("show"), byId("overlays"));

python.on("figures.links", (/** @type {{ links: string[], chosen: string }} */ message) => {
  const { links, chosen } = message;
  select.replaceChildren(...links.map((link) => new Option(link, link, false, link === chosen)));
  for (const row of rows.slice(-Object.keys(OF_LINKS).length)) row.hidden = !links.length;
});
