"""A first visit to the built site, beside bare Pyodide with `import numpy`.

python build.py run tests.benchmarks.startup [--runs N]
"""

import argparse
import gzip
import shutil
import statistics
import tempfile
import threading
import time
from pathlib import Path

from app.site.distribution import official_hashes, webassembly_wheels
from app.site.server import Files
from app.site.tools import node_modules
from tests.browser import harness

LINK = "#example=whitworth&tab=values"
EMBED = "#example=stephenson-ii&embed=1&play=1"  # its loops are coupled, which imports the most
BARE_PAGE = """<!doctype html><link rel="icon" href="data:,"><script>
new Worker("bare.js", { type: "module" }).onmessage = () => {
    document.documentElement.dataset.state = "ready";
};
</script>"""
BARE_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: ["numpy"], packageBaseUrl: location.origin + "/" });
pyodide.runPython("import numpy");
postMessage("done");"""
# Notes when a pin first moves, when the figures and values can be seen, and when all is ready.
WATCH = """
window.times = {};
new MutationObserver(() => {
    if (document.documentElement.dataset.state === "ready") times.ready ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });
(function look(before) {
    const find = (selector) => document.querySelector(selector);
    const now = find("#mechanism [data-point=A]")?.getAttribute("transform");
    if (before && now !== before) times.moving ??= performance.now();
    const isDrawn = now && find("#acceleration-polygon [data-moves]") && find("#values .number");
    if (isDrawn && !find("#loading").checkVisibility()) times.figures ??= performance.now();
    if (!times.figures && !(times.ready && location.hash === "")) {
        requestAnimationFrame(() => look(now));
    }
})();
"""


class Line:
    """A connection that all downloads share. It notes each file, and when it was asked for."""

    def __init__(self, megabits=None):
        self.megabits, self.sent, self._lock = megabits, [], threading.Lock()
        self._free_at = 0
        line = self

        class Handler(Files):
            def copyfile(self, source, outputfile):
                line.carry(source.read(), outputfile, self.path)

        self.handler = Handler

    def carry(self, content, outputfile, path):
        self.sent.append((time.time(), content, path))
        step = 16_000 if self.megabits else len(content) + 1
        for start in range(0, len(content), step):
            piece = content[start : start + step]
            if self.megabits:
                with self._lock:
                    free_at = max(self._free_at, time.monotonic() - 0.01)
                    self._free_at = due = free_at + 8e-6 * len(piece) / self.megabits
                time.sleep(max(due - time.monotonic(), 0))
            outputfile.write(piece)

    def megabytes(self, until=float("inf")):
        """As a plain host sends them, and as one that compresses text does."""
        files = [(content, path) for asked, content, path in self.sent if asked < until]
        plain = sum(len(content) for content, _ in files)
        packed = sum(len(c if path.endswith(".bin") else gzip.compress(c)) for c, path in files)
        return f"{plain / 1e6:.2f} MB, or {packed / 1e6:.2f} MB from a host that compresses"


def write_bare_site(folder):
    shutil.copytree(node_modules() / "pyodide", folder, dirs_exist_ok=True)
    for wheel in webassembly_wheels(official_hashes(), harness.SOURCES):
        shutil.copy(wheel, folder)
    (folder / "index.html").write_text(BARE_PAGE)
    (folder / "bare.js").write_text(BARE_WORKER)


def visit(browser, url, until=None, **options):
    """Its times in seconds. The profile is fresh, so that nothing is cached."""
    problems = []
    with harness.new_context(browser, problems, **options) as context:
        page = context.new_page()
        page.add_init_script(WATCH)
        page.goto(url)
        harness.wait_ready(page)
        if until:
            until(page)
        times = page.evaluate("({ ...times, origin: performance.timeOrigin })")
    assert not problems, problems
    return {name: milliseconds / 1000 for name, milliseconds in times.items()}


def timings(browser, site, count):
    with tempfile.TemporaryDirectory() as folder:
        write_bare_site(Path(folder))
        with harness.serving(Path(folder)) as bare_url, harness.serving(site) as url:
            runs = [(visit(browser, bare_url), visit(browser, url + LINK)) for _ in range(count)]
            plain = visit(browser, url)
    single = visit(browser, (site / "linkage-lab.html").as_uri() + LINK)
    print(f"Bare Pyodide with NumPy: {statistics.median(bare['ready'] for bare, _ in runs):.1f} s")
    for title, name, target in [
        ("A link's figures and values", "figures", 0.65),
        ("Ready", "ready", 1.5),
    ]:
        seconds = statistics.median(ours[name] for _, ours in runs)
        ratio = statistics.median(ours[name] / bare["ready"] for bare, ours in runs)
        print(f"{title}: {seconds:.1f} s, {ratio:.2f} times that (target {target})")
    moving, share = plain["moving"], plain["moving"] / plain["ready"]
    print(f"First moving picture: {moving:.2f} s, {share:.2f} of the time to ready (target 0.25)")
    print(
        f"The single file: figures after {single['figures']:.1f} s, ready {single['ready']:.1f} s"
    )


def slow_lines(browser, site):
    """One visit each, since the line and not the machine sets the time."""
    for megabits in (20, 5):
        line = Line(megabits)
        with harness.serving(site, handler=line.handler) as url:
            times = visit(browser, url + LINK)
        figures, ready = times["figures"], times["ready"]
        print(f"At {megabits} Mbit/s: figures after {figures:.1f} s, ready after {ready:.1f} s")
    print(f"Before the figures (target 7.5): {line.megabytes(times['origin'] + figures)}")
    print(f"Before ready (target 13): {line.megabytes()}")


def downloads(browser, site):
    def store_all(page):
        page.wait_for_selector("html[data-offline=partly]")
        print(f"A first visit, stored without SciPy: {line.megabytes()}")
        page.click("#offline")
        page.get_by_role("button", name="Store SciPy too").click()
        page.wait_for_selector("html[data-offline=stored]")

    line = Line()
    with harness.serving(site, handler=line.handler) as url:
        visit(browser, url + EMBED, lambda page: page.wait_for_timeout(2000))
        print(f"All that an embed fetches (target 8.5): {line.megabytes()}")
        line.sent.clear()
        visit(browser, url, store_all, service_workers="allow")
        print(f"The whole first visit: {line.megabytes()}")
    print(f"The single file: {(site / 'linkage-lab.html').stat().st_size / 1e6:.1f} MB (target 25)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="of which the median counts")
    runs, site = parser.parse_args().runs, harness.built_site()
    with harness.chromium() as browser:
        timings(browser, site, runs)
        slow_lines(browser, site)
        downloads(browser, site)


if __name__ == "__main__":
    main()
