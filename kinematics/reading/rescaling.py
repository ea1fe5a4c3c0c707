"""Rewrites an expression as little as will do, for when each length that it names is scaled."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import NamedTuple

from kinematics.reading.syntax import Node
from kinematics.reading.units import MILLIMETRES, scaled, spelled, written
from kinematics.reading.values import evaluate, number_in

_RAISED = re.compile("[²³¹ʰ-ʸˡ-ˣᴬ-ᵡᶛ-ᶿ⁰-ⁿ]+")


class Rescaling(NamedTuple):
    """A node's degree is the power of `factor` by which it grows when each of `lengths` does.

    >>> from kinematics.reading.values import tree
    >>> text = "sqrt(a^2 + 9) + a*b/3 + 4 mm"
    >>> Rescaling(text, {"a", "b"}, 10).rewritten(tree(text), 1)
    'sqrt(a^2 + 900) + 0.1*a*b/3 + 4 mm'
    """

    text: str
    lengths: Collection[str]
    factor: float

    def degree(self, node: Node) -> float | None:
        """As the node stands. A mixed sum has none, nor has a function of a length."""
        if not node.parts:
            return int(node.kind == "name" and node.text in self.lengths)
        degrees = [degree for part in node.parts if (degree := self.degree(part)) is not None]
        if len(degrees) < len(node.parts) or (node.kind == "+" and len(set(degrees)) > 1):
            return None
        if node.kind in ("*", "unit"):
            return sum(degrees) + _is_length_unit(node)
        if not any(degrees) or (node.kind.startswith("atan2") and degrees[0] == degrees[1]):
            return 0
        return degrees[0] * power if (power := _power(node)) else None

    def rewritten(self, node: Node, wanted: float) -> str:
        """The node's text, changed so that its degree is `wanted`."""
        degree, own = self.degree(node), self.text[node.start : node.end]
        if degree == wanted or (node.kind == "number" and not number_in(node.text)):
            return own
        if node.kind == "number":
            number = scaled(number_in(node.text), self.factor**wanted)
            return re.sub(r"[^\s{}]+", written(number), own, count=1)
        if node.kind in ("+", "-", "(", "unit"):
            return self.spliced(node, dict.fromkeys(node.parts, wanted - _is_length_unit(node)))
        if node.kind == "*":
            return self._product(node, wanted)
        if degree is not None:
            return self._times(own, wanted - degree)
        if power := _power(node):
            return self.spliced(node, {node.parts[0]: wanted / power})
        function = self.spliced(node, dict.fromkeys(node.parts, 0))
        return f"({self._times(function, wanted)})" if wanted else function

    def spliced(self, node: Node, wanted: Mapping[Node, float]) -> str:
        """The node's text, with some of its parts rewritten."""
        text, at = "", node.start
        for part, degree in sorted(wanted.items(), key=lambda item: item[0].start):
            if self.degree(part) != degree:
                new = self.rewritten(part, degree)
                text += self.text[at : part.start]
                if (
                    node.kind == "^"
                    and part is node.parts[1]
                    and _RAISED.match(self.text, part.start)
                ):
                    new = f"^({_lowered(new, is_whole=part.kind == '(')})"
                elif node.kind == "^" and (part.kind != "(" or new[0] not in "([{"):
                    new = f"({new})"
                elif node.kind == part.kind == "*" and text[-1:].isalnum():
                    new = f"*{new}"  # or a new factor would run into the name before it
                text, at = text + new, part.end
        return text + self.text[at : node.end]

    def _product(self, node: Node, wanted: float) -> str:
        """One factor takes up what is missing: a mixed sum, or else a number, or else a new one."""
        missing = wanted - sum(self.degree(part) or 0 for part in node.parts)
        mixed = [part for part in node.parts if self.degree(part) is None]
        if len(mixed) == 1 and missing != 1 and self._adds_lengths(mixed[0]):
            return self._times(self.spliced(node, {mixed[0]: 1}), missing - 1)
        if takers := mixed or [part for part in node.parts if part.kind in ("number", "*")]:
            share = missing + (self.degree(takers[0]) or 0)
            return self.spliced(node, {takers[0]: share} | dict.fromkeys(mixed[1:], 0))
        return self._times(self.text[node.start : node.end], missing)

    def _adds_lengths(self, node: Node) -> bool:
        return any(term.kind == "name" and self.degree(term) for _, term in node.summands())

    def _times(self, text: str, degree: float) -> str:
        return f"{written(scaled(1, self.factor**degree))}*{text}"


def _lowered(exponent: str, is_whole: bool) -> str:
    """Superscripts as ordinary characters: all of them, or only those that it starts with."""

    def lower(raised: re.Match[str]) -> str:
        plain = unicodedata.normalize("NFKC", raised[0])
        return plain if is_whole else f"({plain})"

    return _RAISED.sub(lower, exponent, count=0 if is_whole else 1)


def _is_length_unit(node: Node) -> bool:
    return node.kind == "unit" and spelled(node.text) in MILLIMETRES


def _power(node: Node) -> float | None:
    """To which a node raises its first part, if that is what it does."""
    if node.kind != "^":
        return {"/": -1, "sqrt": 0.5, "+": 1, "-": 1, "(": 1}.get(node.kind)
    exponent = node.parts[1].formula
    is_number = re.fullmatch(r"[\d.,()+*/-]+", exponent)
    return evaluate(exponent, None, "mm", {}, "loops") if is_number else None
