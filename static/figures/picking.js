// A tab may take the clicks on the mechanism as points, until Escape is pressed or the tab is left.

import { python } from "../shell/app.js";
import { byId } from "../shell/dom.js";
import { player } from "../shell/player.js";
import { onSetting } from "../shell/settings.js";
import { figures } from "./figure.js";
import "./panes.js";

const { element: pane, stage } = figures.mechanism;

/** @type {{ kind: string, isSingle: boolean, set: (isOn: boolean) => void } | undefined} */
let current;

export const isPicking = () => Boolean(current);

/**
 * A function that turns picking on or off, or with no argument to the other of the two.
 * @param {string} kind of the message that takes each point to Python
 * @param {(isOn: boolean) => unknown} onChange
 * @param {boolean} [isSingle] whether one point ends it
 */
export function pickingSwitch(kind, onChange, isSingle = false) {
  return function set(isOn = current?.kind !== kind) {
    if (isOn === (current?.kind === kind)) return;
    current = isOn ? { kind, isSingle, set } : undefined;
    pane.classList.toggle("picking", isOn);
    onChange(isOn);
    if (isOn) byId("mechanism").scrollIntoView({ block: "nearest" });
  };
}

pane.addEventListener("click", (event) => {
  if (!current) return;
  const point = stage.toWorld(event);
  python.send(current.kind, { point, pixel: stage.pixel, input: player.input });
  if (current.isSingle) current.set(false);
});
onSetting("tab", () => current?.set(false));
addEventListener("keydown", ({ key }) => key === "Escape" && current?.set(false));
