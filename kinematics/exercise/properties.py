"""What can be asked about a mechanism as a whole: its class, travel, strokes and angles."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial

from kinematics import analysis
from kinematics.exercise.attempts import Attempt
from kinematics.exercise.measures import Measure
from kinematics.exercise.quantities import Askable, owner
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.notation import WHOLE
from kinematics.reading.symbols import Symbol, named

CLASSES = (
    *("crank-rocker", "rocker-crank", "double-crank", "double-rocker"),
    *("triple-rocker", "change-point"),
)
_ORDINALS = ("first", "second", "third")


def property_askables(mechanism: Mechanism) -> Iterator[Askable]:
    """Only those that this mechanism has. In another closure, one of them may be NaN."""
    yield Askable(
        "mobility", WHOLE, "mobility", lambda a: analysis.mobility(a.mechanism).rank, Measure(), 1
    )
    if kind := analysis.grashof(mechanism):
        words = "Grashof class"
        of = WHOLE if len(model_of(mechanism).plan.loops) == 1 else "the driving four-bar"
        yield Askable(
            "grashof", of, words, lambda _: kind, Measure(), 1, shape="word", choices=CLASSES
        )
    yield from _inputs(mechanism, "limit", WHOLE, "limit", analysis.limits)
    yield from _inputs(
        mechanism, "singular", WHOLE, "singular position", analysis.singular_positions
    )
    yield from _transmissions(mechanism)
    for name in driven(mechanism):
        yield from _output(mechanism, name)


def driven(mechanism: Mechanism) -> list[str]:
    """The angles and slides that are to be found, in the order in which they are."""
    plan = model_of(mechanism).plan
    return [name for name in plan.in_order if name in plan.names and name not in plan.inputs]


def _inputs(
    mechanism: Mechanism,
    key: str,
    of: str,
    noun: str,
    find: Callable[[Mechanism], Iterable[float]],
) -> Iterator[Askable]:
    """Positions of the input, numbered from 1 in rising order, from zero where it turns fully."""
    plan = model_of(mechanism).plan

    def listed(other: Mechanism) -> Sequence[float]:
        period = branch_of(other).period
        return sorted((q + 1e-7) % period - 1e-7 if period else q for q in find(other))

    def at(index: int, attempt: Attempt) -> float:
        found = listed(attempt.mechanism)
        return found[index] if index < len(found) else math.nan

    for index in range(len(listed(mechanism))):
        ordinal = _ORDINALS[index] if index < len(_ORDINALS) else f"{index + 1}th"
        yield Askable(
            f"{key}.{index + 1}",
            of,
            f"input at the {ordinal} {noun}",
            partial(at, index),
            Measure("angle" if plan.turns else "length"),
            plan.scale(plan.driver),
            shape="direction" if plan.wraps else "number",
        )


def _transmissions(mechanism: Mechanism) -> Iterator[Askable]:
    angles_of = cache(analysis.transmission_angles)

    def find(index: int, aspect: str, attempt: Attempt) -> float:
        angle = angles_of(attempt.mechanism)[index]
        return float(getattr(angle, aspect) if aspect else angle.at())

    for index, angle in enumerate(angles_of(mechanism)):
        joint = angle.joint or str(index + 1)
        of = f"point {named(joint).text}" if angle.joint else f"loop {joint}"
        for aspect, mark in {"": "", "least": ",min", "greatest": ",max"}.items():
            yield Askable(
                f"{joint}.transmission.{aspect}".rstrip("."),
                of,
                f"{aspect} transmission angle".strip(),
                partial(find, index, aspect),
                Measure("angle"),
                1,
                symbol=Symbol("μ", joint + mark),
            )


def _output(mechanism: Mechanism, name: str) -> Iterator[Askable]:
    model, of = model_of(mechanism), owner(mechanism, name)
    kind, scale = model.kind(name), model.plan.scale(name)
    stroke_of = cache(partial(analysis.stroke, name=name))

    def of_stroke(field: str) -> Callable[[Attempt], float]:
        return lambda attempt: getattr(stroke_of(attempt.mechanism), field, math.nan)

    def advantage(attempt: Attempt) -> float:
        g = attempt.value(name, "g")
        return 1 / g if abs(g) > 1e-9 * scale / model.plan.scale(model.driver) else math.nan

    if stroke := stroke_of(mechanism):
        word = "swing" if kind == "angle" else "stroke"
        yield Askable(f"{name}.stroke", of, word, of_stroke("length"), Measure(kind), scale)
        for field, words in {"low": "lowest position", "high": "highest position"}.items():
            yield Askable(
                *(f"{name}.{field}", of, words, of_stroke(field), Measure(kind), scale),
                shape="orientation" if kind == "angle" else "number",
            )
        if stroke.time_ratio:
            ratio = of_stroke("time_ratio")
            yield Askable(
                f"{name}.time_ratio", of, "time ratio", ratio, Measure(), 1, shape="ratio"
            )
    centres = partial(analysis.zeros_of_g, name=name)
    yield from _inputs(mechanism, f"{name}.dead_centre", of, "dead centre", centres)
    measure = Measure()
    if kind != model.kind(model.driver):
        measure = Measure("length") if kind == "angle" else Measure(None, "length", 1)
    yield Askable(
        *(f"{name}.advantage", of, "mechanical advantage", advantage, measure),
        model.plan.scale(model.driver) / scale,
        shape="ratio",
    )
