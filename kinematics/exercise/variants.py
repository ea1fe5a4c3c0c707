"""An exercise's terms, and each student's own mechanism."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, Literal, NamedTuple

import numpy as np

from kinematics import analysis
from kinematics.errors import MechanismError
from kinematics.exercise.attempts import solved
from kinematics.exercise.marking import Marker
from kinematics.exercise.quantities import Askable
from kinematics.exercise.ranges import folded, range_of, targets
from kinematics.mechanism import Mechanism, branch_of, description_of, in_pose, model_of
from kinematics.model.model import Model
from kinematics.reading.description import Exercise, Value
from kinematics.reading.values import evaluate
from kinematics.solver.assembly import assemble, finish
from kinematics.solver.closure import regular_poses

# These decide which draw a student gets, so like the draw itself they never change.
MARGIN = math.radians(4.6)  # from the input to any limit or change point, in radians or sizes
CLEARANCE = 0.2  # the least singular value of a block's scaled Jacobian, times its unknowns
MOST_DRAWS = 400
# Ranges are accepted if so many of so many draws will do.
TRIAL = (6, 60)


class Terms(NamedTuple):
    """An exercise, checked and in numbers."""

    text: str
    marker: Marker
    asked: list[Askable]
    reveal: int | Literal["right"]  # after so many tries, or only once all is right


def exercise_of(mechanism: Mechanism) -> Exercise:
    if (exercise := description_of(mechanism).exercise) is None:
        raise MechanismError("This mechanism has no [exercise].", key=("exercise",))
    return exercise


def terms_of(mechanism: Mechanism, short: bool = False) -> Terms:
    """With nothing in `ask`, the output's position, velocity and acceleration are asked."""
    exercise = exercise_of(mechanism)
    tolerance = evaluate(exercise.tolerance, "number", mechanism.unit, {}, "exercise.tolerance")
    marker, output = Marker(mechanism, tolerance, short), analysis.output(mechanism)
    usual = [f"{output}.{quantity}" for quantity in ("position", "velocity", "acceleration")]
    asked = marker.table.boxes(exercise.ask or usual)
    if lacking := [askable for askable in asked if not marker.has_value(askable)]:
        problem = f"The {lacking[0].title} has no finite value in this position."
        raise MechanismError(problem, key=("exercise", "ask"))
    return Terms(exercise.text, marker, asked, _reveal(exercise.reveal))


def _reveal(written: Value) -> int | Literal["right"]:
    word = str(written).strip().lower().removesuffix(".0")
    if word == "right":
        return "right"
    if word == "request" or (word.isdecimal() and len(word) < 4):
        return 0 if word == "request" else int(word)
    problem = 'exercise.reveal must be "request", "right" or a number of tries.'
    raise MechanismError(problem, key=("exercise", "reveal"))


def variant(mechanism: Mechanism, student: str) -> Mechanism:
    """One student's mechanism. It depends on the file and the name, but not on case or spaces."""
    exercise = description_of(mechanism).exercise
    if not (exercise and exercise.vary):
        return mechanism
    if not (name := folded(str(student))):
        raise MechanismError("A variant needs the student's name or number.")
    faults: Counter[str] = Counter()
    for found in islice(_draws(mechanism, name), MOST_DRAWS):
        if isinstance(found, Mechanism):
            return found
        faults[found] += 1
    raise _refusal(faults, 0)


def require_workable(mechanism: Mechanism) -> None:
    """Refuses an exercise that cannot be marked, or whose ranges would leave a student out."""
    if not exercise_of(mechanism).vary:
        terms_of(mechanism)
        return
    good, faults = 0, Counter[str]()
    for found in islice(_draws(mechanism, ""), TRIAL[1]):
        if isinstance(found, str):
            faults[found] += 1
        elif (good := good + 1) == TRIAL[0]:
            return
    raise _refusal(faults, good)


def _refusal(faults: Counter[str], good: int) -> MechanismError:
    reason, count = faults.most_common(1)[0]
    return MechanismError(
        f"The ranges give {'too few' if good else 'no'} usable variants: in {count} of "
        f"{faults.total() + good} draws {reason}. Change the ranges.",
        key=("exercise", "vary"),
    )


def _draws(mechanism: Mechanism, student: str) -> Iterator[Mechanism | str]:
    """A student's draws in turn: each a variant, or the reason that it is none."""
    model, exercise = model_of(mechanism), exercise_of(mechanism)
    ranges = {key: range_of(model, key, each) for key, each in (exercise.vary or {}).items()}
    Marker(mechanism).table.boxes(exercise.ask)  # so that a wrong key is not blamed on the ranges
    _reveal(exercise.reveal)
    regular = next(regular_poses(branch_of(mechanism), model.position))[model.plan.driver]
    closure, tried = np.sign(analysis.determinants(mechanism, regular)), {}
    for turn in range(MOST_DRAWS):
        numbers = {key: each.drawn(student, key, turn) for key, each in ranges.items()}
        if (drawn := tuple(numbers.values())) not in tried:
            found = _having(mechanism, numbers)
            tried[drawn] = found if isinstance(found, str) else _fault(found, closure) or found
        yield tried[drawn]


def _having(mechanism: Mechanism, numbers: Mapping[str, Value]) -> Mechanism | str:
    """It is reached from the lecturer's by changing the dimensions, and then moving the input."""
    model = model_of(mechanism)
    known = targets(model)

    def of(index: int | None) -> dict[str, Any]:
        return {known[key].name: numbers[key] for key in numbers if known[key].input == index}

    placed = model.inputs_at(drive.position for drive in model.drives)
    inputs = [replace(one, **of(index)) for index, one in enumerate(placed)]
    try:
        wanted = replace(
            model.with_inputs(inputs),
            dimensions={**model.description.dimensions, **of(None)},
            exercise=replace(exercise_of(mechanism), vary=None),
        )
        changed = Mechanism(wanted)
        if _cannot_close(model_of(changed)):
            return "the mechanism cannot be assembled"
        resized = mechanism.replace(**of(None)) if of(None) else mechanism
        plan, position = model_of(changed).plan, model_of(changed).position
        motion = resized.solve({drive.driver: drive.position for drive in model_of(changed).drives})
        pose = {name: motion[name].position for name in plan.variables}
        return in_pose(changed, pose | {plan.driver: position})
    except MechanismError:
        return "the mechanism cannot reach its input in this closure"


def _cannot_close(model: Model) -> bool:
    """A quick answer, where there is one. To search for other inputs would take far longer."""
    is_closed_form = all(block.has_closed_form for block in model.plan.blocks)
    return is_closed_form and not len(finish(assemble(model.plan, model.position)).poses)


def _fault(mechanism: Mechanism, closure: np.ndarray) -> str:
    plan, branch = model_of(mechanism).plan, branch_of(mechanism)
    position = mechanism.solve()[plan.driver].position
    margin, (low, high) = MARGIN * plan.scale(plan.driver), mechanism.travel()
    if not low + margin < position < high - margin:
        return "the input is near a limit of its travel"
    period = branch.period or math.inf
    gaps = abs(branch.change_points - position) % period
    if (np.minimum(gaps, period - gaps) < margin).any() or _is_stiff(mechanism):
        return "the mechanism is near a singular position"
    if not np.array_equal(np.sign(analysis.determinants(mechanism)), closure):
        return "the mechanism is in another closure"
    try:
        terms_of(mechanism)
    except MechanismError as error:
        if error.key != ("exercise", "ask"):
            raise
        return "something that is asked has no value"
    return ""


def _is_stiff(mechanism: Mechanism) -> bool:
    """For two pinned links, whether they are within 8° of lying in line."""
    right = solved(mechanism)
    for block in right.plan.blocks:
        columns = right.jacobian(block) * [right.plan.scale(name) for name in block.unknowns]
        columns /= np.maximum(np.linalg.norm(columns, axis=0), right.plan.size / 16)
        if np.linalg.svd(columns, compute_uv=False)[-1] * len(block.unknowns) < CLEARANCE:
            return True
    return False
