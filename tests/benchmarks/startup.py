"""A first visit to the built site, beside bare Pyodide with `import numpy`."""

import gzip
import shutil
import statistics
import tempfile
from pathlib import Path

from app.site.distribution import official_hashes, webassembly_wheels
from app.site.tools import node_modules
from tests.browser import harness

RUNS = 7
BARE_PAGE = """<!doctype html><link rel="icon" href="data:,"><script>
new Worker("bare.js", { type: "module" }).onmessage = () => {
    document.documentElement.dataset.state = "ready";
};
</script>"""
BARE_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: ["numpy"], packageBaseUrl: location.origin + "/" });
pyodide.runPython("import numpy");
postMessage("done");"""
# Notes when a pin of the drawing has first moved, and when the page says that it is ready.
WATCH = """
window.times = {};
new MutationObserver(() => {
    if (document.documentElement.dataset.state === "ready") times.ready ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });
(function look(before) {
    const now = document.querySelector("#mechanism [data-point=A]")?.getAttribute("transform");
    if (before && now !== before) times.moving = performance.now();
    else if (!times.ready) requestAnimationFrame(() => look(now));
})();
"""
FETCHED = """performance.getEntriesByType("resource")
    .filter(({ name, startTime }) => name.startsWith("http") && startTime < times.ready)
    .map(({ name }) => new URL(name).pathname.slice(1))"""


def write_bare_site(folder):
    shutil.copytree(node_modules() / "pyodide", folder, dirs_exist_ok=True)
    for wheel in webassembly_wheels(official_hashes(), harness.SOURCES):
        shutil.copy(wheel, folder)
    (folder / "index.html").write_text(BARE_PAGE)
    (folder / "bare.js").write_text(BARE_WORKER)


def visit(browser, url, problems):
    """In a fresh profile, so that nothing is cached."""
    with harness.new_context(browser, problems) as context:
        page = context.new_page()
        page.add_init_script(WATCH)
        page.goto(url)
        harness.wait_ready(page)
        return page.evaluate("times") | {"files": page.evaluate(FETCHED)}


def main():
    site, problems = harness.built_site(), []
    with tempfile.TemporaryDirectory() as bare, harness.chromium() as browser:
        write_bare_site(Path(bare))
        with harness.serving(Path(bare)) as bare_url, harness.serving(site) as url:
            urls = (bare_url, url, (site / "linkage-lab.html").as_uri())
            runs = [[visit(browser, each, problems) for each in urls] for _ in range(RUNS)]
    assert not problems, problems
    bare, ready, file = (statistics.median(run[k]["ready"] for run in runs) for k in range(3))
    moving = statistics.median(run[1]["moving"] for run in runs)
    size = len(gzip.compress((site / "index.html").read_bytes()))
    size += sum((site / name).stat().st_size for name in runs[0][1]["files"])
    print(f"Bare Pyodide with NumPy: {bare:.0f} ms")
    print(f"Ready: {ready:.0f} ms, {ready / bare:.2f} times bare Pyodide (target 1.5)")
    print(f"First moving picture: {moving:.0f} ms, {moving / ready:.2f} of that (target 0.25)")
    print(f"Download before ready: {size / 1e6:.1f} MB gzipped (target 13)")
    print(f"The single file, from disk: {file:.0f} ms, {file / bare:.2f} times bare Pyodide")


if __name__ == "__main__":
    main()
