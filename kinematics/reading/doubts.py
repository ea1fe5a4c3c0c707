"""Bare numbers in typed angles that look as if they were meant in the other unit."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Description
from kinematics.reading.dialects import CONVERSIONS, INVERSES, TRIGONOMETRY
from kinematics.reading.expansion import number_of
from kinematics.reading.syntax import Equation, Node
from kinematics.reading.typed import Edit, Typed, edited

_RADIANS = ("pi", "deg2rad", *(name for name in INVERSES if not name.endswith("d")))
_SAYS_ITS_UNIT = ("pi", "unit", *CONVERSIONS, *INVERSES)
# A program takes even a whole number as radians.
_CODE = re.compile(r"[a-z]\.[a-z]|1[ij]|\.\*|==|;|[a-z]\[|\bI\b")
_TURN = 6.3  # radians, rounded up as people do
_WORDS = {"rad": "radians", "deg": "degrees"}


class Doubt(NamedTuple):
    equation: Equation
    node: Node
    is_enclosed: bool  # so that a unit after it belongs to it alone
    size: float
    read_as: str  # "deg" or "rad"

    def marked(self, unit: str) -> Edit:
        text = self.equation.text[self.node.start : self.node.end]
        text += " rad" if unit == "rad" else "°"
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
        sizes = list(dict.fromkeys(f"{doubt.size:.6g}" for doubt in self.doubts))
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
        edits = (doubt.marked(unit) for doubt in self.doubts)
        return replace(self.description, loops=edited(self.description.loops, edits))


def questions(description: Description) -> list[Question]:
    doubts: list[Doubt] = []
    with suppress(MechanismError):
        typed = Typed.of(description)
        doubts = [d for each in typed.equations for d in _doubts(each, typed.adds_angles(each))]
    kinds = ([doubt for doubt in doubts if doubt.read_as == unit] for unit in ("deg", "rad"))
    return [Question(description, kind) for kind in kinds if kind]


def is_in_radians(equation: Equation, size: float) -> bool:
    """Whether a bare angle of this size looks like radians, where this equation uses it."""
    is_whole = abs(size - round(size)) < 1e-9
    return 0 < abs(size) < _TURN and (not is_whole or bool(_CODE.search(equation.text)))


def _doubts(equation: Equation, adds_angles: bool) -> Iterator[Doubt]:
    angles = [
        node.parts[0] for node in equation.whole.walk() if node.kind in ("exp", *TRIGONOMETRY)
    ]
    for angle in [*angles, *[equation.whole._replace(kind="+")] * adds_angles]:
        for node in _bare_numbers(angle):
            size = abs(number_of(equation, node, is_angle=True))
            # The unit of an angle after ∠ may follow it, but that of cos 0.5 needs brackets.
            is_enclosed = node is not angle or equation.text[node.start] in "∠\\"
            if _has_radians(angle):
                if size >= _TURN:
                    yield Doubt(equation, node, is_enclosed, size, "rad")
            elif is_in_radians(equation, size):
                yield Doubt(equation, node, is_enclosed, size, "deg")


def _has_radians(node: Node) -> bool:
    """Whether π multiplies a term of the sum. In 180/π it does not."""
    if node.kind in _RADIANS:
        return True
    is_degrees = node.kind in ("/", "rad2deg") or (node.kind == "unit" and node.text != "rad")
    return not is_degrees and any(map(_has_radians, node.parts))


def _bare_numbers(node: Node) -> Iterator[Node]:
    """The terms of an angle that have no name and no unit."""
    if node.kind in ("(", "+", "-"):
        for part in node.parts:
            yield from _bare_numbers(part)
    elif not node.has("name", "exp", *TRIGONOMETRY, *_SAYS_ITS_UNIT):
        yield node
    elif node.kind == "*":
        sums = [
            part for part in node.parts if part.kind == "(" and part.has("name", *_SAYS_ITS_UNIT)
        ]
        if len(sums) == 1 and not any(
            p.has(*_SAYS_ITS_UNIT) for p in node.parts if p is not sums[0]
        ):
            yield from _bare_numbers(sums[0])
