"""Marks answers, and names the slip behind a wrong one where one fits."""

import cmath
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Complex, Real
from typing import Any, NamedTuple

import numpy as np

from kinematics.errors import MechanismError, listing
from kinematics.exercise.attempts import solved
from kinematics.exercise.following import followed, place, steps
from kinematics.exercise.quantities import Askable
from kinematics.exercise.slips import Misreport, Slip, misreports, solving_slips
from kinematics.exercise.table import Table
from kinematics.mechanism import Mechanism
from kinematics.model.plane import wrapped

TOLERANCE = 0.01
# Slips that give much the same value share this tolerance, or chance alone would fit one of them.
SHARED_TOLERANCE = 0.025
_SENSE = re.compile("cw|clockwise", re.IGNORECASE)


@dataclass(frozen=True)
class Verdict:
    """Its message never holds the right value."""

    right: bool
    slip: str | None
    message: str
    follows: str | None = None  # the key of the earlier answer that holds the first mistake


class Suspect(NamedTuple):
    """A wrong value, and the slip that is named for an answer within `margin` of it."""

    slip: Slip
    value: Any
    margin: float
    wraps: bool

    def miss(self, answer: Any) -> float:
        return float(abs(wrapped(answer - self.value) if self.wraps else answer - self.value))


def check(
    mechanism: Mechanism, answers: Mapping[str, complex | str], tolerance: float = TOLERANCE
) -> dict[str, Verdict]:
    """A verdict for each answer: a number in the API's units, or text such as "32 rpm cw"."""
    return Marker(mechanism, tolerance).mark(answers)


class Marker:
    def __init__(
        self, mechanism: Mechanism, tolerance: float = TOLERANCE, short: bool = False
    ) -> None:
        if not (isinstance(tolerance, int | float) and 0 < tolerance < 1):
            problem = f"The tolerance is a share such as 0.01, not {tolerance!r:.40}."
            raise MechanismError(problem, key=("exercise", "tolerance"))
        self.mechanism, self.tolerance = mechanism, tolerance
        self.table, self._right = Table(mechanism, short), solved(mechanism)
        self.value = cache(lambda askable: askable.find(self._right))
        self.suspects = cache(self._suspects)

    def has_value(self, askable: Askable) -> bool:
        return askable.shape == "word" or cmath.isfinite(self.value(askable))

    def margin(self, askable: Askable) -> float:
        """How far a right answer may be off."""
        return self.tolerance * askable.size(self.value(askable))

    def is_right(self, askable: Askable, answer: Any) -> bool:
        if askable.shape == "word":
            return bool(answer == self.value(askable))
        is_near = askable.gap(answer, self.value(askable)) <= self.margin(askable)
        return self.has_value(askable) and is_near

    def read(self, key: str, answer: object) -> tuple[Askable, Any]:
        """What is asked, and the answer in the API's units. A vector's size may stand for it."""
        askable = self.table[key]
        if askable.shape == "word":
            return askable, "-".join(str(answer).lower().replace("-", " ").split())
        if isinstance(answer, str):
            sign = -1 if askable.is_clockwise and _SENSE.search(answer) else 1
            answer = sign * askable.measure.read(answer, self.mechanism.unit, key)
        elif isinstance(answer, np.ndarray) and not answer.ndim:
            answer = answer.item()
        allowed = Complex if askable.shape == "vector" else Real
        if not (isinstance(answer, allowed) and abs(complex(answer)) < 1e100):
            problem = f"The answer for {key} must be a finite number, not {answer!r:.40}."
            raise MechanismError(problem, key=(key,))
        if askable.shape == "vector" and isinstance(answer, Real) and not answer < 0:
            askable = self.table[f"{askable.key}.magnitude"]
        return askable, answer

    @np.errstate(all="ignore")
    def mark(self, answers: Mapping[str, object]) -> dict[str, Verdict]:
        read = {key: self.read(key, answer) for key, answer in answers.items()}
        own, keys = dict(read.values()), {askable: key for key, (askable, _) in read.items()}
        verdicts: dict[Askable, Verdict] = {}
        for askable in sorted(own, key=self._order):
            verdicts[askable] = self._verdict(askable, own, verdicts, keys)
        return {key: verdicts[askable] for key, (askable, _) in read.items()}

    def _place(self, askable: Askable) -> tuple[int, int]:
        return place(self._right.plan, askable)

    def _order(self, askable: Askable) -> tuple[int, ...]:
        return *self._place(askable), steps(self._right.plan, askable)

    def _verdict(
        self,
        askable: Askable,
        own: Mapping[Askable, Any],
        earlier: Mapping[Askable, Verdict],
        keys: Mapping[Askable, str],
    ) -> Verdict:
        label = askable.label if askable.symbol else f"The {askable.title}"
        if self.is_right(askable, own[askable]):
            return Verdict(True, None, f"{label} is right.")
        if not self.has_value(askable):
            return Verdict(False, None, f"{label} has no finite value in this position.")
        slips, here = self._fitting(askable, own), self._place(askable)
        before = {other: own[other] for other in own if self._place(other) < here}
        causes = self._causes(askable, own[askable], before)
        beside = {a: own[a] for a in own if a != askable and self._place(a) == here}
        # Two unknowns of one loop fit each other in any closure, so a slip is tried before that.
        if beside and not (causes or slips):
            causes = self._causes(askable, own[askable], before | beside)
        if wrong := [a for a in causes if not self.is_right(a, own[a])]:
            first = earlier.get(wrong[0])
            root = self.table[first.follows] if first and first.follows else wrong[0]
            message = (
                f"{label} is right for your own {listing(a.label for a in wrong)}. "
                f"The first mistake is in {root.label}, and this follows from it."
            )
            shared = [slip.name for slip in slips if first and slip.name == first.slip]
            return Verdict(False, [*shared, "follows"][0], message, keys.get(root, root.key))
        if slips:
            likely = slips[0]
            rival = next((slip for slip in slips if slip.name != likely.name), None)
            also = f" It would also fit that {rival.cause}" if rival else ""
            message = f"{label} is wrong. Most likely {likely.cause}{also}"
            return Verdict(False, likely.name, message)
        if causes:
            rounded = listing(a.label for a in causes)
            message = f"{label} is right for your rounded {rounded}. Carry more digits."
            return Verdict(False, "rounding", message)
        return Verdict(False, None, f"{label} is wrong, and no common slip gives this answer.")

    def _causes(self, askable: Askable, answer: Any, own: Mapping[Askable, Any]) -> list[Askable]:
        """Those of the student's other answers that lead to this one, in the working's order."""
        own = {other: own[other] for other in own if self.has_value(other)}
        tolerance, right = min(self.tolerance, TOLERANCE), self.value(askable)
        reached = followed(self._right, askable, own)
        if not any(askable.gap(answer, v) <= tolerance * askable.size(v) for v in reached):
            return []

        def matters(other: Askable) -> bool:
            alone = followed(self._right, askable, {other: own[other]})
            return any(askable.gap(value, right) > self.margin(askable) / 20 for value in alone)

        return sorted(filter(matters, own), key=self._order)

    def _fitting(self, askable: Askable, own: Mapping[Askable, Any]) -> list[Slip]:
        """The slips that give this answer, with that which fits most of the others first."""
        right = [other for other in own if self.is_right(other, own[other])]

        def given_by(other: Askable) -> list[Slip]:
            misses = ((each.miss(own[other]), each) for each in self.suspects(other))
            near = [(miss, each.slip) for miss, each in misses if miss <= each.margin]
            grain = 1e-3 * other.size(own[other])  # what rounding to three figures hides
            return [slip for _, slip in sorted(near, key=lambda pair: pair[0] // grain)]

        def spoiled(slip: Slip) -> list[Askable]:
            found = {other: other.find(slip.attempt) for other in right} if slip.attempt else {}
            return [other for other, value in found.items() if not self.is_right(other, value)]

        def support(slip: Slip) -> int:
            explained = sum(slip in given_by(other) for other in own if other not in right)
            return explained - len(spoiled(slip))

        # A student who has the pose right has not solved for another one.
        possible = [s for s in given_by(askable) if all(self._place(a)[0] for a in spoiled(s))]
        return sorted(possible, key=support, reverse=True)

    @cached_property
    def _solving_slips(self) -> list[Slip]:
        return list(solving_slips(self._right))

    @np.errstate(all="ignore")
    def _suspects(self, askable: Askable) -> list[Suspect]:
        if askable.shape == "word" or not self.has_value(askable):
            return []
        found = [*misreports(askable, self.value(askable), self.mechanism.unit)]
        found += [Misreport(s, askable.find(s.attempt)) for s in self._solving_slips if s.attempt]
        found = [
            each
            for each in sorted(found, key=lambda each: each.is_rescaled)
            if cmath.isfinite(each.value) and not self.is_right(askable, each.value)
        ]
        distinct = {complex(np.round(each.value / askable.scale, 7)) for each in found}
        suspects = []
        for slip, value, is_rescaled in found:
            size, here = abs(value) if is_rescaled else askable.size(value), value / askable.scale
            crowd = sum(abs(v - here) <= 0.7 * max(abs(v), abs(here)) + 1e-6 for v in distinct)
            margin = min(self.tolerance, SHARED_TOLERANCE / crowd) * size
            suspects.append(Suspect(slip, value, margin, askable.wraps and not is_rescaled))
        return suspects
