"""Measures how labels cover each other over the library. Run it as a module for the counts."""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest

from app.figures.frames import frames
from app.figures.look import Look
from app.figures.panes import scene_of
from app.figures.text import Text
from kinematics import example
from kinematics.library import NAMES

# The panes of a 1366 × 768 screen.
SIZES = {"mechanism": (440, 330), "velocity": (314, 330), "acceleration": (314, 330)}
PAUSED = (20, 110, 200, 290)
PLAYED = slice(None, None, 7)


def extent(markup):
    """Of a label, from its base and its scripts."""
    base, *scripts = re.findall(r'<text [^>]*?y="([^"]*)"[^>]*>([^<]*)<', markup)
    low = "".join(words for y, words in scripts if float(y) > float(base[0]))
    high = "".join(words for y, words in scripts if float(y) < float(base[0]))
    return Text(base[1], low, high).extent


def within(offsets, reach):
    return (abs(offsets.real) < reach.real) & (abs(offsets.imag) < reach.imag)


def tally(scene, shown):
    """Over some frames: the labels on show, and those on a label, a point or a vector."""
    starts = np.cumsum([0, *(shape.form.count("#") for shape in scene.shapes)])[:-1]
    points, shapes = scene.points[:, shown], list(zip(starts, scene.shapes, strict=True))
    labels = [(k, extent(shape.content) / 2) for k, shape in shapes if "data-label" in shape.style]
    centres = points[[k for k, _ in labels]][:, None]
    halves = np.array([half for _, half in labels])[:, None, None]
    dots = points[[k for k, shape in shapes if shape.content.startswith("<circle")]]
    is_shaft = re.compile(r'stroke-width="[23]\.\d"').search
    shafts = np.array([k for k, s in shapes if s.form == "M#L#" and is_shaft(s.style)], int)
    along = np.linspace(points[shafts], points[shafts + 1], 40).reshape(-1, points.shape[1])
    pairs = within(centres - centres[:, 0], halves + halves[:, 0] - 1 - 1j)
    pairs[np.diag_indices(len(labels))] = False
    return Counter(
        shown=int(np.isfinite(centres).sum()),
        on_label=int(pairs.any(axis=1).sum()),
        on_point=int(within(dots - centres, halves + 1 + 1j).any(axis=1).sum()),
        on_vector=int(within(along - centres, halves - 1 - 1j).any(axis=1).sum()),
    )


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


@pytest.mark.parametrize(
    ("state", "on_point", "on_vector", "shown"),
    [("paused", 0.001, 0.015, 115), ("playing", 0.007, 0.075, 1450)],
)
def test_labels_keep_clear_without_being_left_out(state, on_point, on_vector, shown):
    found = counts(state)
    assert found["on_label"] <= 1e-4 * found["shown"]
    assert found["on_point"] <= on_point * found["shown"]
    assert found["on_vector"] <= on_vector * found["shown"]
    assert found["shown"] >= shown * len(NAMES)


if __name__ == "__main__":
    for state in ("paused", "playing"):
        print(state, dict(counts(state)))
