"""A four-bar fit of five dimensions to twelve points in the built site, from the click on Fit.

python build.py run tests.benchmarks.fitting
"""

import statistics

import numpy as np

from tests.browser import harness
from tests.browser.design import coupler_point, give_targets, open_job

TARGET = 3  # seconds, once SciPy has loaded
WANTED = [(2.5, 8, 7, 6, 10), (2, 6, 6.5, 4, 60), (3.5, 9, 8, 7, -20)]
TIME_A_FIT = """async () => {
    const began = performance.now(), result = document.getElementById("design-result");
    document.getElementById("design-run").click();
    while (result.hidden) await new Promise(requestAnimationFrame);
    return (performance.now() - began) / 1000;
}"""


def seconds(page, points, timed):
    give_targets(page, points, timed)
    page.locator("#design-run").focus()
    page.wait_for_selector("#design-result", state="hidden")
    page.wait_for_timeout(500)  # for the new targets to be drawn
    return page.evaluate(TIME_A_FIT)


def main():
    problems, random = [], np.random.default_rng(0)
    with harness.serving(harness.built_site()) as url, harness.chromium() as browser:
        page = harness.new_context(browser, problems).new_page()
        page.goto(url)
        open_job(harness.wait_ready(page), "fit")
        page.get_by_role("checkbox", name="a₁ = 6 cm").uncheck()
        first = seconds(page, coupler_point(*WANTED[-1]), timed=True)
        print(f"The first fit, with loading SciPy: {first:.1f} s\n")
        print("| Targets | Median | Slowest | Target |\n" + "| --- " * 4 + "|")
        for timed in (True, False):
            for scatter in (0, 0.05):
                errors = scatter * random.normal(size=(len(WANTED), 24)).view(complex)
                paths = np.array([coupler_point(*each) for each in WANTED]) + errors
                times = [seconds(page, path, timed) for path in paths]
                kind = f"{'Scattered' if scatter else 'Exact'}, with{'' if timed else 'out'} inputs"
                median = statistics.median(times)
                print(f"| {kind} | {median:.2f} s | {max(times):.2f} s | {TARGET} s |", flush=True)
    assert not problems, problems


if __name__ == "__main__":
    main()
