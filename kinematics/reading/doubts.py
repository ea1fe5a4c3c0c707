"""Typed angles that look as if they were meant in the other unit, or in the other sense."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Description
from kinematics.reading.dialects import CONVERSIONS, INVERSES, TRIGONOMETRY
from kinematics.reading.expansion import number_of
from kinematics.reading.scope import Scope
from kinematics.reading.symbols import canonical, named
from kinematics.reading.syntax import Equation, Node
from kinematics.reading.typed import Edit, Typed, edited

_RADIANS = ("pi", "deg2rad", *(name for name in INVERSES if not name.endswith("d")))
SAYS_ITS_UNIT = ("pi", "unit", *CONVERSIONS, *INVERSES)
# A program takes even a whole number as radians.
_CODE = re.compile(r"[a-z]\.[a-z]|1[ij]|\.\*|==|;|[a-z]\[|\bI\b")
_TURN = 6.3  # radians, rounded up as people do
_MARKS = {"rad": " rad", "deg": "°"}
_WORDS = {"rad": "radians", "deg": "degrees"}


class Doubt(NamedTuple):
    equation: Equation
    node: Node
    size: float
    read_as: str  # "deg" or "rad"
    is_enclosed: bool = True  # so that a unit after it belongs to it alone
    dimension: str = ""  # whose value it is, if it does not stand in the equation

    @property
    def shown(self) -> str:
        return f"{self.dimension} = " * bool(self.dimension) + f"{self.size:.6g}"

    def marked(self, unit: str) -> Edit:
        text = self.equation.text[self.node.start : self.node.end] + _MARKS[unit]
        return Edit(self.equation, self.node, text if self.is_enclosed else f"({text})")


class Question(NamedTuple):
    """Doubts of one kind, which one answer settles."""

    description: Description
    doubts: list[Doubt]

    @property
    def units(self) -> tuple[str, str]:
        """The likelier one, and the one that is used."""
        return ("rad", "deg") if self.doubts[0].read_as == "deg" else ("deg", "rad")

    @property
    def sentence(self) -> str:
        sizes = list(dict.fromkeys(doubt.shown for doubt in self.doubts))
        likely, used = (_WORDS[unit] for unit in self.units)
        is_read, looks = ("is read", "looks") if len(sizes) == 1 else ("are read", "look")
        cause = ", being in a sum with π" if used == "radians" else ""
        return (
            f"In the loops, {listing(sizes)} {is_read} as {used}{cause}, but {looks} like {likely}."
        )

    @property
    def advice(self) -> str:
        return 'Write "{0:.6g} rad" or "{0:.6g}°" to say which.'.format(self.doubts[0].size)

    def answered(self, unit: str) -> Description:
        edits = (doubt.marked(unit) for doubt in self.doubts if not doubt.dimension)
        values = {d.dimension: f"{d.size:.15g}{_MARKS[unit]}" for d in self.doubts if d.dimension}
        return replace(
            self.description,
            loops=edited(self.description.loops, edits),
            dimensions={**self.description.dimensions, **values},
        )


def questions(description: Description) -> list[Question]:
    doubts: list[Doubt] = []
    with suppress(MechanismError):
        typed = Typed.of(description)
        bare = {
            canonical(name): (name, value)
            for name, value in description.dimensions.items()
            if not isinstance(value, str) and typed.names.get(canonical(name))
        }
        doubts = [d for each in typed.written for d in _doubts(typed, each, bare)]
    kinds = ([doubt for doubt in doubts if doubt.read_as == unit] for unit in ("deg", "rad"))
    return [Question(description, kind) for kind in kinds if kind]


def reversals(description: Description) -> Iterator[str]:
    """Numbered angles all turn one way by custom, so one that does not may be a slip of sign."""
    typed = Typed.of(description)
    loops = typed.loops(Scope(description).dimensions) if typed.has_parts else []
    nodes = (node for each in typed.equations for node in each.whole.walk())
    meant = {node.parts[0].text for node in nodes if node.kind == "-"}
    for loop in (loop for loop in loops if len(loop.equations) == 2):
        usual = {named(n).base: n for n in loop.counter_clockwise[::-1] if n not in loop.clockwise}
        for name in (name for name in loop.clockwise if name not in meant):
            if other := usual.get(named(name).base):
                yield (
                    f"In the loops, {name} is measured the other way round from {other}, as it "
                    f"would be if one sine had the wrong sign. If that is meant, write cos(-{name})"
                    f" for cos({name})."
                )


def is_in_radians(equation: Equation, size: float) -> bool:
    """Whether a bare angle of this size looks like radians, where this equation uses it."""
    is_whole = abs(size - round(size)) < 1e-9
    return 0 < abs(size) < _TURN and (not is_whole or bool(_CODE.search(equation.text)))


def _doubts(
    typed: Typed, equation: Equation, bare: Mapping[str, tuple[str, float]]
) -> Iterator[Doubt]:
    """`bare` has the spelling and the value of each dimension that is an angle with no unit."""
    angles = [
        node.parts[0] for node in equation.whole.walk() if node.kind in ("exp", *TRIGONOMETRY)
    ]
    sums = {equation.whole: typed.adds_angles(equation)} | (inner := typed.inner_sums(equation))
    lengths = {node for each in inner if not inner[each] for node in each.walk()}
    for angle in [*angles, *filter(sums.get, sums)]:
        for node in (node for node in _bare_terms(angle) if node not in lengths):
            if names := [name for name, _ in node.names()]:
                dimension, size = bare.get(names[0], ("", 0))
                if len(names) == 1 and is_in_radians(equation, size):
                    yield Doubt(equation, node, size, "deg", dimension=dimension)
                continue
            size = abs(number_of(equation, node, is_angle=True))
            # The unit of an angle after ∠ may follow it, but that of cos 0.5 needs brackets.
            is_enclosed = node is not angle or equation.text[node.start] in "∠\\"
            if _has_radians(angle):
                if size >= _TURN:
                    yield Doubt(equation, node, size, "rad", is_enclosed)
            elif is_in_radians(equation, size):
                yield Doubt(equation, node, size, "deg", is_enclosed)


def _has_radians(node: Node) -> bool:
    """Whether π multiplies a term of the sum. In 180/π it does not."""
    if node.kind in _RADIANS:
        return True
    is_degrees = node.kind in ("/", "rad2deg") or (node.kind == "unit" and node.text != "rad")
    return not is_degrees and any(map(_has_radians, node.parts))


def _bare_terms(angle: Node) -> Iterator[Node]:
    """The terms of an angle that have no unit, and no sum with a name in it."""
    for _, term in angle.summands():
        has_named_sum = term.has("name") and term.has("+")
        if not (has_named_sum or term.has("exp", *TRIGONOMETRY, *SAYS_ITS_UNIT)):
            yield term
        elif term.kind == "*":
            sums = [p for p in term.parts if p.kind == "(" and p.has("name", *SAYS_ITS_UNIT)]
            others = (part for part in term.parts if part not in sums)
            if len(sums) == 1 and not any(part.has(*SAYS_ITS_UNIT) for part in others):
                yield from _bare_terms(sums[0])
