// The closures' thumbnails, and the room for the dimensions' labels.

import { python } from "../shell/app.js";
import { button, byId, picture, refill, whenClicked } from "../shell/dom.js";
import "./meanings.js";

const closures = byId("closures");

python.on("dimensions", (/** @type {string[]} */ labels) => {
  const longest = Math.max(0, ...labels.map(({ length }) => length));
  byId("dimensions").style.setProperty("--label-width", `${Math.min(0.6 * longest + 0.35, 5)}em`);
  byId("no-dimensions").hidden = labels.length > 0;
});

python.on("blamed", (isBlamed) => byId("fault").classList.toggle("said-elsewhere", isBlamed));

python.on("closures", ({ pictures, names = [], chosen, note, isStopped }) => {
  const thumbnails = pictures.map((/** @type {string} */ svg, /** @type {number} */ index) =>
    button([picture(svg), names[index]], () => python.send("choose-closure", index), {
      "aria-label": names[index] ?? `Closure ${index + 1}`,
      "aria-pressed": index === chosen,
    }),
  );
  refill(closures, thumbnails);
  closures.ariaBusy = "false";
  byId("closure-note").textContent = note;
  byId("closure-search").hidden = true;
  byId("search-again").hidden = !isStopped;
});

/** Progress is shown only for a search that lasts, so that quick ones do not flicker. */
const QUICK = 600;
let searchBegan = 0;

python.on("opened", () => {
  closures.replaceChildren();
  byId("closure-note").textContent = "";
});
python.on("unsettled", () => {
  closures.ariaBusy = "true";
});
python.on("closure-progress", (fraction) => {
  if (fraction === 0) searchBegan = performance.now();
  byId("closure-progress").setAttribute("value", fraction);
  if (performance.now() - searchBegan > QUICK) byId("closure-search").hidden = false;
});
whenClicked("cancel-search", () => python.send("cancel-search"));
whenClicked("search-again", () => {
  byId("search-again").hidden = true;
  python.send("search-closures");
});
