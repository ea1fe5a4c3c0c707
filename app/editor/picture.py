"""A draft as the page needs it: the figure, and where its parts can be picked."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.drafting.draft import Draft
from kinematics.drafting.naming import symbol_of
from kinematics.mechanism import branch_of
from kinematics.model.geometry import Geometry
from kinematics.model.measures import measures
from kinematics.model.plane import Complex

from ..figures.annotations import DASHED, DOTTED, Angle, Arrow, Curve, Mark, Stroke
from ..figures.canvas import Canvas, beside
from ..figures.labels import Need
from ..figures.layout import Placement
from ..figures.rims import rims_of
from ..figures.sketch import sketch_scene
from ..figures.view import View
from ..shell.palette import INK, MUTED, link_colours

PATH_STEPS = 120
STEPS_IN_A_TURN = 60
MOST_TURNS = 12  # of a link, in a path that is shown


@dataclass(frozen=True)
class Span:
    """A dimension's name, beside the span that it measures."""

    name: str
    start: complex
    end: complex

    def draw(self, canvas: Canvas) -> None:
        spots = beside(canvas.pixels(self.start), canvas.pixels(self.end), 8)
        canvas.label(self.name, MUTED, spots, Need.IF_FREE)


def extent_of(draft: Draft) -> list[complex]:
    """The points, and the edges of the gears and wheels."""
    rims = rims_of(draft.geometry()) if draft.gears or draft.wheels else ()
    edges = (draft.points[r.centre] + r.radius * side for r in rims for side in (1, 1j, -1, -1j))
    return [*draft.points.values(), *edges]


def paths_of(draft: Draft, mechanism: Mechanism | None) -> dict[str, Complex]:
    if mechanism is None:
        return {}
    motion, fixed = mechanism.cycle(PATH_STEPS), draft.links[draft.frame]
    rows = [*range(PATH_STEPS), *([0] if branch_of(mechanism).period else [])]
    if draft.counts_turns or len(draft.inputs) > 1:
        motion = _finer(draft, mechanism, motion)
        rows = [*range(len(motion.input))]
    paths = {point: motion[point].position[rows] for point in draft.points if point not in fixed}
    for link, points in list(draft.links.items())[1:]:  # so that a circle is dotted only once
        angles = motion[link].position[rows]
        if points.keys() & fixed and any(is_round := abs(angles - angles[0]) >= math.tau):
            paths |= {p: paths[p][: is_round.argmax() + 1] for p in points.keys() - fixed}
    return paths


def _finer(draft: Draft, mechanism: Mechanism, cycle: Motion) -> Motion:
    """A cycle of many turns needs more steps, and only so much of it can be made out."""
    bars = (link for link, points in draft.links.items() if len(points) > 1)
    turned = (np.nansum(abs(np.diff(cycle[link].position))) for link in bars)
    turns, branch = max(turned, default=0) / math.tau, branch_of(mechanism)
    first = cycle.input[0]
    span = (branch.period or cycle.input[-1] - first) * MOST_TURNS / max(turns, MOST_TURNS)
    steps = max(round(min(turns, MOST_TURNS) * STEPS_IN_A_TURN), PATH_STEPS)
    return mechanism.solve(np.linspace(first, first + span, steps + 1))


def picture(
    draft: Draft, view: View, paths: dict[str, Complex], selected: str | None
) -> dict[str, object]:
    geometry = _as_placed(draft)
    colours = link_colours(draft.links)
    marks: list[Mark] = [
        *(Curve(path, colours[draft.holders(p)[0]], 1.3, DOTTED) for p, path in paths.items()),
        *_spans(draft),
        *_inputs(draft),
    ]
    placed = {link: Placement(draft.origins[link], draft.turn(link)) for link in draft.links}
    lit, drivers = _links_of(draft, selected or ""), [drive.driver for drive in draft.drives]
    return {
        "scene": sketch_scene(geometry, view.size, view, marks, lit, drivers, placed).payload(),
        "view": {"centre": complex(view.centre), "scale": float(view.scale), "size": view.size},
        "unit": draft.start.unit,
        "points": [{"name": name, "at": at} for name, at in draft.points.items()],
        "links": [_outline(draft, link) for link in list(draft.links)[1:]],
        "discs": [rim._asdict() for rim in rims_of(geometry)],
        "selected": selected,
        "strained": list(_strains(draft)),
    }


def _as_placed(draft: Draft) -> Geometry:
    """Where the links do not meet, they are stretched to their points."""
    shapes = {
        name: {point: draft.local(name, draft.points[point]) for point in link}
        for name, link in draft.links.items()
    }
    return draft.geometry() if draft.is_closed else replace(draft.geometry(), shapes=shapes)


def _links_of(draft: Draft, part: str) -> list[str]:
    if part in draft.gears:
        return list(draft.gears[part].links)
    return [draft.tracks[part].block if part in draft.tracks else part]


def _outline(draft: Draft, link: str) -> dict[str, object]:
    """A link is picked by the edges between its points, and a rack by its teeth too."""
    racks = []
    for name in (name for name, wheel in draft.wheels.items() if wheel.on == link):
        (origin, along), slide, more = draft.line(name), draft.pose[name], abs(draft.radius(name))
        racks.append([origin + along * end for end in (min(slide, 0) - more, max(slide, 0) + more)])
    points = list(draft.links[link])
    return {"name": link, "points": points, "isBlock": draft.is_block(link), "racks": racks}


def _spans(draft: Draft) -> Iterator[Mark]:
    for name, uses in measures(draft.links, draft.sliders).items():
        for use in uses:
            if use.is_span and name in draft.dimensions:
                start, end = draft.points[use.start or ""], draft.points[use.end]
                yield Span(name, start, end)
                if use.link == draft.frame:
                    yield Stroke([start, end], MUTED, 0.7, DASHED)


def _inputs(draft: Draft) -> Iterator[Mark]:
    for index, drive in enumerate(draft.drives):
        driver, base = drive.driver, drive.relative_to or draft.frame
        value, label = draft.position(drive), symbol_of(draft, driver, drive.relative_to)
        if driver in draft.tracks:
            origin, along = draft.line(driver)
            yield Arrow(origin, origin + value * along, INK, label, width=1.2)
        else:
            pins = (draft.points[p] for p in draft.links[driver] if p in draft.links[base])
            vertex, radius = next(pins, draft.origins[driver]), 25 + 12 * (index % 3)
            sweep = value if drive.relative_to else value % math.tau
            yield Angle(vertex, sweep, INK, label, draft.pose[base], radius)


def _strains(draft: Draft) -> Iterator[tuple[str, str]]:
    """Where the picture has a link longer or shorter than it is."""
    for link in [] if draft.is_closed else draft.links:
        shape = draft.shape(link)
        for one, other in combinations(shape, 2):
            drawn = abs(draft.points[one] - draft.points[other])
            if abs(drawn - abs(shape[one] - shape[other])) > 1e-6 * draft.size:
                yield one, other
