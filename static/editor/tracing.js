// A picture under the sheet, to trace. It never goes to Python, so no file or link can hold it.

import { button, el, root, svg } from "../shell/dom.js";
import { notify } from "../shell/notices.js";
import { fetchItem, storeItem } from "../shell/storage.js";
import { distance, toPixels } from "./paper.js";
import { changes, chooseTool } from "./tools.js";

/** @import { Drawing, XY } from "./paper.js" */
/** @import { sheet as Sheet } from "./sheet.js" */

/** @typedef {{ href: string, centre: XY, size: XY }} Picture in the drawing's coordinates */

const LONGEST_SIDE = 2000; // px
/** A reload finds the picture again, but another tab does not. */
const KEY = "linkage-lab-tracing";

/** @param {Blob} file */
async function shrunk(file) {
  const image = el("img", { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const share = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((n) =>
    Math.ceil(n * share),
  );
  const canvas = el("canvas", { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  return { href: canvas.toDataURL("image/jpeg", 0.9), width, height };
}

/** @type {(drawing: Drawing) => number} */
const reach = ({ points }) => Math.max(0, ...points.map(({ at }) => Math.hypot(...at)));

export class Tracing {
  /** @type {Picture | null} */
  #picture = fetchItem("sessionStorage", KEY);
  /** @type {XY[]} The ends of the known length, while it is asked for. */
  #ends = [];
  #last;
  #sheet;
  #image = svg("image", { preserveAspectRatio: "none" });
  #line = svg("path");
  #length = el("input", { id: "known-length", inputmode: "decimal", autocomplete: "off" });
  #unit = el("span");
  #chooser = el("input", { id: "picture-chooser", type: "file", accept: "image/*", hidden: true });
  #scale = button("Scale picture", () => chooseTool("scale"));
  #remove = button("Remove picture", () => this.#set(null));
  #question = el(
    "form",
    { class: "field" },
    el("label", { for: "known-length" }, "Its true length"),
    this.#length,
    this.#unit,
    el("button", { class: "primary" }, "Scale"),
  );
  layer = svg("svg", { id: "sheet-picture", "aria-hidden": "true" }, this.#image, this.#line);
  controls = el("div", { id: "tracing", class: "row" }, this.#question, this.#scale, this.#remove);
  opener = button(
    el("div", {}, "Trace", el("span", {}, " a picture")),
    () => this.#chooser.click(),
    {
      id: "trace",
      title: "Choose a picture of your figure. You can also paste or drop one on the sheet.",
    },
  );

  /** @param {typeof Sheet} sheet */
  constructor(sheet) {
    this.#sheet = sheet;
    this.#last = sheet.drawing();
    this.controls.append(this.#chooser);
    this.#chooser.addEventListener("change", async () => {
      for (const file of this.#chooser.files ?? []) await this.#open(file);
      this.#chooser.value = "";
    });
    this.#question.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#rescale(Number(this.#length.value.replace(",", ".")));
    });
    this.#length.addEventListener("input", () => this.#length.setCustomValidity(""));
    changes.addEventListener("measure", (event) => {
      this.#ends = /** @type {CustomEvent<XY[]>} */ (event).detail;
      this.show();
      // After the press that picked the end, which gives the sheet the focus.
      requestAnimationFrame(() => this.#length.focus());
    });
    addEventListener("paste", (event) => this.#take(event, event.clipboardData), true);
    addEventListener("drop", (event) => this.#take(event, event.dataTransfer), true);
    this.#set(this.#picture);
  }

  hasEnds() {
    return this.#ends.length > 0;
  }

  /** Lay the picture under the drawing as that now is. */
  show() {
    const [before, drawing] = [this.#last, this.#sheet.drawing()];
    const picture = this.#picture;
    this.#last = drawing;
    this.controls.hidden = !picture;
    this.layer.toggleAttribute("hidden", !picture);
    if (!picture) return;
    if (before.unit && before.unit !== drawing.unit) {
      // Whether the drawing's numbers were converted or kept, the picture does as they did.
      this.#set(scaled(picture, [0, 0], reach(before) ? reach(drawing) / reach(before) || 1 : 1));
      if (drawing.points.length < 2) this.fit();
      return;
    }
    const [width, height] = picture.size.map((side) => side * drawing.view.scale);
    const [x, y] = toPixels(drawing.view, picture.centre);
    const place = { x: x - width / 2, y: y - height / 2, width, height };
    for (const [name, value] of Object.entries(place)) this.#image.setAttribute(name, `${value}`);
    const [start, end] = this.#ends.map((at) => toPixels(drawing.view, at));
    this.#line.setAttribute("d", end ? `M${start}L${end}` : "");
    this.#unit.textContent = drawing.unit;
    this.#question.hidden = !end;
    this.#scale.hidden = Boolean(end);
  }

  /** Look at the whole picture, if there is one. */
  fit() {
    if (!this.#picture) return false;
    const { centre, size } = this.#picture;
    const { clientWidth, clientHeight } = this.#sheet.element;
    const scale = 0.96 * Math.min(clientWidth / size[0], clientHeight / size[1]);
    if (scale) this.#sheet.look({ centre, scale, size: [clientWidth, clientHeight] });
    return true;
  }

  /**
   * @param {Event} event
   * @param {DataTransfer | null} transfer what was pasted or dropped
   */
  #take(event, transfer) {
    const file = [...(transfer?.files ?? [])].find(({ type }) => type.startsWith("image/"));
    // Text copied from a word processor comes with a picture of itself.
    if (!file || transfer?.getData("text/plain").includes("=")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    root.removeAttribute("data-dropping");
    if (root.dataset.editing === "figure") this.#open(file);
    else notify("To trace a picture, press Draw and Blank sheet, and put it there.");
  }

  /** @param {File} file */
  async #open(file) {
    try {
      const { href, width, height } = await shrunk(file);
      const { centre, scale, size } = this.#sheet.view();
      const perPixel = (0.96 * Math.min(size[0] / width, size[1] / height)) / scale;
      this.#set({ href, centre, size: [width * perPixel, height * perPixel] });
      chooseTool("scale");
    } catch {
      notify(`${file.name} is not a picture that this browser can show.`, { kind: "error" });
    }
  }

  /** @param {number} length between the two ends, of which the first becomes the origin */
  #rescale(length) {
    const [start, end] = this.#ends;
    if (!this.#picture || !(length > 1e-9 && length < 1e9)) {
      this.#length.setCustomValidity("Type a length above zero, such as 60 or 3.5.");
      this.#length.reportValidity();
      return;
    }
    this.#set(scaled(this.#picture, start, length / distance(start, end)));
    this.#length.value = "";
    this.fit();
    chooseTool("bar");
    this.#sheet.element.focus({ preventScroll: true });
  }

  /** @param {Picture | null} picture */
  #set(picture) {
    if (Boolean(picture) !== this.#image.hasAttribute("href")) this.#sheet.snapToGrid(!picture);
    if (picture) this.#image.setAttribute("href", picture.href);
    else this.#image.removeAttribute("href");
    if (this.#picture && !picture) chooseTool("select");
    this.#picture = picture;
    this.#ends = [];
    this.show();
    // With no room to store this one, a reload must not bring back the one before.
    if (!storeItem("sessionStorage", KEY, picture)) storeItem("sessionStorage", KEY, null);
  }
}

/** @type {(picture: Picture, origin: XY, factor: number) => Picture} */
const scaled = ({ href, centre, size }, origin, factor) => ({
  href,
  centre: [(centre[0] - origin[0]) * factor, (centre[1] - origin[1]) * factor],
  size: [size[0] * factor, size[1] * factor],
});
