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

times = {}
for name in ("loaded-shaper", "watt-i", "stephenson-ii"):
    bars = with_uniform_bars(description_of(kinematics.example(name)))
    mechanism = kinematics.Mechanism(replace(bars, gravity=9.81))
    times[name] = statistics.median(milliseconds(mechanism) for _ in range(15))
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
    print("| Six-bar | In the browser | Natively | Target |\n" + "| --- " * 4 + "|")
    for name, own in native["times"].items():
        print(f"| {name} | {in_browser[name]:.0f} ms | {own:.0f} ms | {TARGET} ms |")


if __name__ == "__main__":
    main()
