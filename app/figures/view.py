"""The map from the world, where y is up, to a picture's pixels, where it is down."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from kinematics.model.plane import Numbers

Size: TypeAlias = tuple[float, float]


class Margins(NamedTuple):
    """In pixels. They leave room for labels and for what has a thickness."""

    top: float = 32
    side: float = 34
    bottom: float = 32


class Zoom(NamedTuple):
    """How the user has changed a picture from the view that fits it."""

    factor: float = 1
    # Where the middle of the fitted picture has gone, as shares of the width and the height.
    right: float = 0
    down: float = 0


class View(NamedTuple):
    """Its centre and scale may be arrays, with a value for each frame."""

    centre: Numbers  # the point of the world that is in the middle
    scale: Numbers  # pixels for each unit of the world
    size: Size

    @classmethod
    def holding(cls, points: ArrayLike, size: Size, margins: Margins | None = None) -> "View":
        """The closest view of some points. For points × frames, that of each frame."""
        top, side, bottom = margins or Margins()
        points = np.asarray(points, complex)
        low = points.real.min(axis=0) + 1j * points.imag.min(axis=0)
        high = points.real.max(axis=0) + 1j * points.imag.max(axis=0)
        room = max(size[0] - 2 * side, 1), max(size[1] - top - bottom, 1)
        pixel = np.maximum((high - low).real / room[0], (high - low).imag / room[1])
        pixel = np.where(pixel == 0, 1.0, pixel)[()]
        return cls((low + high) / 2 + 0.5j * (top - bottom) * pixel, 1 / pixel, size)

    @property
    def middle(self) -> complex:
        return complex(*self.size) / 2

    def zoomed(self, zoom: Zoom) -> "View":
        if zoom == Zoom():
            return self
        scale, shift = (
            self.scale * zoom.factor,
            complex(zoom.right * self.size[0], -zoom.down * self.size[1]),
        )
        return View(self.centre - shift / np.where(scale, scale, np.inf), scale, self.size)

    def pixels(self, point: Numbers) -> Numbers:
        return self.middle + np.conj(point - self.centre) * self.scale
