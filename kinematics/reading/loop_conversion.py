"""Rewrites the numbers of a typed loop, for when every length that it names is to be scaled."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kinematics.reading.syntax import Equation, Node
from kinematics.reading.units import scaled, written
from kinematics.reading.values import evaluate


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def rescaled(equation: Equation, lengths: Collection[str], factor: float) -> str:
    """The loop's text, such that each vector grows by `factor` when each of `lengths` does."""
    scaler, text = _Scaler(equation.text, lengths, factor), equation.text
    edits = [*scaler.edits(equation.left, 1), *scaler.edits(equation.right, 1)]
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


@dataclass
class _Scaler:
    text: str
    lengths: Collection[str]
    factor: float

    def degree(self, node: Node) -> float | None:
        """The power of the factor by which a node grows as it stands. A mixed sum has none."""
        if node.kind == "name":
            return int(node.text in self.lengths)
        if node.kind not in ("+", "-", "(", "*", "/", "^", "sqrt"):
            return 0
        degrees = [degree for part in node.parts if (degree := self.degree(part)) is not None]
        if len(degrees) < len(node.parts) or (node.kind == "+" and len(set(degrees)) > 1):
            return None
        return sum(degrees) if node.kind == "*" else degrees[0] and degrees[0] * _power(node)

    def edits(self, node: Node, wanted: float) -> Iterator[Edit]:
        """What makes a node grow by the `wanted` power of the factor."""
        degree = self.degree(node)
        if degree == wanted:
            return
        if node.kind == "number":
            if number := float(node.text):
                bare = re.sub(r"[^\s{}]+", "%s", self.text[node.start : node.end], count=1)
                yield Edit(
                    node.start, node.end, bare % written(scaled(number, self.factor**wanted))
                )
        elif node.kind == "*":
            yield from self.product_edits(node, wanted)
        elif node.kind in ("+", "-", "("):
            for part in node.parts:
                yield from self.edits(part, wanted)
        elif degree is None:
            yield from self.edits(node.parts[0], wanted / _power(node))
        else:
            yield self.multiplier(node, wanted - degree)

    def product_edits(self, node: Node, wanted: float) -> Iterator[Edit]:
        """One factor takes up what is missing: a mixed sum, or else a number, or else a new one."""
        degrees = [self.degree(part) for part in node.parts]
        missing = wanted - sum(degree or 0 for degree in degrees)
        mixed = [part for part, degree in zip(node.parts, degrees, strict=True) if degree is None]
        for other in mixed[1:]:
            yield from self.edits(other, 0)
        if takers := mixed or [part for part in node.parts if part.kind in ("number", "*")]:
            yield from self.edits(takers[0], missing)
        else:
            yield self.multiplier(node, missing)

    def multiplier(self, node: Node, power: float) -> Edit:
        return Edit(node.start, node.start, f"{written(scaled(1, self.factor**power))}*")


def _power(node: Node) -> float:
    """To which a node raises its first part."""
    if node.kind != "^":
        return {"/": -1, "sqrt": 0.5}.get(node.kind, 1)
    return evaluate(node.parts[1].formula, None, "mm", {}, "loops")
