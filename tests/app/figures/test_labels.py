"""Measures how labels cover each other over the library. Run it as a module for the counts."""

import re
from collections import Counter
from functools import cache

import numpy as np

from app.figures.drawing import Look
from app.figures.frames import frames
from app.figures.panes import scene_of
from app.figures.text import Text
from kinematics import example
from kinematics.library import NAMES

# The panes of a 1366 × 768 screen.
SIZES = {"mechanism": (440, 330), "velocity": (314, 330), "acceleration": (314, 330)}
PAUSED = (20, 110, 200, 290)
PLAYED = slice(None, None, 5)


def extent(markup):
    """Of a label, from its base and its scripts."""
    base, *scripts = re.findall(r'<text [^>]*?y="([^"]*)"[^>]*>([^<]*)<', markup)
    low = "".join(words for y, words in scripts if float(y) > float(base[0]))
    high = "".join(words for y, words in scripts if float(y) < float(base[0]))
    return Text(base[1], low, high).extent


def tally(scene, shown=slice(None)):
    """Over some frames: the labels on show, and those of them that another label cuts into."""
    starts = np.cumsum([0, *(shape.form.count("#") for shape in scene.shapes)])
    rows = [k for k, shape in enumerate(scene.shapes) if "data-label" in shape.style]
    centres = scene.points[starts[rows]][:, shown]
    halves = np.array([extent(scene.shapes[k].content) / 2 for k in rows])
    apart, reach = centres[:, None] - centres, (halves[:, None] + halves)[..., None]
    cuts = (abs(apart.real) < reach.real - 1) & (abs(apart.imag) < reach.imag - 1)
    cuts[np.diag_indices(len(rows))] = False
    return Counter(shown=int(np.isfinite(centres).sum()), covered=int(cuts.any(axis=1).sum()))


@cache
def counts(state):
    total = Counter()
    for mechanism in map(example, NAMES):
        cycle = frames(mechanism)
        paused = (mechanism.solve(cycle.input[frame]) for frame in PAUSED)
        for motion in paused if state == "paused" else [cycle]:
            for pane, size in SIZES.items():
                total.update(tally(scene_of(pane, mechanism, motion, size, Look()), PLAYED))
    return total


if __name__ == "__main__":
    for state in ("paused", "playing"):
        print(state, dict(counts(state)))
