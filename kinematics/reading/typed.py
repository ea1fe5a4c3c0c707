"""A file's typed equations, with the names in them and their unknowns counted."""

import cmath
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Description
from kinematics.reading.dialects import FUNCTIONS, IN_DEGREES, TRIGONOMETRY
from kinematics.reading.expansion import Product, Sides, euler, expand
from kinematics.reading.limits import MOST_LOOPS
from kinematics.reading.relations import SLIDE, Linear, adds_angles, inner_sums, linear, lone_names
from kinematics.reading.symbols import canonical
from kinematics.reading.syntax import Equation, Node, parse
from kinematics.reading.tokens import NEXT_LINE

# As a plain loop, `radians(20)` is a variable times 20, and `deg2rad` starts with one.
_CALLS = {*FUNCTIONS, *IN_DEGREES, "radians", "degrees", "deg2", "rad2", "atan2", "real", "imag"}


class WrittenLoop(NamedTuple):
    equations: tuple[Equation, ...]  # one, or its real and then its imaginary part
    sides: Sides

    @property
    def tex(self) -> str:
        """As one complex equation."""
        names = {n for equation in self.equations for n, _ in equation.whole.names()}
        sums = (" + ".join(term.text for term in side).replace("+ -", "- ") for side in self.sides)
        return parse(" = ".join(side or "0" for side in sums), known=names).tex

    @property
    def clockwise(self) -> list[str]:
        """The angles that turn their vectors clockwise."""
        return self._angles(-1)

    @property
    def counter_clockwise(self) -> list[str]:
        return self._angles(1)

    def _angles(self, sense: int) -> list[str]:
        turns = [pair for side in self.sides for term in side for pair in term.angles.items()]
        return list(dict.fromkeys(name for name, multiple in turns if multiple == sense))


class Edit(NamedTuple):
    """New text for a node of an equation."""

    equation: Equation
    node: Node
    text: str


def edited(lines: tuple[str, ...], edits: Iterable[Edit]) -> tuple[str, ...]:
    text = NEXT_LINE.join(line.replace(NEXT_LINE, " ") for line in lines)
    for equation, node, new in sorted(edits, key=lambda e: (-e.equation.index, -e.node.start)):
        before = sum(len(line) + 1 for line in lines[: equation.index])
        text = text[: before + node.start] + new + text[before + node.end :]
    return tuple(text.split(NEXT_LINE)) if lines else ()


@dataclass(frozen=True)
class Typed:
    """Equations as they were written. A name that is no dimension is a variable."""

    equations: tuple[Equation, ...]
    dimensions: Mapping[str, str]  # each canonical name, with its spelling in the file
    driver: str = ""
    written: tuple[Equation, ...] = ()  # with any shorthand and its definitions, for edits

    @staticmethod
    def of(description: Description) -> "Typed":
        variables = (*(each.driver or "" for each in description.inputs), *description.guess)
        return Typed.read(description.loops, tuple(description.dimensions), variables)

    @staticmethod
    @lru_cache(maxsize=8)
    def read(
        texts: tuple[str, ...], dimensions: tuple[str, ...] = (), variables: tuple[str, ...] = ()
    ) -> "Typed":
        """`variables` are names that are known to be meant. The first is the driver's."""
        if len(texts) > MOST_LOOPS:
            raise MechanismError(f"There are more than {MOST_LOOPS} loops.", key=("loops",))
        spellings: dict[str, str] = {}
        for name in dimensions:
            if (other := spellings.setdefault(canonical(name), name)) != name:
                problem = f"The dimensions {other} and {name} are one name in the loops."
                raise MechanismError(problem, key=("dimensions", name))
        known = {*spellings, *map(canonical, variables)}
        driver = canonical(variables[0]) if variables else ""
        # Lines that are complete as plain loops are never read as code, where f = … is a label.
        written = _plain(texts, known)
        plain = Typed(written, spellings, driver, written)
        if not texts or plain.is_complete():
            return plain
        from kinematics.reading.definitions import written_out
        from kinematics.reading.pasted import equations

        written = equations(texts, known)
        return Typed(tuple(written_out(written, known)), spellings, driver, written)

    def is_complete(self) -> bool:
        """Whether these are complex loops with just the variables that they need."""
        with suppress(MechanismError):
            return (
                len(self.variables) == self.count + 1
                and not self.has_parts
                and _CALLS.isdisjoint(self.variables)
                and all(self._is_linear(equation.whole) for equation in self.equations)
                and bool(self.equations)
            )
        return False

    def _is_linear(self, node: Node) -> bool:
        """Whether no two variables are multiplied, as they seem to be in `exp(I*t)`."""

        def is_variable(part: Node) -> bool:
            if part.kind == "exp" or euler(part):
                return False
            is_named = part.kind == "name" and part.text not in self.dimensions
            return is_named or any(map(is_variable, part.parts))

        return all(sum(map(is_variable, n.parts)) < 2 for n in node.walk() if n.kind == "*")

    @cached_property
    def has_parts(self) -> bool:
        """Whether a line is real, or has cosines and sines in place of exponentials."""
        return any(each.is_real or self._has_wave(each.whole) for each in self.equations)

    def _has_wave(self, node: Node) -> bool:
        if node.kind in (*TRIGONOMETRY, *IN_DEGREES):
            return any(name not in self.dimensions for name, _ in node.names())
        return not euler(node) and any(map(self._has_wave, node.parts))

    @cached_property
    def relation_lines(self) -> list[Equation]:
        """Those with no vector in them. The slides of a wedge do make a loop."""
        lines = [each for each in self.equations if each.is_real and not self._has_wave(each.whole)]
        inside = {name for each in self.equations for name, is_in in each.whole.names() if is_in}
        turning = inside - self.dimensions.keys()
        sliding = [each for each in lines if turning.isdisjoint(dict(each.whole.names()))]
        is_wedge = len(sliding) % 2 == 0 and any(e.whole.has("cos", "cosd") for e in sliding)
        return [each for each in lines if not (is_wedge and each in sliding)]

    def adds_angles(self, equation: Equation) -> bool:
        return equation in self.relation_lines and adds_angles(equation, self.kinds)

    def inner_sums(self, equation: Equation) -> dict[Node, bool]:
        return inner_sums(equation, self.kinds) if equation in self.relation_lines else {}

    @property
    def lacks_a_part(self) -> bool:
        return (self.count - len(self.relation_lines)) % 2 == 1

    @property
    def count(self) -> int:
        """Of real equations."""
        return sum(1 if equation.is_real else 2 for equation in self.equations)

    @property
    def counted(self) -> str:
        lines = len(self.equations)
        noun = "loop" if self.count == 2 * lines else "line"
        subject = f"1 {noun} gives" if lines == 1 else f"{lines} {noun}s give"
        return f"{subject} {self.count} equation{'' if self.count == 1 else 's'}"

    @cached_property
    def names(self) -> dict[str, bool]:
        """Every name in order, and whether it stands for an angle."""
        found: dict[str, bool] = {}
        used: dict[str, bool] = {}
        for equation in (each for each in self.equations if each not in self.relation_lines):
            for name, is_angle in equation.whole.names():
                found.setdefault(name, is_angle)
            for name, is_angle in self._uses(equation.whole):
                if used.setdefault(name, is_angle) != is_angle:
                    raise MechanismError(
                        f"Loop {equation.index + 1}: {name} is used both as an angle "
                        "and as a length. Give the two their own names. A length that "
                        "grows with an angle takes a line of its own, such as s = r*theta.",
                        key=("loops",),
                    )
        found |= used
        for equation in self.relation_lines:
            names = dict(equation.whole.names())
            for name in (name for name in names if name not in self.dimensions):
                found.setdefault(name, not SLIDE.fullmatch(name))
            kinds = {name: found[name] for name in names if name not in self.dimensions}
            sums = {equation.whole: adds_angles(equation, kinds)} | inner_sums(equation, kinds)
            added = {name for node in sums if sums[node] for name in lone_names(node)}
            for name, is_inside in names.items():
                found.setdefault(name, is_inside or name in added)
        return found

    def _uses(self, node: Node) -> Iterator[tuple[str, bool]]:
        """As `Node.names`, less the dimensions that only gear an angle, as in e^(i (R/r) θ)."""

        def moves(part: Node) -> bool:
            return any(name not in self.dimensions for name, _ in part.names())

        def ungeared(part: Node, is_angle: bool) -> Node:
            is_geared = is_angle and part.kind == "*" and moves(part)
            is_angle = is_angle or part.kind in ("exp", *TRIGONOMETRY, *IN_DEGREES)
            kept = filter(moves, part.parts) if is_geared else part.parts
            return part._replace(parts=tuple(ungeared(each, is_angle) for each in kept))

        return ungeared(node, is_angle=False).names()

    @property
    def kinds(self) -> dict[str, bool]:
        """Each variable, and whether it is an angle."""
        return {name: self.names[name] for name in self.variables}

    @property
    def variables(self) -> list[str]:
        return [name for name in self.names if name not in self.dimensions]

    @property
    def angles(self) -> list[str]:
        return [name for name in self.variables if self.names[name]]

    def check_count(self, *drivers: str) -> None:
        unknowns = [name for name in self.variables if name not in drivers]
        if len(unknowns) == self.count:
            return
        if self.has_parts:
            self.loops({})  # a term that has no match says more than the count does
        advice = "Too few: take away a loop, or make a dimension a variable"
        if len(unknowns) > self.count:
            advice = "Too many: add a loop, or give a value to each one that is a dimension"
        raise MechanismError(
            f"{self.counted}, but besides the {listing(drivers, 'input')} "
            f"there {'is' if len(unknowns) == 1 else 'are'} "
            f"{len(unknowns)} unknown{'' if len(unknowns) == 1 else 's'}"
            f"{': ' + listing(unknowns) if unknowns else ''}. {advice}.",
            key=("loops",),
        )

    def loops(self, values: Mapping[str, float]) -> list[WrittenLoop]:
        """For these values of the dimensions."""
        numbers = self._numbers(values)
        lines = [(e, expand(e, numbers)) for e in self.equations if e not in self.relation_lines]
        if not self.has_parts:
            return [WrittenLoop((equation,), _slides_joined(sides)) for equation, sides in lines]
        from kinematics.reading.components import paired

        return [
            WrittenLoop(parts, _slides_joined(sides)) for parts, sides in paired(lines, self.driver)
        ]

    def sides(self, values: Mapping[str, float]) -> list[Sides]:
        """The vectors on each side of each loop."""
        return [loop.sides for loop in self.loops(values)]

    def vectors(self, values: Mapping[str, float]) -> list[Product]:
        return [term for sides in self.sides(values) for side in sides for term in side]

    def relations(self, values: Mapping[str, float]) -> list[Linear]:
        numbers = self._numbers(values)
        return [linear(line, numbers, self.kinds) for line in self.relation_lines]

    def _numbers(self, values: Mapping[str, float]) -> dict[str, float]:
        """A dimension that has no value yet gets one that is unlike all the others."""
        return {
            name: values.get(spelled, (place + 2) ** 0.37)
            for place, (name, spelled) in enumerate(self.dimensions.items())
        }


def _slides_joined(sides: Sides) -> Sides:
    """0.8 s + 0.6 i s is one vector, since a slide has one direction in the polygons."""
    joined: Sides = ([], [])
    signed = [(term, sign) for sign, side in zip((1, -1), sides, strict=True) for term in side]
    for term, sign in signed:
        same = [(t, s) for t, s in signed if term.variable and t.variable == term.variable]
        like = [(t, s) for t, s in same if t.angles == term.angles]
        if len(like) < 2:
            joined[sign < 0].append(term)
        elif like[0][0] is term:
            size, angle = cmath.polar(sign * sum(s * t.coefficient for t, s in like))
            phase = (*(part for part in term.phase if part.variable), Product(math.degrees(angle)))
            joined[sign < 0].append(Product(size, variable=term.variable, phase=phase))
    return joined


def _plain(texts: tuple[str, ...], known: Collection[str]) -> tuple[Equation, ...]:
    """One equation for each line, or none if they are not all so simple."""
    with suppress(MechanismError):
        return tuple(parse(t.replace(NEXT_LINE, " "), i, known) for i, t in enumerate(texts))
    return ()


def _has_loose_unit(node: Node) -> bool:
    """As `cos 30°` and `∠0.5 rad` have, with no brackets."""
    is_polar = node.kind == "*" and node.parts[0].start == node.parts[0].end
    last = node.parts[-1] if node.parts else node
    return last.kind == "unit" and (node.kind in TRIGONOMETRY or (is_polar and last.text != "°"))


def needs_format_2(description: Description) -> bool:
    """Format 1 has one complex equation on each line, no code, and no geared angles."""
    with suppress(MechanismError):
        typed = Typed.of(description)
        known = {*typed.dimensions, *map(canonical, description.guess), typed.driver}
        plain = _plain(description.loops, known)
        if typed.has_parts or [e.tex for e in plain] != [e.tex for e in typed.equations]:
            return True
        if any(_has_loose_unit(node) for each in plain for node in each.whole.walk()):
            return True
        exponents = {tuple(term.angles.items()) for term in typed.vectors({}) if term.angles}
        exponents |= {((name, 1),) for name in typed.angles if name == typed.driver}
        return len(exponents) != len(typed.angles)
    return False
