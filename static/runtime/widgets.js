// The page's copy of the Bokeh document, and the views of its roots.

import { once } from "./common.js";
import { runPart } from "./parts.js";

/** @import { Bytes } from "./common.js" */

export const loadBokeh = once(async () => {
  await runPart("bokeh");
  const { Bokeh } = /** @type {any} */ (globalThis);
  Bokeh.set_log_level("warn");
  // Panel names its style sheets by their address on its CDN. The build has put them in the part.
  const { InlineStyleSheet } = Bokeh.require("core/dom");
  Bokeh.require("models/dom/stylesheets").ImportedStyleSheet.prototype.underlying = function () {
    const css = Bokeh.panelStyles[this.url.replace(/^.*?\/dist\/|\?.*$/g, "")];
    if (css === undefined) console.error(`The style sheet ${this.url} is not in the build.`);
    return new InlineStyleSheet(css ?? "");
  };
  // Bokeh asks the style sheets about every stroke and label, which doubles a repaint. Ours set
  // no strokes, and our fonts are in pixels.
  const { PlotView } = Bokeh.require("models/plots/plot_canvas");
  Object.defineProperty(PlotView.prototype, "base_font_size", { value: null });
  Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => "";
  mendControls(Bokeh);
  return Bokeh;
});

/** @param {any} Bokeh */
function mendControls(Bokeh) {
  // A control is built afresh for a new label or unit, which drops the focus.
  const control = Bokeh.require("models/widgets/control").ControlView.prototype;
  const { rerender } = control;
  control.rerender = function () {
    const hadFocus = this.shadow_el.activeElement;
    rerender.call(this);
    if (!hadFocus) return;
    const [element] = this.controls();
    element.focus();
    if (element.type === "text") element.select();
  };
  // A slider's handle has no name for a screen reader.
  const slider = Bokeh.require("models/widgets/sliders/abstract_slider").AbstractSliderView;
  const updateTitle = slider.prototype._update_title;
  slider.prototype._update_title = function () {
    updateTitle.call(this);
    this.slider_el.querySelector("[role=slider]").ariaLabel = `${this.model.title} slider`;
  };
}

/** Even inside a widget. */
export function focusedElement() {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

export class Widgets {
  /** @type {Map<string, any>} The view in each element. */
  #mounted = new Map();
  #patching = false;
  #closed = false;
  #Bokeh;
  #document;
  #views;

  /**
   * @param {any} Bokeh
   * @param {string} json the document, still without roots
   * @param {(event: any) => void} onChange told of each change that Python should hear of
   */
  constructor(Bokeh, json, onChange) {
    this.#Bokeh = Bokeh;
    this.#document = Bokeh.require("document").Document.from_json(JSON.parse(json));
    this.#views = new (Bokeh.require("core/view_manager").ViewManager)([], Bokeh.index);
    this.#document.views_manager = this.#views;
    this.#document.on_change((/** @type {any} */ event) => {
      if (event.sync !== false && !this.#patching && !this.#closed) onChange(event);
    });
  }

  /**
   * Changes made on the page, as a patch for Python.
   * @param {import("./outbox.js").Item[]} items
   */
  serialize(items) {
    const { events } = this.#document.create_json_patch(items.map(({ change }) => change));
    return JSON.stringify(items.map(({ label }, index) => [events[index], label]));
  }

  /**
   * Apply a patch from Python.
   * @param {string} json
   * @param {Record<string, Bytes>} buffers
   * @param {(id: string, attribute: string) => boolean} isStale true where the user has moved on
   */
  apply(json, buffers, isStale) {
    /** @type {any[]} */
    const all = JSON.parse(json);
    // A box with a new label is for another quantity, which half-typed text was not meant for.
    const reused = new Set(all.filter(({ attr }) => attr === "title").map(({ model }) => model.id));
    const events = all.filter(({ kind, model, attr }) => {
      if (kind !== "ModelChanged") return true;
      if (isStale(model.id, attr)) return false;
      return reused.has(model.id) || !this.#isHalfTyped(model.id, attr);
    });
    const box = focusedElement();
    const text = box instanceof HTMLInputElement && box.value;
    const byId = new Map(Object.entries(buffers).map(([id, bytes]) => [id, bytes.buffer]));
    this.#patching = true;
    try {
      this.#document.apply_json_patch({ events }, byId);
    } finally {
      this.#patching = false;
      // Python made these models, so a later patch can refer to them without describing them.
      this.#document._new_models.clear();
    }
    // Whoever has just tabbed into the box means to type over it.
    if (box instanceof HTMLInputElement && box.value !== text) box.select();
  }

  /**
   * @param {string} id
   * @param {string} attribute
   */
  #isHalfTyped(id, attribute) {
    const box = ["value", "value_input"].includes(attribute) && this.#document.get_model_by_id(id);
    if (box?.value_input === undefined || box.value_input === box.value) return false;
    return Boolean(this.#views.find_one(box)?.shadow_el.activeElement);
  }

  /**
   * Render a root in an element, in place of what was there.
   * @param {string} elementId
   * @param {string} rootId
   */
  async mount(elementId, rootId) {
    const element = document.getElementById(elementId);
    if (!element) throw new Error(`The page has no element #${elementId} to mount in.`);
    const view = await this.#views.build_view(this.#document.get_model_by_id(rootId));
    if (this.#closed) return view.remove();
    this.#mounted.get(elementId)?.remove();
    this.#mounted.set(elementId, view);
    element.replaceChildren();
    view.build(element);
    this.#Bokeh.index.add(view);
    await view.ready;
  }

  /** @param {string} name */
  model(name) {
    // A replaced model lingers in the document for a while, and the newest is the one meant.
    return [...this.#document.all_models].findLast((model) => model.name === name) ?? null;
  }

  /** @param {string} name */
  view(name) {
    const model = this.model(name);
    return model && this.#views.find_one(model);
  }

  close() {
    this.#closed = true;
    for (const view of this.#mounted.values()) view.remove();
    const { documents } = this.#Bokeh;
    documents.splice(documents.indexOf(this.#document), 1);
  }
}
