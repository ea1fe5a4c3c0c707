// The switches of the Show menu. Python draws what they name.

import { python } from "../shell/app.js";
import { el } from "../shell/dom.js";
import { addOverlay } from "../shell/overlays.js";
import { setSetting } from "../shell/settings.js";

const OF_ANY_MECHANISM = {
  paths: "Paths",
  labels: "Labels",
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

const rows = Object.entries({ ...OF_ANY_MECHANISM, ...OF_LINKS }).map(([id, label], order) =>
  addOverlay({ id, label, order }),
);
const select = el("select", {
  id: "centrode-link",
  "aria-label": "Link whose centrodes are shown",
  onchange: () => setSetting("centrode", select.value),
});
rows.at(-1)?.append(select);

python.on("figures.links", (/** @type {{ links: string[], chosen: string }} */ message) => {
  const { links, chosen } = message;
  select.replaceChildren(...links.map((link) => new Option(link, link, false, link === chosen)));
  for (const row of rows.slice(-Object.keys(OF_LINKS).length)) row.hidden = !links.length;
});
