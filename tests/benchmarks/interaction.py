"""Playback, redrawing, selecting and memory in the built site.

python build.py run tests.benchmarks.interaction [--edits N]
"""

import argparse
import statistics
import time

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.dashboard import box, open_example

# Counts the page's requests to Python, and lets a script wait for the picture that answers them.
PROBE = """
window.probe = { asked: 0, answered: 0, wake() {}, figures: null, plots: null };
const nextPaint = () =>
    new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
window.Worker = class extends Worker {
    constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) => {
            if (/^figures.(stills|cycles)/.test(data.kind)) probe.figures ??= nextPaint();
            if (data.type === "answered") probe.answered++, setTimeout(probe.wake);
        });
    }
    postMessage(message, ...rest) {
        if (message.type === "request") probe.asked++;
        super.postMessage(message, ...rest);
    }
};
// Bokeh may put off a plot until a later frame, so its own strokes tell when it is painted.
const { stroke } = CanvasRenderingContext2D.prototype;
let isStroking = false;
CanvasRenderingContext2D.prototype.stroke = function (...given) {
    if (!isStroking) {
        isStroking = true;
        const ended = (done) => () => ((isStroking = false), done(performance.now()));
        probe.plots = new Promise((done) => setTimeout(ended(done)));
    }
    return stroke.apply(this, given);
};
probe.painted = async () => {
    await new Promise((done) => setTimeout(done));
    while (probe.answered < probe.asked) await new Promise((done) => (probe.wake = done));
    await nextPaint();
};
"""
PLAY = """async (seconds) => {
    const asked = probe.asked, began = performance.now();
    let frames = 0;
    for (; performance.now() - began < 1000 * seconds; frames++) {
        await new Promise(requestAnimationFrame);
    }
    return [(1000 * frames) / (performance.now() - began), probe.asked - asked];
}"""
EDIT = """async (input, [values, rest]) => {
    const times = [];
    for (const value of values) {
        await probe.painted();
        // Edits are spread evenly over the time between two frames, as a user's are.
        await new Promise((done) => setTimeout(done, (times.length * 7) % 17));
        const began = performance.now();
        probe.figures = null;
        input.value = value;
        input.dispatchEvent(new Event("change"));
        await probe.painted();
        const [answered, figures] = [performance.now(), await probe.figures];
        await new Promise((done) => setTimeout(done, rest));
        times.push([figures - began, Math.max(answered, await probe.plots) - began]);
    }
    return times;
}"""
CLICK = """() => {
    probe.clicked = new Promise((done) => {
        const time = async () => {
            const began = performance.now();
            await probe.painted();
            done(performance.now() - began);
        };
        addEventListener("pointerup", time, { once: true, capture: true });
    });
}"""
PLACE = "(pin) => [pin.getScreenCTM().e, pin.getScreenCTM().f]"
CATCH_UP = """async () => {
    const began = performance.now();
    await probe.painted();
    return performance.now() - began;
}"""
WATCH_GROWTH = """() => {
    const { grow } = WebAssembly.Memory.prototype;
    self.grown = 0;
    WebAssembly.Memory.prototype.grow = function (pages) {
        self.grown += pages * 65536;
        return grow.call(this, pages);
    };
}"""
EDITED = {"four-bar": ("a₂", "50 and 100"), "coupled-quick-return": ("a₂", "250")}
REPEATS = 15


def nearby(page, label, count):
    value = float(box(page, label).input_value())
    return [f"{value * (0.95 + 0.1 * (index * 0.618 % 1)):.5g}" for index in range(count)]


def playback(page):
    for name in ("four-bar", "eight-link"):
        open_example(page, name, tab="motion", play=1).wait_for_timeout(1000)
        rate, calls = page.evaluate(PLAY, 3)
        print(f"Playback, {name}: {rate:.1f} frames/s (target 50), {calls} calls to Python")


def redrawing(page):
    for name, (label, target) in EDITED.items():
        for play, state in enumerate(("paused", "playing")):
            open_example(page, name, tab="motion", play=play)
            # It rests until the slower work that follows an edit is over.
            times = box(page, label).evaluate(EDIT, [nearby(page, label, REPEATS), 500])
            figures, everything = map(statistics.median, zip(*times, strict=True))
            print(
                f"Redraw, {name}, {state}: {figures:.0f} ms to the figures, "
                f"{everything:.0f} ms to everything (target {target})"
            )


def selecting(page):
    for name in EDITED:
        open_example(page, name).get_by_role("button", name="Draw", exact=True).click()
        pins, times = page.locator("#sheet [data-point]"), []
        expect(page.locator("#sheet-status")).to_contain_text("It moves")
        for index in range(REPEATS):
            pin = pins.nth(index % pins.count())
            point, at = pin.get_attribute("data-point"), pin.evaluate(PLACE)
            page.evaluate(CLICK)
            page.mouse.click(*at)
            times.append(page.evaluate("probe.clicked"))
            expect(box(page, "Name")).to_have_value(point)
        middle, worst = statistics.median(times), max(times)
        print(f"Form of a selected part, {name}: {middle:.0f} ms (target 150), worst {worst:.0f}")


def closures(page):
    open_example(page, "four-bar")
    began = time.perf_counter()
    open_example(page, "six-assemblies")
    seconds = time.perf_counter() - began
    print(f"From a link to the six closures of two coupled loops: {seconds:.2f} s (target 1)")


def backlog(page):
    open_example(page, "four-bar", tab="motion")
    handle = page.get_by_role("slider", name="a₂ slider")
    handle.hover()
    at = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(at["x"] - 30, at["y"], steps=100)
    wait = page.evaluate(CATCH_UP)
    page.mouse.up()
    print(f"From the end of a drag of 100 moves to its picture: {wait:.0f} ms")


def memory(page, edits):
    open_example(page, "four-bar", tab="motion")
    browser, (worker,) = page.context.new_cdp_session(page), page.workers
    worker.evaluate(WATCH_GROWTH)
    for done in range(edits // 4, edits + 1, edits // 4):
        box(page, "a₂").evaluate(EDIT, [nearby(page, "a₂", edits // 4), 0])
        browser.send("HeapProfiler.collectGarbage")
        heap = browser.send("Runtime.getHeapUsage")["usedSize"] / 1e6
        nodes = browser.send("Memory.getDOMCounters")["nodes"]
        grown = worker.evaluate("self.grown") / 1e6
        print(f"After {done} edits: page {heap:.1f} MB, {nodes} nodes, Python +{grown:.1f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=400, help="for the memory test; 0 skips it")
    edits, problems = parser.parse_args().edits, []
    with harness.serving(harness.built_site()) as url, harness.chromium() as browser:
        page = harness.new_context(browser, problems).new_page()
        page.add_init_script(PROBE)
        page.goto(url)
        harness.wait_ready(page)
        playback(page)
        redrawing(page)
        selecting(page)
        closures(page)
        backlog(page)
        if edits >= 4:
            memory(page, edits)
    print(*problems, sep="\n")
    return bool(problems)


if __name__ == "__main__":
    raise SystemExit(main())
