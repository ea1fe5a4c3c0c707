// Open, drop, paste and Save.

import { python } from "../shell/app.js";
import { download, el, isTyping, root, whenClicked } from "../shell/dom.js";
import { dismissErrors, notify } from "../shell/notices.js";
import { followLink } from "./work.js";

/** Enough of a file for Python to see that it is too large, without reading all of a film. */
const MOST_READ = 1 << 20;
/** What our files and Linkage's have, a Pyslvs expression or project, and a PMKS+ link or payload. */
const MECHANISM = /=|\bM\s*\[|pmks\S*\?|pmks2:|\.\d{3,4}\.\S*(?:,|%2C)/;

const chooser = el("input", { id: "file-chooser", type: "file", hidden: true });

/**
 * A name that any system accepts for a file.
 * @param {string} title
 * @param {string} suffix
 */
export function fileName(title, suffix) {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["mechanism"];
  return `${[...words.join("-")].slice(0, 60).join("")}${suffix}`;
}

/**
 * @param {Blob} file
 * @param {string} name
 */
async function open(file, name) {
  dismissErrors(); // They would seem to be about this file.
  try {
    const data = new Uint8Array(await file.slice(0, MOST_READ).arrayBuffer());
    python.send("sharing.open", { name, data });
  } catch {
    notify(`${name} could not be read. Is it a folder?`, { kind: "error" });
  }
}

/** @param {DataTransfer | null} transfer what was dropped or pasted */
function receive(transfer) {
  const [file, ...others] = transfer?.files ?? [];
  const text = transfer?.getData("text/plain") ?? "";
  const link = text.trim().match(/^\S*(#\S*\b(?:m|example)=\S*)$/);
  if (others.length) notify("One mechanism is open at a time, so only the first file was read.");
  if (link) followLink(link[1]);
  else if (MECHANISM.test(text)) open(new Blob([text]), "The pasted text");
  else if (file) open(file, file.name);
  else notify("To open a mechanism, paste the text of its file, or its link.");
}

/** @param {DragEvent} event */
const holdsFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;
const saveFile = () => python.send("sharing.save");

document.body.append(chooser);
whenClicked("open", () => chooser.click());
whenClicked("save", saveFile);
chooser.addEventListener("change", async () => {
  for (const file of chooser.files ?? []) await open(file, file.name);
  chooser.value = ""; // so that the same file, once mended, can be chosen again
});
python.on("sharing.file", ({ name, text }) => {
  download(fileName(name, ".toml"), text, "application/toml");
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saveFile();
});
addEventListener("paste", (event) => {
  const isTaken =
    event.defaultPrevented || isTyping(event) || document.querySelector("dialog[open]");
  if (!isTaken) receive(event.clipboardData);
});
addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  root.toggleAttribute("data-dropping", true);
});
addEventListener("dragleave", () => root.removeAttribute("data-dropping"));
addEventListener("drop", (event) => {
  root.removeAttribute("data-dropping");
  if (!holdsFiles(event)) return;
  event.preventDefault();
  receive(event.dataTransfer);
});
