"""Results: the efforts and the joint forces, at one position or at many."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import numpy as np

from kinematics.errors import require
from kinematics.forces import actions, virtual_work
from kinematics.forces.actions import Action
from kinematics.forces.links import Links
from kinematics.forces.newton_euler import Equilibrium
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.arguments import Given
from kinematics.model.inputs import Surplus
from kinematics.model.model import Model
from kinematics.model.plane import Mask, Numbers, cross, only_where
from kinematics.motion import Motion, batch_of, surplus_of
from kinematics.solver.singular import TO_LIMIT

# How far from a singular position forces are probed: in the ratios that `TO_LIMIT` is made for.
PROBES = np.array([1e-6, 1e-4, 4e-4])
JOINTS = ("pin", "slider", "gear", "belt", "wheel")


class Analysis:
    """The stages of the analysis, each made when it is first wanted, in flat arrays."""

    def __init__(self, model: Model, motion: Motion) -> None:
        self.links = Links(model, motion)

    @cached_property
    def applied(self) -> list[Action]:
        return list(actions.applied(self.links))

    @cached_property
    def inertial(self) -> list[Action]:
        return list(actions.inertial(self.links))

    @cached_property
    def equilibrium(self) -> Equilibrium:
        return Equilibrium(self.links, [*self.applied, *self.inertial])

    @cached_property
    def efforts(self) -> dict[str, Numbers]:
        known, links = [*self.applied, *self.inertial], self.links
        return {d.driver: virtual_work.effort(links, known, d.driver) for d in links.model.drives}

    def power(self) -> Numbers:
        links = self.links
        return sum(self.efforts[d] * speed * links.step(d) for d, speed in links.speeds.items())

    def shaking_force(self) -> Numbers:
        return sum((one.force for one in self.inertial if one.force is not None), 0j)

    def shaking_moment(self) -> Numbers:
        arms = (cross(one.at, one.force) for one in self.inertial if one.force is not None)
        couples = (one.couple for one in self.inertial if one.couple is not None)
        return sum(arms, 0.0) * self.links.metre + sum(couples)


Quantity: TypeAlias = Callable[[Analysis], Numbers]


class Forces:
    """In SI. Forces are complex numbers, and couples are counter-clockwise.

    Out of reach, and where a redundant linkage leaves it open, a value is NaN. At a singular
    position, one that grows without bound is infinite.
    """

    def __init__(self, model: Model, motion: Motion) -> None:
        self._analysis, self._batch = Analysis(model, motion), batch_of(motion)
        self._geometry = self._analysis.links.geometry
        self._probes: dict[bytes, Analysis] = {}

    def __repr__(self) -> str:
        return f"<Forces at {len(self._batch.inputs)} position(s)>"

    @property
    def motion(self) -> Motion:
        return self._analysis.links.motion

    @property
    def effort(self) -> Numbers:
        """The torque or force that the first driver must apply, in the sense of its input."""
        return next(iter(self.efforts.values()))

    @property
    def efforts(self) -> dict[str, Numbers]:
        def effort(driver: str) -> Numbers:
            return self._value(lambda analysis: analysis.efforts[driver])

        return {drive.driver: effort(drive.driver) for drive in self._analysis.links.model.drives}

    @property
    def power(self) -> Numbers:
        """What the drivers put in, together."""
        return self._value(Analysis.power)

    @property
    def shaking_force(self) -> Numbers:
        """−Σ m a."""
        return self._value(Analysis.shaking_force)

    @property
    def shaking_moment(self) -> Numbers:
        """−Σ (r × m a + I α), about the frame's origin."""
        return self._value(Analysis.shaking_moment)

    @property
    def equivalent_inertia(self) -> Numbers:
        """Σ (m |g_G|² + I g²), which for a sliding input is a mass."""
        return self._value(lambda analysis: virtual_work.equivalent_inertia(analysis.links))

    @cached_property
    def joints(self) -> dict[str, tuple[str, ...]]:
        """Each pin, slider, wheel and gear pair, with its links."""
        geometry = self._geometry
        pins = {point: (*links,) for point, links in geometry.holders.items() if len(links) > 1}
        others = (joint for joint in geometry.joints.values() if joint.slides or joint.contact)
        return pins | {joint.name: joint.links for joint in others}

    @cached_property
    def undetermined(self) -> tuple[str, ...]:
        """The joints with a force or a couple that statics cannot give."""

        def is_open(joint: str, link: str) -> bool:
            unknown = np.isnan(self.on(link, joint)) | np.isnan(self.couple(link, joint))
            return bool(np.any(unknown & self.motion.reachable))

        joints = self.joints.items()
        return tuple(name for name, links in joints if any(is_open(name, n) for n in links))

    def on(self, link: str, joint: str) -> Numbers:
        """The force that a joint puts on a link. A driven slider's includes the effort."""
        return self._reaction(str(link), joint, "force") + 0j

    def couple(self, link: str, joint: str) -> Numbers:
        """A slider's couple on a link, about the block's point."""
        return self._reaction(str(link), joint, "couple")

    def _reaction(self, link: str, joint: str, part: str) -> Numbers:
        require(joint, self.joints, "a joint", "joint")
        require(link, self.joints[joint], f"a link of joint {joint}", "link")
        kinds = (*JOINTS, "effort") if joint in self._geometry.lines else JOINTS

        def share(action: Action) -> Numbers:
            is_meant = action.name == joint and action.link == link and action.kind in kinds
            return getattr(action, part) if is_meant else None

        return self._value(lambda analysis: analysis.equilibrium.total(share), of_joints=True)

    def _value(self, quantity: Quantity, of_joints: bool = False) -> Numbers:
        """At a change point only the joints' forces are singular, and at a limit all may be."""
        batch, singular = self._batch, np.zeros(len(self._batch.inputs), bool)
        with np.errstate(all="ignore"):
            values = quantity(self._analysis) + np.zeros(len(singular))
            for rows in batch.limits.values():
                singular |= rows
            if of_joints:
                singular |= self._analysis.equilibrium.singular
            if (singular := singular & batch.reachable).any():
                probed = quantity(self._beside(singular)) + np.zeros(singular.sum() * len(PROBES))
                values[singular] = _approached(probed.reshape(-1, len(PROBES)))
        return batch.shaped(only_where(batch.reachable, values))

    def _beside(self, rows: Mask) -> Analysis:
        """At the `PROBES` beside these positions, with the same speeds and accelerations."""
        if (key := rows.tobytes()) not in self._probes:
            batch, motion = self._batch, self.motion

            def spread(rate: Numbers) -> Numbers:
                return np.repeat(np.broadcast_to(np.ravel(rate), rows.shape)[rows], len(PROBES))

            surplus = surplus_of(motion) or Surplus()
            more = Surplus(*({name: spread(of[name]) for name in of} for of in surplus))
            rates = spread(motion.speed), spread(motion.acceleration)
            beside = Motion(*batch.branch.beside(batch.inputs, rows, PROBES), *rates, more)
            self._probes[key] = Analysis(self._analysis.links.model, beside)
        return self._probes[key]


def solve(
    mechanism: Mechanism,
    position: Given | None = None,
    speed: Given | None = None,
    acceleration: Given | None = None,
) -> Forces:
    """The forces in the motion that `mechanism.solve` gives. At rest they are static."""
    return Forces(model_of(mechanism), mechanism.solve(position, speed, acceleration))


def _approached(probed: Numbers, scale: Numbers = None) -> Numbers:
    """From each row of probes: infinity if the steps between them grow, or else the limit."""
    if np.iscomplexobj(probed):
        parts = [_approached(part, abs(probed[:, 0])) for part in (probed.real, probed.imag)]
        return np.stack(parts, axis=-1).view(complex)[:, 0]
    near, far, farthest = probed.T
    noise = 1e-6 * abs(near) + 1e-6 if scale is None else 1e-7 * scale + 1e-6
    grows = abs(near - far) > np.maximum(5 * abs(far - farthest), noise)
    return np.where(grows, np.copysign(np.inf, near - far), probed @ TO_LIMIT)


def analysis_of(found: Forces) -> Analysis:
    """How the project looks inside. Its values mean nothing at singular positions."""
    return found._analysis  # noqa: SLF001


def value_of(found: Forces, quantity: Quantity, of_joints: bool = False) -> Numbers:
    """Any quantity of the analysis, shaped and bounded as the public ones are."""
    return found._value(quantity, of_joints)  # noqa: SLF001
