// The manual, which the build rendered from docs/.

import { singleFileUrl } from "../runtime/hosting.js";
import { loadJson, openAsset } from "../runtime/parts.js";
import { openDialog } from "../shell/dialog.js";
import { button, el, press, whenClicked } from "../shell/dom.js";
import { notify } from "../shell/notices.js";

/** @typedef {{ name: string, title: string, html: string }} ManualPage */

function unavailable() {
  notify("Help could not be downloaded. Check the connection.", { kind: "error" });
}

/** @param {ManualPage[]} pages */
function showHelp(pages) {
  const article = el("article", { tabindex: 0, "aria-label": "Manual" });
  const contents = el("nav", { "aria-label": "Contents" });

  /** @param {string} name */
  function select(name) {
    press(contents.querySelectorAll("button"), name);
    article.scrollTop = 0;
  }

  /** @param {ManualPage} page */
  function show({ name, html }, heading = "") {
    article.innerHTML = html;
    select(name);
    for (const link of article.querySelectorAll("a")) follow(link, name);
    for (const block of article.querySelectorAll("pre")) block.tabIndex = 0;
    const headings = [...article.querySelectorAll("h2, h3")];
    headings.find(({ textContent }) => anchor(textContent) === heading)?.scrollIntoView();
  }

  /**
   * The address's fragment holds the user's work, so links within the manual must not touch it.
   * @param {HTMLAnchorElement} link
   * @param {string} here
   */
  function follow(link, here) {
    const [file, heading] = (link.getAttribute("href") ?? "").split("#");
    const page = pages.find(({ name }) => `${name}.md` === (file || `${here}.md`));
    if (page) {
      link.addEventListener("click", (event) => {
        event.preventDefault();
        show(page, heading);
      });
    } else if (/^https?:/.test(file)) Object.assign(link, { target: "_blank", rel: "noopener" });
    else link.replaceWith(...link.childNodes);
  }

  async function showLicences() {
    const text = await (await openAsset("licences.txt")).text();
    article.replaceChildren(el("h1", {}, "Licences"), el("pre", { class: "prose" }, text));
    select("licences");
  }

  const openLicences = () => showLicences().catch(unavailable);
  contents.append(
    ...pages.map((page) =>
      button(page.title, () => show(page), { class: "quiet", value: page.name }),
    ),
    button("Licences", openLicences, { class: "quiet", value: "licences" }),
    singleFileUrl ? el("a", { href: singleFileUrl, download: true }, "Download as one file") : "",
  );
  openDialog("Help", contents, article).id = "manual";
  show(pages[0]);
}

/** @param {string | null} heading */
function anchor(heading) {
  return (heading ?? "")
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .replaceAll(" ", "-");
}

whenClicked("help", () => loadJson("manual.json").then(showHelp, unavailable));
