"""The same mechanism in another unit of length."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from kinematics.errors import MechanismError
from kinematics.reading.amounts import quantity_of, split_unit
from kinematics.reading.description import Description, Value
from kinematics.reading.dialects import VALUE
from kinematics.reading.ratios import ratio_dimensions
from kinematics.reading.rescaling import Rescaling
from kinematics.reading.scope import angle_dimensions
from kinematics.reading.sections import Measure, changed, values_in
from kinematics.reading.symbols import canonical
from kinematics.reading.typed import Edit, Typed, edited
from kinematics.reading.units import DEGREES, MILLIMETRES, length_unit, scaled, spelled
from kinematics.reading.values import dimensions_in, names_in, split_times, tree


def converted(description: Description, unit: str) -> Description:
    """Every quantity keeps its size. A value that names its own unit, as "2 in" does, is kept.

    >>> converted(Description(unit="cm", dimensions={"a": 2.5, "b": "2 in"}), "mm").dimensions
    {'a': 25.0, 'b': '2 in'}
    """
    unit, typed = length_unit(unit), Typed.of(description)
    slides = {*description.sliders, *description.wheels, *typed.variables} - {*typed.angles}
    conversion = _Conversion(description, MILLIMETRES[description.unit] / MILLIMETRES[unit], slides)
    conversion.keep_ratios()
    loops = edited(description.loops, conversion.edits(typed))
    return replace(changed(description, conversion.value), unit=unit, loops=loops)


class _Conversion:
    def __init__(self, description: Description, factor: float, slides: set[str]) -> None:
        self.description, self.factor, self.slides = description, factor, slides
        values = [use for use in values_in(description) if isinstance(use[0], str)]
        self.uses = {
            name: [use for use in values if use[1] != "dimension" and name in names_in(use[0])]
            for name in description.dimensions
        }
        self.lengths = {
            name
            for name, value in description.dimensions.items()
            if {self.is_length(*use[1:]) for use in self.uses[name]} != {False}
            and DEGREES.keys().isdisjoint(map(spelled, _words(value)))
            and not quantity_of(value)
        } - (angle_dimensions(description) | ratio_dimensions(description))

    def is_length(self, measure: Measure, owner: str) -> bool:
        if measure in ("position", "rate"):
            return (canonical(owner) if self.description.loops else owner) in self.slides
        return owner in self.lengths if measure == "dimension" else measure == "length"

    def keep_ratios(self) -> None:
        """A dimension is taken for a ratio if its formulas need fewer changes when it stays."""

        def changes(name: str) -> int:
            uses = self.uses[name]
            return sum((_words(self.value(*use)) - _words(use[0])).total() for use in uses)

        for name in sorted(self.lengths, key=lambda name: (len(self.uses[name]), name)):
            as_length = changes(name)
            self.lengths.remove(name)
            stands_alone = any(
                use[0] == name and self.is_length(*use[1:]) for use in self.uses[name]
            )
            if stands_alone or changes(name) >= as_length:
                self.lengths.add(name)

    def value(self, value: Value, measure: Measure, owner: str) -> Value:
        """One with a mistake in it stays as it is."""
        is_length, dimensions = self.is_length(measure, owner), self.description.dimensions
        if not isinstance(value, str):
            return scaled(value, self.factor) if is_length and self.factor != 1 else value
        amount = split_times(value, dimensions)[0] if measure == "rate" else value
        if measure == "amount" or (measure == "dimension" and quantity_of(value)):
            amount = split_unit(value)[0]
        names = dict(dimensions_in(amount)).keys() - dimensions.keys()
        if self.factor != 1 and all(name.lower() in ("pi", "π") for name in names):
            with suppress(MechanismError):
                node = tree(amount)
                new = Rescaling(amount, self.lengths, self.factor).rewritten(node, is_length)
                return value.replace(amount[node.start : node.end], new, 1)
        return value

    def edits(self, typed: Typed) -> Iterator[Edit]:
        lengths = {*map(canonical, self.lengths), *self.slides}
        for equation in typed.written:
            rescaling = Rescaling(equation.text, lengths, self.factor)
            left, right = sides = equation.whole.parts
            if left.kind == "name" and left.text not in typed.names:  # it defines shorthand
                if rescaling.degree(right) == 0:
                    continue
                lengths.add(left.text)
            has_lengths = not lengths.isdisjoint(dict(equation.whole.names()))
            is_ratio = has_lengths and rescaling.degree(left) == rescaling.degree(right) == 0
            degree = 0 if is_ratio or typed.adds_angles(equation) else 1
            for side in sides:
                yield Edit(equation, side, rescaling.rewritten(side, degree))


def _words(value: Value) -> Counter[str]:
    return Counter(token.text for token in VALUE.tokens(str(value)))
