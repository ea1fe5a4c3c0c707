// Where there are several loops, a polygon's title is a list that shows one of them alone.

import { python } from "../shell/app.js";
import { el } from "../shell/dom.js";
import { onSetting, setSetting, setting } from "../shell/settings.js";
import { figures } from "./figure.js";
import { POLYGONS } from "./steps.js";

/** In pixels. A narrower bar has no room for the word "polygon". */
const ROOMY = 280;

for (const { title, heading, bar } of POLYGONS.map((name) => figures[name])) {
  const select = el("select", {
    class: "loop",
    hidden: true,
    "aria-label": `Loops shown in the ${title.toLowerCase()} polygon`,
    onchange: () => setSetting("loop", select.value),
  });
  const show = () => {
    select.value = setting("loop");
    select.value ||= "0";
    select[0]?.replaceChildren(bar.clientWidth < ROOMY ? title : `${title} polygon`);
  };
  heading.append(el("span", {}, " polygon"));
  heading.after(select);
  onSetting("loop", show);
  new ResizeObserver(show).observe(bar);
  python.on("figures.links", (/** @type {{ loops: string[] }} */ { loops }) => {
    const names = [title, ...loops.map((loop) => `${title}, ${loop}`)];
    select.replaceChildren(...names.map((name, index) => new Option(name, String(index))));
    select.hidden = loops.length < 2;
    show();
  });
}
