// The Share dialog: the link, its QR code, and a snippet for a course page.

import { isSingleFile, storageKey } from "../runtime/hosting.js";
import { python } from "../shell/app.js";
import { fetchItem, storeItem } from "../shell/autosave.js";
import { openDialog } from "../shell/dialog.js";
import { button, el } from "../shell/dom.js";
import { addAction } from "../shell/header.js";
import { present } from "../shell/opening.js";
import { setSetting } from "../shell/settings.js";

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
 */
function snippet(link, title) {
  const escaped = (/** @type {string} */ text) =>
    text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
  const source = escaped(link).replaceAll("&#38;", "&amp;");
  return `<iframe src="${source}" title="${escaped(title)}" width="100%" height="480" style="border: 1px solid #ccc" loading="lazy"></iframe>`;
}

/**
 * A read-only box of text, with a button that copies it.
 * @param {string} id
 * @param {string} label
 */
function copyBox(id, label) {
  const box = el("input", { id, readonly: true, onfocus: () => box.select() });
  const status = el("span", { class: "hint", role: "status" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(box.value);
      status.textContent = "Copied.";
    } catch {
      box.focus();
      status.textContent = "Press Ctrl+C, or ⌘C, to copy it.";
    }
  };
  const view = el(
    "div",
    { class: "copy-box" },
    el("div", { class: "row" }, el("label", { for: id }, label), status),
    el("div", { class: "row" }, box, button("Copy", copy, { "aria-label": `Copy: ${label}` })),
  );
  /** @param {string} text */
  const show = (text) => {
    box.value = text;
    status.textContent = "";
  };
  return { view, show, copy };
}

/** @param {() => void} onChange */
function hostedAddressBox(onChange) {
  const box = el("input", {
    id: "hosted-address",
    inputmode: "url",
    placeholder: "https://example.org/linkage-lab/",
    value: fetchItem("localStorage", HOSTED_ADDRESS),
    oninput() {
      storeItem("localStorage", HOSTED_ADDRESS, box.value);
      onChange();
    },
  });
  const view = el(
    "div",
    { class: "copy-box hosted" },
    el(
      "p",
      {},
      "This copy of Linkage Lab is on your own computer. For other people to open it, the link needs a hosted address.",
    ),
    el("label", { for: box.id }, "Address where Linkage Lab is hosted"),
    box,
  );
  return { view, address: () => webAddress(box.value) };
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
  return el("button", { type: "button", onclick: toggle }, image, caption);
}

async function share() {
  setSetting("play", "0"); // so that the link holds the position that is on show
  await python.idle();
  if (!present.work) return;
  const { fragment, name } = present.work;
  const link = copyBox("share-link", "Link");
  const embedding = copyBox("share-snippet", "HTML for a course page");
  const hosted = isLocal ? hostedAddressBox(update) : null;
  const plays = el("input", { type: "checkbox", onchange: update });
  const picture = el("div", { id: "share-code" });
  let asked = "";

  function update() {
    const address = hosted?.address() ?? ownAddress;
    const play = plays.checked ? "1" : "0";
    asked = `${address}#${withKeys(fragment, { play })}`;
    link.show(asked);
    embedding.show(snippet(`${address}#${withKeys(fragment, { play, embed: "1" })}`, name));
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
  const dialog = openDialog(
    `Share “${name}”`,
    el(
      "div",
      { class: "share-text" },
      hosted?.view,
      link.view,
      el("label", { class: "row" }, plays, "Start playing when it is opened"),
      embedding.view,
      el(
        "p",
        { class: "hint" },
        "The link holds the whole mechanism and this view. No server sees it.",
      ),
    ),
    picture,
  );
  dialog.classList.add("share", "wide");
  update();
  link.copy();
}

addAction({ id: "share", label: "Share", order: 50, onClick: share });
python.on("sharing.code", (answer) => showCode?.(answer));
