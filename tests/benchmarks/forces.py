"""Every force of a six-bar at 360 positions, in Pyodide in Chromium and natively.

python build.py run tests.benchmarks.forces
"""

import json
import shutil
import tempfile
from pathlib import Path

from app.site.tools import PROJECT
from tests.benchmarks.startup import write_bare_site
from tests.browser import harness

TARGET = 100  # ms, in the browser
TIMING = """
import json, statistics, time
from dataclasses import replace
import kinematics
from kinematics.forces.bars import with_uniform_bars
from kinematics.mechanism import description_of

def milliseconds(mechanism):
    began = time.perf_counter()
    found = kinematics.forces.cycle(mechanism)
    found.effort, found.power, found.shaking_force, found.shaking_moment, found.equivalent_inertia
    for joint, links in found.joints.items():
        for link in links:
            found.on(link, joint), found.couple(link, joint)
    return 1000 * (time.perf_counter() - began)

def heavy(name):
    bars = with_uniform_bars(description_of(kinematics.example(name)))
    return kinematics.Mechanism(replace(bars, gravity=9.81))

mechanisms = {name: heavy(name) for name in ("watt-i", "loaded-shaper", "stephenson-ii")}
rounds = [[*map(milliseconds, mechanisms.values())] for _ in range(21)]
times = {
    name: (own[0], statistics.median(own)) for name, own in zip(mechanisms, zip(*rounds))
}
json.dumps(times)
"""
IN_PYODIDE = """async (script) => {
    const { loadPyodide } = await import("./pyodide.mjs");
    const pyodide = await loadPyodide({ packages: ["numpy"], packageBaseUrl: `${origin}/` });
    pyodide.unpackArchive(await (await fetch("package.zip")).arrayBuffer(), "zip");
    return pyodide.runPython(script);
}"""


def main():
    with tempfile.TemporaryDirectory() as name, harness.chromium() as browser:
        write_bare_site(folder := Path(name))
        (folder / "index.html").write_text("<!doctype html>")
        shutil.make_archive(folder / "package", "zip", PROJECT, "kinematics")
        with harness.serving(folder) as url:
            page = browser.new_page()
            page.goto(url)
            in_browser = json.loads(page.evaluate(IN_PYODIDE, TIMING))
    exec(TIMING, native := {})
    print("| Six-bar | First in the browser | Median | Natively | Target |\n" + "| --- " * 5 + "|")
    for name, (_, own) in native["times"].items():
        cells = (f"{time:.0f} ms" for time in (*in_browser[name], own, TARGET))
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
