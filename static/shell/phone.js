// On a narrow screen, a view for changing dimensions with the mechanism and one result in sight.

import { focusedElement } from "../runtime/widgets.js";
import { button, byId, el, root } from "./dom.js";

const POLYGONS = {
  "velocity-polygon": "Velocity polygon",
  "acceleration-polygon": "Acceleration polygon",
};
const PLOTS = {
  motion: { position: "Position", velocity: "Velocity", acceleration: "Acceleration" },
  coefficients: { g: "Coefficient g", h: "Coefficient h" },
};

const result = el("select", { id: "watched-result", onchange: watch });
const toggle = button("Dimensions and input", () => adjust(!("adjusting" in root.dataset)), {
  id: "adjust",
  "aria-controls": "sidebar",
});

/** Each is worth the id of a tab's handle or of a polygon, and perhaps that of one plot. */
function options() {
  const handles = [...document.querySelectorAll("#tab-strip button:not([hidden])")];
  const plots = new Map(Object.entries(PLOTS).map(([tab, each]) => [`open-${tab}`, each]));
  const tabs = handles.flatMap(({ id, textContent }) => {
    const own = Object.entries(plots.get(id) ?? {});
    return own.length
      ? own.map(([plot, title]) => new Option(`${title} plot`, `${id} plot-${plot}`))
      : [new Option(textContent ?? "", id)];
  });
  return [...tabs, ...Object.entries(POLYGONS).map(([id, title]) => new Option(title, id))];
}

function watch() {
  const [id, plot] = result.value.split(" ");
  root.dataset.adjusting = id in POLYGONS ? "polygon" : plot ? "plot" : "tab";
  document.querySelector(".watched")?.classList.remove("watched");
  (plot ? byId(plot).closest(".card") : byId(id))?.classList.add("watched");
  if (!(id in POLYGONS) && byId(id).ariaSelected !== "true") byId(id).click();
}

/** @param {boolean} isOn */
function adjust(isOn) {
  toggle.textContent = isOn ? "Done" : "Dimensions and input";
  toggle.classList.toggle("primary", isOn);
  if (!isOn) return root.removeAttribute("data-adjusting");
  const [last, open] = [result.value, document.querySelector("#tab-strip [aria-selected=true]")];
  result.replaceChildren(...options());
  const ofOpenTab = [...result.options].filter(({ value }) => value.split(" ")[0] === open?.id);
  const keeps = last in POLYGONS || ofOpenTab.some(({ value }) => value === last);
  result.value = keeps ? last : (ofOpenTab[0] ?? result.options[0]).value;
  watch();
  fitAboveKeyboard();
}

/** A phone's keyboard covers the page without making it any shorter. */
function fitAboveKeyboard() {
  if (!("adjusting" in root.dataset) || !visualViewport || visualViewport.scale > 1) return;
  root.style.setProperty("--visible-height", `${visualViewport.height}px`);
  scrollTo(0, 0);
  if (byId("sidebar").contains(document.activeElement)) {
    focusedElement()?.scrollIntoView({ block: "nearest" });
  }
}

const chooser = el("label", { class: "field" }, "Watch", result);
byId("transport").after(el("div", { id: "adjust-bar", class: "bar" }, chooser, toggle));
visualViewport?.addEventListener("resize", fitAboveKeyboard);
matchMedia("(width < 900px)").addEventListener("change", () => adjust(false));
