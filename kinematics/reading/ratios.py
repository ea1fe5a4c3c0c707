"""The dimensions that are plain numbers, with no unit: teeth, typed ratios, masses and loads."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from kinematics.errors import MechanismError
from kinematics.reading.description import Description
from kinematics.reading.expansion import Product
from kinematics.reading.relations import relation_sides
from kinematics.reading.scope import Scope, dimension_kinds
from kinematics.reading.sections import values_in
from kinematics.reading.symbols import canonical
from kinematics.reading.typed import Typed
from kinematics.reading.values import names_in


def ratio_dimensions(description: Description) -> set[str]:
    """
    >>> loops = ("a e^(i t) + b e^(i(n t + phi)) = x + i y",)
    >>> ratio_dimensions(Description(dimensions={"a": 3, "b": 1, "n": 2, "phi": 9}, loops=loops))
    {'n'}
    """
    if description.loops:
        with suppress(MechanismError):
            typed, values = Typed.of(description), Scope(description).dimensions
            vectors = typed.vectors(values)
            words = _names(_multiples(typed, values, vectors)) - _names(vectors)
            return {name for name in description.dimensions if canonical(name) in words}
    lengths = {value for value, measure, _ in values_in(description) if measure == "length"}
    counts = (str(count) for pair in description.gears.values() for count in pair.teeth or ())
    # A quotient such as 2*r/m may be one of two lengths.
    words = {word for count in counts if "/" not in count for word in names_in(count)}
    return ((words & description.dimensions.keys()) - lengths) | amount_dimensions(description)


def amount_dimensions(description: Description) -> set[str]:
    """Those that only say how large a mass or a load is."""
    amounts = (value for value, measure, _ in values_in(description) if measure == "amount")
    words = {word for value in amounts for word in names_in(value)}
    return (words & description.dimensions.keys()) - dimension_kinds(description).keys()


def _names(terms: Iterable[Product]) -> set[str]:
    return {canonical(n) for term in terms for each in term.factors for n in names_in(each.formula)}


def _multiples(
    typed: Typed, values: Mapping[str, float], vectors: list[Product]
) -> Iterator[Product]:
    """The multiples of angles that are added to angles, and of slides that are added to slides."""
    yield from (part for term in vectors for part in term.phase if part.variable)
    numbers = {canonical(name): value for name, value in values.items()}
    for line in typed.relation_lines:
        of_angles = typed.adds_angles(line)
        terms = (term for side in relation_sides(line, numbers, typed.kinds) for term in side)
        yield from (t for t in terms if t.variable and typed.names[t.variable] == of_angles)
