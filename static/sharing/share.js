// The Share dialog: the link, its QR code, and a snippet for a course page.

import { isSingleFile, storageKey } from "../runtime/hosting.js";
import { python } from "../shell/app.js";
import { openDialog } from "../shell/dialog.js";
import { button, byId, el, whenClicked } from "../shell/dom.js";
import { present } from "../shell/opening.js";
import { setSetting } from "../shell/settings.js";
import { fetchItem, storeItem } from "../shell/storage.js";

const HOSTED_ADDRESS = storageKey("hosted-address");
const ownAddress = location.href.replace(/#.*/, "");
const isLocal = isSingleFile
  ? location.protocol === "file:"
  : ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);

/** @type {((answer: { link: string, code: string | null }) => void) | undefined} */
let showCode;

/**
 * @param {string} fragment
 * @param {Record<string, string>} keys
 */
function withKeys(fragment, keys) {
  const kept = fragment.split("&").filter((pair) => !(pair.split("=")[0] in keys));
  return [...kept, ...Object.entries(keys).map((pair) => pair.join("="))].join("&");
}

/**
 * The address that the user typed, without any fragment, or null if it is none on the web.
 * @param {string} typed
 */
function webAddress(typed) {
  const text = typed.trim().replace(/#.*/, "");
  const address = text.includes("://") ? text : `https://${text}`;
  return /^https?:\/\/\S+$/i.test(address) && URL.canParse(address) ? new URL(address).href : null;
}

/**
 * @param {string} link
 * @param {string} title
 * @param {number} height
 */
function snippet(link, title, height) {
  const escaped = (/** @type {string} */ text) =>
    text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
  const source = escaped(link).replaceAll("&#38;", "&amp;");
  return `<iframe src="${source}" title="${escaped(title)}" width="100%" height="${height}" style="border: 1px solid #ccc" loading="lazy"></iframe>`;
}

/**
 * Make a read-only box's button copy its text.
 * @param {HTMLInputElement} box
 */
function copyBox(box) {
  const status = /** @type {Element} */ (box.closest(".copy-box")?.querySelector("[role=status]"));
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(box.value);
      status.textContent = "Copied.";
    } catch {
      box.focus();
      status.textContent = "Press Ctrl+C, or ⌘C, to copy it.";
    }
  };
  /** @param {string} text */
  const show = (text) => {
    box.value = text;
    status.textContent = "";
  };
  box.addEventListener("focus", () => box.select());
  box.nextElementSibling?.addEventListener("click", copy);
  return { show, copy };
}

/**
 * The QR code, which a click makes large enough for the back of a lecture hall.
 * @param {string} source
 * @param {HTMLDialogElement} dialog
 */
function codeButton(source, dialog) {
  const caption = el("span", { class: "hint" }, "Enlarge");
  const toggle = () => {
    caption.textContent = dialog.classList.toggle("projected") ? "Shrink" : "Enlarge";
  };
  const image = el("img", { src: source, alt: "QR code of the link" });
  return button([image, caption], toggle);
}

async function share() {
  setSetting("play", "0"); // so that the link holds the position that is on show
  await python.idle();
  if (present.work) shareDialog(present.work);
}

/**
 * @param {{ fragment: string, name: string }} work
 * @param {boolean} [isExercise]
 */
export function shareDialog({ fragment, name }, isExercise = false) {
  const { content } = /** @type {HTMLTemplateElement} */ (byId("share-dialog"));
  const dialog = openDialog(`Share “${name}”`, content.cloneNode(true));
  const [hosted, linkBox, plays, snippetBox] = dialog.querySelectorAll("input");
  const [link, embedding] = [linkBox, snippetBox].map(copyBox);
  const picture = /** @type {Element} */ (dialog.querySelector("#share-code"));
  const height = isExercise ? 760 : 480;
  let asked = "";

  function update() {
    const address = webAddress(hosted.value) ?? ownAddress;
    const play = plays.checked ? "1" : "0";
    asked = `${address}#${withKeys(fragment, { play })}`;
    link.show(asked);
    embedding.show(snippet(`${address}#${withKeys(fragment, { play, embed: "1" })}`, name, height));
    if (address.startsWith("file:")) {
      picture.replaceChildren(el("p", { class: "hint" }, "A QR code needs the hosted address."));
    } else {
      picture.replaceChildren();
      python.send("sharing.code", asked, { latest: true });
    }
  }

  showCode = ({ link: encoded, code }) => {
    if (encoded !== asked) return;
    const tooLong = el("p", { class: "hint" }, "This link is too long for a QR code.");
    picture.replaceChildren(code ? codeButton(code, dialog) : tooLong);
  };
  if (isLocal) hosted.value = fetchItem("localStorage", HOSTED_ADDRESS) ?? "";
  else hosted.parentElement?.remove();
  hosted.addEventListener("input", () => storeItem("localStorage", HOSTED_ADDRESS, hosted.value));
  dialog.addEventListener("input", update);
  dialog.classList.add("share", "wide", isExercise ? "of-exercise" : "of-view");
  update();
  link.copy();
}

whenClicked("share", share);
python.on("sharing.code", (answer) => showCode?.(answer));
