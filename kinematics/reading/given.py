"""The values that a pasted script sets above its equations, as in `r2 = 3;`."""

import re
from dataclasses import replace

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Description, Value
from kinematics.reading.dialects import CONVERSIONS, IN_DEGREES
from kinematics.reading.doubts import SAYS_ITS_UNIT, is_in_radians
from kinematics.reading.expansion import number_of
from kinematics.reading.pasted import assigned, length_in, read
from kinematics.reading.symbols import canonical
from kinematics.reading.syntax import Equation
from kinematics.reading.typed import Edit, Typed, edited
from kinematics.reading.units import scaled


def taken_out(
    lines: tuple[str, ...], variables: tuple[str, ...]
) -> tuple[tuple[str, ...], dict[str, Value]]:
    """The lines without such statements, and the values of the names that the equations use.

    >>> taken_out(("r = 2; t = pi/6;", "x + i*y = r*exp(i*t)"), ())
    (('x + i*y = r*exp(i*t)',), {'r': 2.0, 't': 30.0})
    """
    equations = [each for each in read(lines, variables) if isinstance(each, Equation)]
    given = {each: name for each in equations if (name := assigned(each))}
    if not given:
        return lines, {}
    rest = edited(lines, (Edit(each, each.whole, "") for each in given))
    rest = tuple(line for line in rest if line.strip(" \t;,"))
    try:
        typed = Typed.read(rest, variables=variables)
        used = {name: each for each, name in given.items() if name in typed.names}
        return rest, {name: _value(each, typed, "\n".join(lines)) for name, each in used.items()}
    except MechanismError:
        return rest, {}


def with_values_moved(description: Description) -> tuple[Description, list[str]]:
    """Such values as a file's dimensions or position, and a note. Its own sections come first."""
    first = description.input
    driver, has_position = canonical(first.driver or ""), first.position is not None
    drivers = (each.driver or "" for each in description.inputs)
    known = tuple(map(canonical, (*drivers, *description.dimensions, *description.guess)))
    loops, values = taken_out(description.loops, known)
    taken = {
        n: v for n, v in values.items() if n not in known or (n == driver and not has_position)
    }
    if loops == description.loops or not values:
        return description, []
    which = f"only what is given for {listing(taken)} is" if taken else "none is"
    note = f"Of the values that stand among the loops, {which} used."
    first = replace(first, position=taken.pop(driver, first.position))
    dimensions = {**description.dimensions, **taken}
    return replace(description, loops=loops, dimensions=dimensions, input=first), [note]


def _value(statement: Equation, typed: Typed, script: str) -> Value:
    """A bare angle is in radians if it looks so, unless the script treats it as degrees."""
    if length := length_in(statement):
        return length
    is_angle = typed.names[statement.left.text]
    name = re.escape(statement.text[statement.left.start : statement.left.end])
    is_converted = re.search(rf"(?:deg2rad|radians)\({name}\)|\b{name}\b[^,;\n+-]*180", script)
    number = scaled(number_of(statement, statement.right, is_angle), 1)
    is_bare = is_angle and not statement.right.has(*SAYS_ITS_UNIT)
    uses = [each for each in typed.written if (statement.left.text, True) in each.whole.names()]
    in_degrees = is_converted or any(each.whole.has(*IN_DEGREES, *CONVERSIONS) for each in uses)
    if is_bare and not in_degrees and any(is_in_radians(each, number) for each in uses):
        return f"{number:.12g} rad"
    return number
