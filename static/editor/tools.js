// The tool in hand, and the picks made with it so far.

import { python } from "../shell/app.js";
import { button, el, press, svg } from "../shell/dom.js";
import { distance } from "./paper.js";
import { TOOLS } from "./toolkit.js";

/** @import { Pick } from "./paper.js" */

export const changes = new EventTarget();
export const current = { tool: "select", picks: /** @type {Pick[]} */ ([]) };

export const nextStep = () => TOOLS[current.tool].steps[current.picks.length];
export const hasSeveralSteps = () => TOOLS[current.tool].steps.length > 1;

/** @param {string} tool */
const familyOf = (tool) => TOOLS[tool].family ?? tool;
/** @param {string} tool */
const kindsOf = (tool) => Object.keys(TOOLS).filter((name) => familyOf(name) === familyOf(tool));

/**
 * @param {string} key
 * @param {boolean} isNext whether it is the kind after the one in hand
 */
export function toolWithKey(key, isNext) {
  const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === key);
  if (!tool || !isNext) return tool;
  const family = kindsOf(tool);
  return family[(Math.max(0, family.indexOf(current.tool)) + 1) % family.length];
}

/** @param {string} tool */
function take(tool) {
  chooseTool(tool);
  document.getElementById("sheet")?.focus({ preventScroll: true });
}

/** The kinds of the tool in hand, if it has several. */
export const kinds = el(
  "div",
  { id: "tool-kinds", role: "group", "aria-label": "Kinds of this tool", hidden: true },
  ...Object.entries(TOOLS).flatMap(([name, { kind }]) =>
    kind ? [button(kind, () => take(name), { value: name })] : [],
  ),
);

export const toolbar = el(
  "div",
  { id: "tools", role: "group", "aria-label": "Drawing tools" },
  ...Object.entries(TOOLS)
    .filter(([, { label }]) => label)
    .map(([name, { label = "", key = "", icon }]) => {
      const sign = svg(
        "svg",
        { viewBox: "0 0 24 24", "aria-hidden": "true" },
        svg("path", { d: icon }),
      );
      return button([sign, label], () => take(name), {
        class: "quiet",
        value: name,
        title: `${label} (${key.toUpperCase()})`,
        "aria-keyshortcuts": key.toUpperCase(),
      });
    }),
);

/** @param {string} tool */
export function chooseTool(tool) {
  Object.assign(current, { tool, picks: [] });
  const choices = kinds.querySelectorAll("button");
  press(toolbar.querySelectorAll("button"), familyOf(tool));
  press(choices, tool);
  for (const choice of choices) choice.hidden = familyOf(choice.value) !== familyOf(tool);
  kinds.hidden = !TOOLS[tool].kind;
  changes.dispatchEvent(new Event("change"));
}

/**
 * Give the tool one more pick. With the last, Python makes the part.
 * @param {Pick} pick
 */
export function addPick(pick) {
  const { tool, picks } = current;
  const { needs, mayRepeat } = nextStep();
  const isRepeated = !mayRepeat && picks.some(({ at }) => distance(at, pick.at) === 0);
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
