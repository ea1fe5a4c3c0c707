"""A picture in all its frames: SVG with blanks in it, and the points that fill them.

static/figures/stage.js plays a scene by filling the same blanks.
"""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.figures.palette import PAPER
from app.figures.view import Size, View
from kinematics.arrays import Complex

BLANK = "#"
FONT = "'STIX Two Text', Cambria, 'Times New Roman', Times, serif"


def attributes(**named: object) -> str:
    """As markup, without the empty ones: `stroke_width=2` is ` stroke-width="2"`."""
    return "".join(
        f' {name.replace("_", "-")}="{html.escape(str(value))}"'
        for name, value in named.items()
        if value is not None and value != ""
    )


def filled(form: str, points: Sequence[complex] | Complex) -> str:
    """
    >>> filled("M#L#", [1 + 2j, 0.5j])
    'M1 2L0 0.5'
    """
    numbers = np.ascontiguousarray(points, complex).view(float).round(4)
    return form.replace(BLANK, "%.5g %.5g") % tuple(numbers.tolist())


class Shape(NamedTuple):
    """An element with one attribute that may change. It is hidden where a point is not finite."""

    tag: str
    style: str
    attribute: str
    form: str
    points: Complex  # blanks × frames
    content: str = ""

    def markup(self, frame: int) -> str:
        points = self.points[:, frame]
        if not np.isfinite(points).all():
            return ""
        return self._element(f' {self.attribute}="{filled(self.form, points)}"')

    def template(self) -> str:
        return self._element(attributes(data_moves=self.attribute, data_form=self.form))

    def _element(self, changing: str) -> str:
        return f"<{self.tag}{self.style}{changing}>{self.content}</{self.tag}>"


@dataclass(frozen=True)
class Scene:
    title: str
    view: View
    frames: int
    shapes: Sequence[Shape]
    grip: Complex | None = None  # the pixel by which the driver is dragged, in each frame

    def svg(self, frame: int = 0, size: Size | None = None) -> str:
        """One frame, as a file that stands alone. `size` shows it larger or smaller."""
        return self._document("".join(shape.markup(frame) for shape in self.shapes), size)

    def payload(self) -> dict[str, object]:
        """For the page. What is the same in every frame is filled in here."""
        markup, moving = [], [np.empty((0, self.frames), complex)]
        for shape in self.shapes:
            if self.frames == 1 or (shape.points == shape.points[:, :1]).all():
                markup.append(shape.markup(0))
            elif np.isfinite(shape.points).any():
                markup.append(shape.template())
                moving.append(shape.points)
        is_steady = np.size(self.view.scale) == 1
        return {
            "svg": self._document("".join(markup)),
            "frames": self.frames,
            "points": np.concatenate(moving).T.astype(np.complex64),
            "origin": np.ravel(self.view.pixels(0))[0].item() if is_steady else None,
            "scale": np.ravel(self.view.scale)[0].item() if is_steady else None,
            "grip": None if self.grip is None else self.grip.astype(np.complex64),
        }

    def _document(self, body: str, shown: Size | None = None) -> str:
        width, height = self.view.size
        root = attributes(
            xmlns="http://www.w3.org/2000/svg",
            width=shown[0] if shown else width,
            height=shown[1] if shown else height,
            viewBox=f"0 0 {width} {height}",
            role="img",
            fill="none",
            stroke_linecap="round",
            stroke_linejoin="round",
            font_family=FONT,
            text_anchor="middle",
        )
        paper = attributes(width=width, height=height, fill=PAPER)
        return f"<svg{root}><title>{html.escape(self.title)}</title><rect{paper}/>{body}</svg>"
