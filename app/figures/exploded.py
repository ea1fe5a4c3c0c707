"""A linkage taken apart. Each link keeps to a cell of its own, and turns there as it moves."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Complex, Numbers, phasor

from ..shell.palette import GREY, INK
from . import symbols
from .canvas import Canvas, around
from .labels import POINT_WEIGHT, Need
from .layout import Layout
from .scene import attributes
from .view import Size

_MOST_GROWTH = 4  # by which a small link may be drawn larger than the others


class Cell(NamedTuple):
    """In the picture's world, whose unit is a pixel and whose origin is at its top left."""

    corner: complex
    hub: Numbers  # the point of the mechanism that stands still here
    place: complex  # where that is
    scale: float

    def __call__(self, point: Numbers) -> Numbers:
        return self.place + (point - self.hub) * self.scale


class Exploded:
    """`held` has more points for a link's cell to hold, and `margin` is left in x and y."""

    def __init__(
        self, layout: Layout, held: dict[str, list[complex]], size: Size, margin: complex
    ) -> None:
        self.layout, geometry = layout, layout.geometry
        self.discs: dict[str, list[tuple[complex, float]]] = {link: [] for link in geometry.shapes}
        for mesh in geometry.gears.values():
            for link, centre, radius in zip(mesh.links, mesh.centres, mesh.radii, strict=True):
                self.discs[link].append((geometry.shapes[link][centre], radius))
        for name, roll in geometry.wheels.items():
            guide, block, point, *_, angle = roll.path
            self.discs[block].append((geometry.shapes[block][point], abs(roll.radius)))
            start, end = (roll.origin + s * complex(phasor(angle)) for s in layout.strokes[name])
            layout.bodies[guide].arms.append((start, end))
            if guide != geometry.frame and (points := geometry.shapes[guide].values()):
                joins = ((at, foot) for at in points for foot in (start, end))
                layout.bodies[guide].arms.append(min(joins, key=lambda j: abs(j[0] - j[1])))
        frame, *moving = geometry.shapes
        self.hubs = {link: self._hub(link) for link in (*moving, frame)}
        self.cells = self._cells({n: self._swept(n, held[n]) for n in self.hubs}, size, margin)

    def _corners(self, link: str) -> list[complex]:
        body = self.layout.bodies[link]
        return [*body.corners, *(end for arm in body.arms for end in arm)] or [0j]

    def middle(self, link: str) -> Numbers:
        """Of a link, where it is in the mechanism."""
        corners = self._corners(link)
        return self.layout.placed[link](sum(corners) / len(corners))

    def _hub(self, link: str) -> complex:
        """A pivot on the frame stays still, and so does the middle of any other link."""
        shapes, corners = self.layout.geometry.shapes, self._corners(link)
        pivots = (at for p, at in shapes[link].items() if p in shapes[self.layout.geometry.frame])
        return next(pivots, sum(corners) / len(corners))

    def _swept(self, link: str, held: list[complex]) -> tuple[complex, complex]:
        """The middle and the size of the box that a link sweeps about its hub."""
        hub, turns = self.hubs[link], np.ravel(self.layout.typical[link].turn)
        rows = [(at - hub) * turns for at in (*self._corners(link), *held)]
        for centre, radius in self.discs[link]:
            rows += [(centre - hub) * turns + radius * side for side in (1 + 1j, -1 - 1j)]
        points: Complex = np.concatenate(rows)
        low, high = (complex(end(points.real), end(points.imag)) for end in (np.nanmin, np.nanmax))
        return (low + high) / 2, high - low

    def _cells(
        self, boxes: dict[str, tuple[complex, complex]], size: Size, margin: complex
    ) -> dict[str, Cell]:
        links, (width, height) = list(boxes), size
        least = 0.03 * max(abs(extent) for _, extent in boxes.values()) or 1
        wide = {link: max(extent.real, least) for link, (_, extent) in boxes.items()}
        tall = {link: max(extent.imag, least) for link, (_, extent) in boxes.items()}

        def fitted(rows: list[list[str]]) -> float:
            across = (
                (width - 2 * margin.real * len(row)) / sum(wide[n] for n in row) for row in rows
            )
            down = sum(max(tall[link] for link in row) for row in rows)
            return min(*across, (height - 2 * margin.imag * len(rows)) / down)

        def in_rows(count: int) -> list[list[str]]:
            ends = [-(-len(links) * row // count) for row in range(count + 1)]
            return [links[start:end] for start, end in pairwise(ends)]

        rows = max(map(in_rows, range(1, len(links) + 1)), key=fitted)
        scale = max(fitted(rows), 12 / max(*wide.values(), *tall.values()))
        cells, top = {}, 0.0
        heights = _shared(height, [scale * max(tall[link] for link in row) for row in rows])
        for row, deep in zip(rows, heights, strict=True):
            left, widths = 0.0, _shared(width, [scale * wide[link] for link in row])
            for link, broad in zip(row, widths, strict=True):
                inside = complex(broad, deep) - 2 * margin
                room = min(inside.real / wide[link], inside.imag / tall[link])
                own, corner = min(max(room, scale), _MOST_GROWTH * scale), complex(left, -top)
                place = corner + complex(broad, -deep) / 2 - own * boxes[link][0]
                cells[link] = Cell(corner, self.layout.placed[link](self.hubs[link]), place, own)
                left += broad
            top += deep
        return cells

    def draw(self, canvas: Canvas, link: str) -> None:
        layout, cell, hub = self.layout, self.cells[link], self.hubs[link]
        geometry, scale = layout.geometry, cell.scale * canvas.view.scale
        colour = GREY if link == geometry.frame else layout.colours[link]

        def own(point: complex) -> complex:
            return complex((point - hub).conjugate() * scale)

        markup, solid = "", symbols.Solid(layout.bodies[link], own)
        for centre, radius in dict.fromkeys(self.discs[link]):
            circle = attributes(cx=own(centre).real, cy=own(centre).imag, r=radius * scale)
            paint = attributes(stroke=colour, stroke_width=1.1, fill=colour, fill_opacity=0.17)
            markup += f"<circle{circle}{paint}/>"
        origin, turn = canvas.pixels(cell.place), np.conj(layout.placed[link].turn)
        canvas.stamp(markup + solid.svg(colour, lit=False), origin, turn, data_link=link)
        for start, end, radius in solid.strokes:
            canvas.avoid(origin + start * turn, origin + end * turn, radius, weight=0.5)
        blocks = {line.point for line in geometry.lines.values() if line.block == link}
        for point, local in geometry.shapes[link].items():
            at = origin + own(local) * turn
            if point in blocks:
                canvas.stamp(symbols.block(symbols.BLOCK, colour, False), at, turn, data_link=link)
                canvas.avoid(at - 6 * turn, at + 6 * turn, 9, weight=0.5)
            canvas.stamp(symbols.pin(len(geometry.holders[point]) > 1), at)
            canvas.avoid(at, at, 4, weight=POINT_WEIGHT)
            canvas.label(point, INK, around(at), Need.IF_FREE)


def _shared(room: float, needs: list[float]) -> list[float]:
    """What each needs, and an equal share of the rest."""
    return [need + (room - sum(needs)) / len(needs) for need in needs]
