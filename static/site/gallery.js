// The library, as pictures to click.

import { startDrawing, startTyping } from "../editor/mode.js";
import { loadJson } from "../runtime/parts.js";
import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, picture, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";

/** @typedef {{ name: string, title: string, group: string, lesson: string, picture: string }} Entry */

/** @param {Entry[]} entries */
function showGallery(entries) {
  /** @param {Entry} entry */
  const card = (entry) => {
    const onclick = () => {
      python.send("example", entry.name);
      dialog.close();
    };
    return el(
      "button",
      { type: "button", class: "stack", "data-example": entry.name, onclick },
      picture(entry.picture),
      el("b", {}, entry.title),
      el("span", { class: "hint" }, entry.lesson),
    );
  };
  const groups = [...new Set(entries.map(({ group }) => group))].flatMap((name) => [
    el("h3", {}, name),
    el("div", { class: "shelf" }, ...entries.filter(({ group }) => group === name).map(card)),
  ]);
  /** @param {() => unknown} start */
  const instead = (start) => () => {
    dialog.close();
    start();
  };
  const own = el(
    "div",
    { class: "row" },
    "Choose a mechanism, or",
    button("Draw your own", instead(startDrawing)),
    button("Type loop equations", instead(startTyping)),
  );
  const dialog = openDialog("Library", own, ...groups);
  dialog.id = "gallery";
}

whenClicked("library", () =>
  loadJson("gallery.json").then(showGallery, () =>
    notify("The library could not be downloaded. Check the connection.", { kind: "error" }),
  ),
);
