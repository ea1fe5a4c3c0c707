"""The same mechanism in another unit of length."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from kinematics.errors import MechanismError
from kinematics.reading.description import Cartesian, Description, Place, Polar, Value
from kinematics.reading.loop_conversion import rescaled
from kinematics.reading.scope import angle_dimensions
from kinematics.reading.symbols import canonical
from kinematics.reading.typed import Typed
from kinematics.reading.units import DEGREES, MILLIMETRES, length_unit, scaled, spelled, written
from kinematics.reading.values import evaluate, evaluate_rate, names_in, tokens

# What a value measures. "Angle" is whatever has no length in it, such as a crank's speed.
Measure: TypeAlias = Literal["length", "speed", "acceleration", "angle"]
Change: TypeAlias = Callable[[Value, Measure], Value]

_PER_TIME = re.compile(r"(/(?:s|sec|second|min|minute|h|hour)s?\b)", re.IGNORECASE)


def converted(description: Description, unit: str) -> Description:
    """Every quantity keeps its size. A value that names its own unit, as "2 in" does, is kept.

    >>> converted(Description(unit="cm", dimensions={"a": 2.5, "b": "2 in"}), "mm").dimensions
    {'a': 25.0, 'b': '2 in'}
    """
    conversion = _Conversion(description, length_unit(unit))
    typed = Typed.of(description)
    lengths = conversion.length_dimensions()
    in_loops = {*map(canonical, lengths), *_slides(description)}
    loops = tuple(rescaled(equation, in_loops, conversion.factor) for equation in typed.equations)
    dimensions = {
        name: conversion.value(value, "length" if name in lengths else "angle", set())
        for name, value in description.dimensions.items()
    }
    changed = _changed(description, lambda value, what: conversion.value(value, what, lengths))
    return replace(changed, unit=conversion.unit, dimensions=dimensions, loops=loops)


def _slides(description: Description) -> set[str]:
    typed = Typed.of(description)
    return {*description.sliders, *(name for name in typed.variables if not typed.names[name])}


def _changed(description: Description, change: Change) -> Description:
    """The description with `change` applied to each value outside [dimensions]."""

    def place(at: Place) -> Place:
        if isinstance(at, Polar):
            return Polar(change(at.r, "length"), change(at.angle, "angle"))
        return Cartesian(change(at.x, "length"), change(at.y, "length"))

    def of(variable: str | None, value: Value, what: Measure = "length") -> Value:
        name = canonical(variable or "") if description.loops else variable
        return change(value, what if name in slides else "angle")

    driving, slides = description.input, _slides(description)
    return replace(
        description,
        links={
            name: {p: place(at) for p, at in link.items()} if isinstance(link, Mapping) else link
            for name, link in description.links.items()
        },
        sliders={
            name: replace(
                slider,
                origin=slider.origin if isinstance(slider.origin, str) else place(slider.origin),
                angle=change(slider.angle, "angle"),
            )
            for name, slider in description.sliders.items()
        },
        input=replace(
            driving,
            position=None if driving.position is None else of(driving.driver, driving.position),
            speed=of(driving.driver, driving.speed, "speed"),
            acceleration=of(driving.driver, driving.acceleration, "acceleration"),
        ),
        sketch={name: place(at) for name, at in description.sketch.items()},
        guess={name: of(name, value) for name, value in description.guess.items()},
    )


class _Conversion:
    """A formula is kept, or rewritten as little as will do. Evaluating it tells which will."""

    def __init__(self, description: Description, unit: str) -> None:
        self.description, self.unit = description, unit
        self.factor = MILLIMETRES[description.unit] / MILLIMETRES[unit]
        self.dimensions = {
            name: np.nan_to_num(_number(value, "length", description.unit, {}), nan=1).item()
            for name, value in description.dimensions.items()
        }
        # Off their real values, so that a dimension that is zero today still counts.
        self.probe = {
            name: (value or 1) * (1 + math.sin(index) / 100)
            for index, (name, value) in enumerate(self.dimensions.items(), start=1)
        }

    def length_dimensions(self) -> set[str]:
        """All but angles, and those such as a ratio whose formulas are simpler if they stay."""
        uses: dict[str, list[tuple[Value, Measure]]] = {name: [] for name in self.dimensions}

        def note(value: Value, what: Measure) -> Value:
            for name in uses.keys() & names_in(value):
                uses[name].append((value, what))
            return value

        def awkwardness(name: str, lengths: set[str]) -> int:
            return sum(len(str(self.value(*use, lengths))) for use in uses[name])

        _changed(self.description, note)
        lengths = {
            name
            for name, value in self.description.dimensions.items()
            if {what for _, what in uses[name]} != {"angle"}
            and DEGREES.keys().isdisjoint(map(spelled, tokens(str(value))))
        } - angle_dimensions(self.description)
        for name in sorted(lengths, key=lambda name: (len(uses[name]), name)):
            stands_alone = (name, "length") in uses[name]
            if not stands_alone and awkwardness(name, lengths - {name}) < awkwardness(
                name, lengths
            ):
                lengths.remove(name)
        return lengths

    def value(self, value: Value, what: Measure, lengths: set[str]) -> Value:
        factor, old_unit = 1 if what == "angle" else self.factor, self.description.unit
        if not isinstance(value, str):
            return value if factor == 1 else scaled(value, factor)
        if math.isnan(_number(value, what, old_unit, self.dimensions)):
            return value  # it has a mistake in it
        before = {name: self.probe[name] for name in self.probe.keys() & names_in(value)}
        after = {name: v * self.factor if name in lengths else v for name, v in before.items()}
        wanted = factor * _number(value, what, old_unit, before)
        for text in (value, self.with_summands_scaled(value)):
            if math.isclose(_number(text, what, self.unit, after), wanted, rel_tol=1e-10):
                return text
        return self.by_way_of_the_old_unit(value, factor, lengths)

    def with_summands_scaled(self, text: str) -> str:
        words = tokens(text)
        around = zip(["(", *words], words, [*words[1:], ")"], strict=False)
        return _joined(
            written(scaled(float(word.replace(",", ".")), self.factor))
            if before in "(+-" and after in "+-)" and re.fullmatch(r"\d*[.,]?\d+", word)
            else word
            for before, word, after in around
        )

    def by_way_of_the_old_unit(self, text: str, factor: float, lengths: set[str]) -> str:
        """Clumsy, but right for any formula."""

        def restored(word: str) -> str:
            if word in lengths:
                return f"({word}/{written(self.factor)})"
            is_unit = word not in self.dimensions and spelled(word) in MILLIMETRES
            return f"{word}/{written(self.factor)}" if is_unit else word

        amount, *per_time = _PER_TIME.split(_joined(map(restored, tokens(text))), maxsplit=1)
        return (amount if factor == 1 else f"{written(factor)}*({amount})") + "".join(per_time)


def _number(value: Value, what: Measure, unit: str, dimensions: Mapping[str, float]) -> float:
    try:
        if what in ("speed", "acceleration"):
            return evaluate_rate(
                value, "length", 1 if what == "speed" else 2, unit, dimensions, what
            )
        return evaluate(value, None, unit, dimensions, what)
    except MechanismError:
        return math.nan


def _joined(words: Iterable[str]) -> str:
    text = re.sub(r" ?([*/^]) ?|(?<=\() | (?=\))|(?<=sqrt) ", r"\1", " ".join(words))
    return re.sub(r"(?:^|(?<=\())- ", "-", text)
