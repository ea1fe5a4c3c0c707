// Starts Python, shows how that goes, and starts it again if it dies or must be stopped.

import { forbidden } from "../runtime/common.js";
import { Python } from "../runtime/python.js";
import { byId, root, whenClicked } from "./dom.js";
import { notify } from "./notices.js";
import { opening, present } from "./opening.js";
import { player } from "./player.js";

/** How long Python may work before the page offers to stop it, in milliseconds. */
const PATIENCE = 3000;
/** A worker that dies again this soon would only go on dying. */
const RELAPSE = 10_000;

const asked = opening();
let restarted = -Infinity;
let impatience = 0;
/** @type {HTMLElement | undefined} */
let offerToStop;

/** Whether neither a link nor saved work asks for a mechanism. */
export const opensWithDefault = asked === null;

/** @type {import("../runtime/python.js").Listeners} */
const listeners = {
  onProgress(fraction, text) {
    byId("progress").setAttribute("value", String(fraction));
    byId("progress-text").textContent = `${text}…`;
  },
  onFailure(message) {
    if (root.dataset.state === "ready" && performance.now() - restarted > RELAPSE) {
      restart("Python stopped, and has been started again. Your work is intact.");
    } else {
      byId("failure-text").textContent = message;
      root.dataset.state = "error";
    }
  },
  onError(message) {
    notify(`That did not work, through a fault in Linkage Lab (${message}).`, { kind: "error" });
  },
  onBusy(busy) {
    player.isSparing = busy;
    clearTimeout(impatience);
    offerToStop?.remove();
    if (busy && !root.dataset.stage) impatience = setTimeout(offerStop, PATIENCE);
  },
};

/** A restart replaces it, so nobody keeps a copy. */
export let python = new Python(asked, listeners);

/** Resolves once Python has answered all that was sent, or has failed and said why. */
export function caughtUp() {
  return python.idle().catch(() => {});
}

/** The same for what needs no widgets, and so may be answered before the page is ready. */
export function answered() {
  return python.answered().catch(() => {});
}

function offerStop() {
  const onClick = () => restart("Stopped. Your work is as it was before that step.");
  offerToStop = notify("This is taking a while.", { action: { label: "Stop", onClick } });
}

/** @param {string} news what to say once it runs again */
async function restart(news) {
  root.dataset.state = "loading";
  const ended = python;
  python = new Python({ saved: present.work?.fragment }, listeners);
  ended.giveWayTo(python);
  if (await becomeReady()) notify(news);
  restarted = performance.now();
}

async function becomeReady() {
  try {
    await python.answered(); // The figures are drawn once Python has heard how large their panes are.
    root.dataset.stage = "figures";
    await python.idle();
  } catch {
    return false; // `onFailure` has said why.
  } finally {
    delete root.dataset.stage;
  }
  player.isSparing = false;
  root.dataset.state = "ready";
  return true;
}

python.on("notice", ({ text, kind }) => notify(text, { kind }));
// The app runs without these, but its controls look broken and its pictures cannot be exported.
document.addEventListener("securitypolicyviolation", (event) => {
  const [directive] = /^(style|img)-src/.exec(event.effectiveDirective) ?? [];
  const isOurs = ["inline", "data", "blob"].includes(event.blockedURI);
  if (!directive || !isOurs || event.disposition !== "enforce") return;
  const what = directive === "style-src" ? "inline styles" : "pictures made in the page";
  notify(forbidden(`${what} (${directive})`), { kind: "error" });
});
byId("unstarted").remove();
whenClicked("retry", () => location.reload());
becomeReady();
