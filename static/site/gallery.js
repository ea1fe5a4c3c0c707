// The library, as pictures to click.

import { startDrawing, startTyping } from "../editor/mode.js";
import { loadJson } from "../runtime/parts.js";
import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, picture, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";

/** @typedef {{ name: string, title: string, group: string, lesson: string, kind: string, picture: string }} Entry */

/** @type {Record<string, string>} */
const NUMBERS = { 4: "four", 6: "six", 8: "eight" };

/** @param {string} text */
function wordsOf(text) {
  const plain = text
    .toLowerCase()
    .replace(/['’]s\b/g, "")
    .replace(/\b([468])[- ]?(?=bar|link)/g, (_, digit) => NUMBERS[digit]);
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * Whether each word that is sought starts one of the entry's, or several of them run together.
 * @param {Entry} entry
 * @param {string} sought
 */
function matches({ name, title, group, lesson, kind }, sought) {
  const words = wordsOf([title, name, group, lesson, kind].join(" "));
  const tails = words.map((_, index) => words.slice(index).join(""));
  const stems = wordsOf(sought).map((word) => word.replace(/(...)s$/, "$1"));
  return stems.every(
    (stem) =>
      ["mechanism", "linkage"].includes(stem) || tails.some((tail) => tail.startsWith(stem)),
  );
}

/** @param {Entry[]} entries */
function showGallery(entries) {
  /** @param {Entry} entry */
  const card = (entry) => {
    const open = () => {
      python.send("example", entry.name);
      dialog.close();
    };
    const words = [el("b", {}, entry.title), el("span", { class: "hint" }, entry.lesson)];
    const attributes = { class: "stack", "data-example": entry.name };
    return button([picture(entry.picture), ...words], open, attributes);
  };
  /** @param {Entry[]} some */
  const shelf = (some) => el("div", { class: "shelf" }, ...some.map(card));
  const shelves = el("div");
  const count = el("p", { class: "hint", role: "status" });
  const search = el("input", {
    type: "search",
    placeholder: "Search, such as quick return",
    "aria-label": "Search the library",
    // On a phone the keyboard would cover the pictures.
    autofocus: matchMedia("(pointer: fine)").matches,
    oninput: stock,
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || !search.value.trim()) return;
      event.preventDefault();
      shelves.querySelector("button")?.click();
    },
  });
  function stock() {
    const found = entries.filter((entry) => matches(entry, search.value));
    const groups = [...new Set(found.map(({ group }) => group))].flatMap((name) => [
      el("h3", {}, name),
      shelf(found.filter(({ group }) => group === name)),
    ]);
    const isSought = found.length < entries.length;
    shelves.replaceChildren(...(isSought ? [shelf(found)] : groups));
    count.textContent = isSought ? `${found.length || "None"} of ${entries.length} found.` : "";
  }
  stock();
  /** @param {() => unknown} start */
  const instead = (start) => () => {
    dialog.close();
    start();
  };
  const own = el(
    "div",
    { class: "row" },
    search,
    "or",
    button("Draw your own", instead(startDrawing)),
    button("Type loop equations", instead(startTyping)),
  );
  const dialog = openDialog("Library", own, count, shelves);
  dialog.id = "gallery";
}

whenClicked("library", () =>
  loadJson("gallery.json").then(showGallery, () =>
    notify("The library could not be downloaded. Check the connection.", { kind: "error" }),
  ),
);
