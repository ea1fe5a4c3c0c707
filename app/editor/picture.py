"""A draft as the page needs it: the figure, and where its parts can be picked."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from kinematics import Mechanism
from kinematics.drafting.draft import Draft
from kinematics.drafting.naming import symbol_of
from kinematics.mechanism import branch_of
from kinematics.model.geometry import Geometry
from kinematics.model.measures import measures
from kinematics.model.plane import Complex

from ..figures.annotations import DASHED, DOTTED, Angle, Arrow, Curve, Mark, Stroke
from ..figures.canvas import Canvas, beside
from ..figures.labels import Need
from ..figures.linkage import sketch_scene
from ..figures.view import View
from ..shell.palette import INK, link_colours

PATH_STEPS = 120
MUTED = "#566170"


@dataclass(frozen=True)
class Span:
    """A dimension's name, beside the span that it measures."""

    name: str
    start: complex
    end: complex

    def draw(self, canvas: Canvas) -> None:
        spots = beside(canvas.pixels(self.start), canvas.pixels(self.end), 8)
        canvas.label(self.name, MUTED, spots, Need.IF_FREE)


def paths_of(draft: Draft, mechanism: Mechanism | None) -> dict[str, Complex]:
    if mechanism is None:
        return {}
    motion = mechanism.cycle(PATH_STEPS)
    rows = [*range(PATH_STEPS), *([0] if branch_of(mechanism).period else [])]
    moving = (point for point in draft.points if point not in draft.links[draft.frame])
    return {point: motion[point].position[rows] for point in moving}


def picture(
    draft: Draft, view: View, paths: dict[str, Complex], selected: str | None
) -> dict[str, object]:
    geometry = _in_world(draft)
    colours = link_colours(draft.links)
    marks: list[Mark] = [
        *(Curve(path, colours[draft.holders(p)[0]], 1.3, DOTTED) for p, path in paths.items()),
        *_spans(draft),
        *_input(draft),
    ]
    lit = [draft.sliders[selected].block if selected in draft.sliders else selected or ""]
    drivers = [draft.driver] if draft.driver else []
    return {
        "scene": sketch_scene(geometry, view.size, view, marks, lit, drivers).payload(),
        "view": {"centre": complex(view.centre), "scale": float(view.scale), "size": view.size},
        "unit": draft.start.unit,
        "points": [{"name": name, "at": at} for name, at in draft.points.items()],
        "links": [
            {"name": link, "points": list(draft.links[link]), "isBlock": draft.is_block(link)}
            for link in list(draft.links)[1:]
        ],
        "selected": selected,
        "strained": list(_strains(draft)),
    }


def _in_world(draft: Draft) -> Geometry:
    lines = {}
    for name, line in draft.geometry().lines.items():
        origin, along = draft.line(name)
        lines[name] = line._replace(origin=origin, angle=cmath.phase(along))
    shapes = {name: {p: draft.points[p] for p in link} for name, link in draft.links.items()}
    return Geometry(shapes, lines, {}, {})


def _spans(draft: Draft) -> Iterator[Mark]:
    for name, uses in measures(draft.links, draft.sliders).items():
        for use in uses:
            if use.is_span and name in draft.dimensions:
                start, end = draft.points[use.start or ""], draft.points[use.end]
                yield Span(name, start, end)
                if use.link == draft.frame:
                    yield Stroke([start, end], MUTED, 0.7, DASHED)


def _input(draft: Draft) -> Iterator[Mark]:
    if draft.driver is None:
        return
    value, label = draft.pose[draft.driver], symbol_of(draft, draft.driver)
    if draft.driver in draft.sliders:
        origin, along = draft.line(draft.driver)
        yield Arrow(origin, origin + value * along, INK, label, width=1.2)
    else:
        yield Angle(draft.origins[draft.driver], value % math.tau, INK, label)


def _strains(draft: Draft) -> Iterator[tuple[str, str]]:
    """Where the picture has a link longer or shorter than it is."""
    for link in [] if draft.is_closed else draft.links:
        shape = draft.shape(link)
        for one, other in combinations(shape, 2):
            drawn = abs(draft.points[one] - draft.points[other])
            if abs(drawn - abs(shape[one] - shape[other])) > 1e-6 * draft.size:
                yield one, other
