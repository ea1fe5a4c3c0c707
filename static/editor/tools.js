// The tools: what each asks for, and the picks made with it so far.

import { python } from "../shell/app.js";
import { el, svg } from "../shell/dom.js";
import { distance } from "./paper.js";

/** @import { Pick } from "./paper.js" */

/**
 * @typedef {object} Step one pick
 * @property {string} prompt
 * @property {"point" | "link"} [needs] what must be there
 * @property {boolean} [bodies] whether the inside of a plate or block counts as its link
 * @property {boolean} [isDirection]
 * @property {boolean} [isFree] whether it ignores the drawing and the grid
 *
 * @typedef {{ label: string, key: string, icon: string, steps: Step[] }} Tool
 */

/** @type {(x: number, y: number) => string} */
const ring = (x, y) => `M${x - 2.2} ${y}a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0-4.4 0`;

/** @type {Record<string, Tool>} */
const TOOLS = {
  select: {
    label: "Select",
    key: "v",
    icon: "M6 3v16l4-4 3 6 2.5-1.2-3-5.8H18z",
    steps: [{ prompt: "Drag a joint to reshape. Pick a part to type its numbers.", bodies: true }],
  },
  bar: {
    label: "Bar",
    key: "b",
    icon: `M6.6 17.4 17.4 6.6${ring(5, 19)}${ring(19, 5)}`,
    steps: [
      { prompt: "Drag from one end of the bar to the other, or pick each end." },
      { prompt: "Pick the other end. On a joint or a link, it is pinned there." },
    ],
  },
  pivot: {
    label: "Pivot",
    key: "f",
    icon: `M10.8 9 7 17m6.2-8L17 17M4 17h16M7 17l-2 4m7-4-2 4m7-4-2 4${ring(12, 7)}`,
    steps: [{ prompt: "Pick a place for a fixed pivot, or a joint to fix to the frame." }],
  },
  plate: {
    label: "Plate",
    key: "t",
    icon: `M6.2 19h11.6M5 17l5.2-10M18.8 17 12.3 7${ring(4, 19)}${ring(20, 19)}${ring(11, 5)}`,
    steps: [
      { prompt: "Pick the first of the plate’s three corners." },
      { prompt: "Pick the second corner." },
      { prompt: "Pick the third corner." },
    ],
  },
  slider: {
    label: "Slider",
    key: "s",
    icon: `M6 6h12v10H6zM2 18h20M6 18l-2 3m8-3-2 3m8-3-2 3${ring(12, 11)}`,
    steps: [
      { prompt: "Pick the joint that the block is pinned to, or a pivot that should slide." },
      {
        prompt: "Pick the link that it slides on, or point along a fixed guide.",
        bodies: true,
        isDirection: true,
      },
    ],
  },
  point: {
    label: "Point",
    key: "c",
    icon: `M2 19h20M8 19l3-10m5 10-3-10${ring(12, 7)}`,
    steps: [
      { prompt: "Pick the link that carries the coupler point.", needs: "link", bodies: true },
      { prompt: "Pick where the point is." },
    ],
  },
  pin: {
    label: "Pin",
    key: "p",
    icon: `M2 20l8.3-9.3M22 20l-8.3-9.3${ring(12, 9)}`,
    steps: [
      {
        prompt: "Pick a point to pin. Its links swing over, and keep their lengths.",
        needs: "point",
      },
      { prompt: "Pick the point or link to pin it to.", needs: "link", bodies: true },
    ],
  },
  driver: {
    label: "Driver",
    key: "d",
    icon: `M20 12a8 8 0 1 1-3-6.2M17 2v4h-4${ring(12, 12)}`,
    steps: [{ prompt: "Pick the link or the slider that drives.", needs: "link", bodies: true }],
  },
  // It belongs to a picture that is being traced, and has no place among the others.
  scale: {
    label: "",
    key: "",
    icon: "",
    steps: [
      { prompt: "Pick one end of a length that you know. It becomes the origin.", isFree: true },
      { prompt: "Pick its other end.", isFree: true },
    ],
  },
};

export const changes = new EventTarget();
export const current = { tool: "select", picks: /** @type {Pick[]} */ ([]) };

export const nextStep = () => TOOLS[current.tool].steps[current.picks.length];
export const hasSeveralSteps = () => TOOLS[current.tool].steps.length > 1;

/** @param {string} key */
export const toolWithKey = (key) => Object.keys(TOOLS).find((name) => TOOLS[name].key === key);

export const toolbar = el(
  "div",
  { id: "tools", role: "group", "aria-label": "Drawing tools" },
  ...Object.entries(TOOLS)
    .filter(([, { label }]) => label)
    .map(([name, { label, key, icon }]) =>
      el(
        "button",
        {
          type: "button",
          class: "quiet",
          value: name,
          title: `${label} (${key.toUpperCase()})`,
          "aria-keyshortcuts": key.toUpperCase(),
          onclick: () => {
            chooseTool(name);
            document.getElementById("sheet")?.focus({ preventScroll: true });
          },
        },
        svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: icon })),
        label,
      ),
    ),
);

/** @param {string} tool */
export function chooseTool(tool) {
  Object.assign(current, { tool, picks: [] });
  for (const button of toolbar.querySelectorAll("button")) {
    button.ariaPressed = String(button.value === tool);
  }
  changes.dispatchEvent(new Event("change"));
}

/**
 * Give the tool one more pick. With the last, Python makes the part.
 * @param {Pick} pick
 */
export function addPick(pick) {
  const { tool, picks } = current;
  const { needs } = nextStep();
  const isRepeated = tool !== "point" && picks.some(({ at }) => distance(at, pick.at) === 0);
  if (isRepeated || (needs && !pick.point && !pick[needs])) return;
  picks.push(pick);
  if (picks.length === TOOLS[tool].steps.length) {
    current.picks = [];
    if (tool === "select") python.send("editor.select", pick);
    else if (tool === "scale")
      changes.dispatchEvent(new CustomEvent("measure", { detail: picks.map(({ at }) => at) }));
    else python.send("editor.use", { tool, picks });
  }
  changes.dispatchEvent(new Event("change"));
}
