"""Forces as the figures, the tab and the exports show them: in N or lbf, without rounding error."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from kinematics.forces import Forces
from kinematics.forces.actions import Action
from kinematics.forces.free_bodies import free_bodies
from kinematics.forces.naming import symbol
from kinematics.forces.results import analysis_of
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.reading.amounts import unit_size
from kinematics.reading.symbols import Symbol

from ..shell.display import NOISE, Display

_UNITS = {
    "force": ("N", "lbf"),
    "torque": ("N·m", "lbf·in"),
    "mass": ("kg", "lb"),
    "inertia": ("kg·m²", "lbf·in·s²"),
    "energy": ("J", "in·lbf"),
    "power": ("W", "hp"),
    "acceleration": ("m/s²", "in/s²"),
    "stiffness": ("N/m", "lbf/in"),
    "damping": ("N·s/m", "lbf·s/in"),
    "torsional stiffness": ("N·m/rad", "lbf·in/rad"),
    "torsional damping": ("N·m·s/rad", "lbf·in·s/rad"),
}


class Units(NamedTuple):
    """Those that go with a unit of force.

    >>> Units("lbf").of("torque"), round(Units("lbf").shown(1, "torque"), 4)
    ('lbf·in', 8.8507)
    """

    force: str = "N"

    def of(self, quantity: str) -> str:
        return _UNITS[quantity][self.force == "lbf"]

    def size(self, quantity: str) -> float:
        """In SI."""
        return float(unit_size(self.of(quantity), quantity) or 1)

    def shown(self, values: Numbers, quantity: str) -> Numbers:
        """From SI. Each part is divided by itself, so that an infinite one spoils no other."""
        size = self.size(quantity)
        if np.iscomplexobj(values):
            return _joined(np.real(values) / size, np.imag(values) / size)
        return values / size


class ShownForces:
    """In flat arrays over a motion's positions. Static forces are those of it standing still."""

    def __init__(self, mechanism: Mechanism, motion: Motion, static: bool, units: Units) -> None:
        if static:
            motion = Motion(branch_of(mechanism), np.asarray(motion.input), 0.0, 0.0)
        self.model, self.units = model_of(mechanism), units
        self.found = Forces(self.model, motion)
        self.links = analysis_of(self.found).links
        self.geometry = self.links.geometry
        self._display = Display(mechanism)

    @cached_property
    def bodies(self) -> dict[str, list[Action]]:
        return {
            link: [
                action._replace(
                    at=np.ravel(action.at),
                    force=self.cleaned(action.force, "force"),
                    couple=self.cleaned(action.couple, "torque"),
                )
                for action in actions
            ]
            for link, actions in free_bodies(self.found).items()
        }

    def symbol(self, action: Action, couple: bool = False) -> Symbol:
        return symbol(self.geometry, action, couple)

    def cleaned(self, values: Numbers, quantity: str) -> Numbers:
        """From SI to the units shown."""
        if values is None:
            return None
        values, noise = np.ravel(values), NOISE * self._scales.get(quantity, 0)
        x, y = (np.where(abs(part) <= noise, 0.0, part) for part in (values.real, values.imag))
        return self.units.shown(_joined(x, y) if np.iscomplexobj(values) else x, quantity)

    @cached_property
    def _scales(self) -> dict[str, float]:
        """The sizes that results naturally have, far below which they are rounding error."""
        loading, metre = self.links.loading, self.links.metre
        size, speed = self.model.plan.size * metre, self._display.vector_scale("velocity") * metre
        pull = self._display.vector_scale("acceleration") * metre + abs(loading.gravity)
        force = sum(
            (mass + inertia / size**2) * pull for mass, _, inertia in loading.bodies.values()
        )
        force += sum(abs(load.force) + abs(load.torque) / size for load in loading.loads.values())
        force += sum(
            s.stiffness * (size if s.points else 1 / size) for s in loading.springs.values()
        )
        return {"force": force, "torque": force * size, "power": force * speed}


def _joined(x: Numbers, y: Numbers) -> Numbers:
    """x + 1j * y would turn an infinite y into a NaN x."""
    return np.stack([x, y], axis=-1).view(complex)[..., 0]
