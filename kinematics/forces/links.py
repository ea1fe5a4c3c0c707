"""How each link moves as a rigid body, in flat arrays over a motion's positions."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.loads import Loading
from kinematics.model.model import Model
from kinematics.model.plane import Numbers, phasor
from kinematics.motion import Motion, Track, batch_of
from kinematics.reading.units import MILLIMETRES

# Picks a first derivative from a track: its velocity, its g, or a partial g.
Rate: TypeAlias = Callable[[Track], Numbers]


class Moving(NamedTuple):
    """A link, by its angle and by one of its points, which is at `local` in its own axes."""

    angle: Track
    point: Track
    local: complex
    turn: Numbers  # e^{iθ}

    @property
    def base(self) -> Numbers:
        return np.ravel(self.point.position)

    def place(self, local: complex) -> Numbers:
        return self.base + (local - self.local) * self.turn

    def rate(self, rate: Rate, at: Numbers) -> Numbers:
        """Of the link's point that is `at` a place: v = v_P + i ω r."""
        return np.ravel(rate(self.point)) + 1j * np.ravel(rate(self.angle)) * (at - self.base)

    def acceleration(self, at: Numbers) -> Numbers:
        """a = a_P + (i α − ω²) r."""
        turning = np.ravel(1j * self.angle.acceleration - self.angle.velocity**2)
        return np.ravel(self.point.acceleration) + turning * (at - self.base)


class Links(dict[str, Moving]):
    """Lengths are in the file's unit, which is `metre` metres."""

    def __init__(self, model: Model, motion: Motion) -> None:
        if not model.geometry:
            raise MechanismError("Forces need [links]: typed loops do not say what is joined how.")
        self.model, self.motion, self.geometry = model, motion, model.geometry
        self.loading = model.loading or Loading(0.0, {}, {}, {})
        self.metre = MILLIMETRES[model.description.unit] / 1000
        self.count = len(batch_of(motion).inputs)

    def __missing__(self, link: str) -> Moving:
        lines = (line for line in self.geometry.paths.values() if line.guide == link)
        points = self.geometry.shapes[link] or {line.start: line.origin for line in lines}
        (point, local), angle = next(iter(points.items())), self.motion[link]
        self[link] = Moving(angle, self.motion[point], local, phasor(np.ravel(angle.position)))
        return self[link]

    def position(self, name: str) -> Numbers:
        return np.ravel(self.motion[name].position)

    def step(self, driver: str) -> float:
        """One unit of an input in SI: a radian, or the file's unit of length."""
        return self.metre if driver in self.model.slides else 1.0

    @cached_property
    def centres(self) -> dict[str, Numbers]:
        """Of mass, for the moving links that have a mass or an inertia."""
        bodies = self.loading.bodies.items()
        return {n: self[n].place(body.centre) for n, body in bodies if n != self.geometry.frame}

    @cached_property
    def speeds(self) -> dict[str, Numbers]:
        """Of each driver's input."""
        drives = self.model.drives
        return {drive.driver: np.ravel(self.motion[drive.variable].velocity) for drive in drives}

    def heading(self, track: Track) -> Numbers:
        """A velocity. At rest it is that of the file's own motion, which static loads go by."""
        moves = np.any([speed != 0 for speed in self.speeds.values()], axis=0)
        sense = -1 if self.model.speed < 0 else 1
        return np.where(moves, np.ravel(track.velocity), sense * np.ravel(track.g))


def g(track: Track) -> Numbers:
    return track.g
