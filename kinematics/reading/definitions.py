"""Shorthand such as `c2 = cos(t2)` or `R2 = r2*exp(1j*t2)`, written out where it is used."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from kinematics.reading.dialects import IN_DEGREES, TRIGONOMETRY
from kinematics.reading.syntax import Equation, Node

_MOST_NODES = 100  # or definitions that use each other twice would double at every line


def written_out(equations: Sequence[Equation], known: Collection[str]) -> Iterator[Equation]:
    """The equations that are no definitions."""
    meanings: dict[str, Node] = {}
    for place, each in enumerate(equations):
        left, right = (_filled(side, meanings) for side in each.whole.parts)
        later = {name for other in equations[place + 1 :] for name, _ in other.whole.names()}
        is_shorthand = left.kind == "name" and left.text not in known and left.text in later
        if (
            is_shorthand
            and _is_no_slide(each.right, meanings)
            and not [*right.walk()][_MOST_NODES:]
        ):
            meanings[left.text] = right
        else:
            letters = {node.text for node in each.whole.walk() if node.kind == "i"}
            if letters == {"i", "j"} and not each.whole.has("exp"):
                left, right = _along_x(left), _along_x(right)
            yield _as_real(replace(each, left=left, right=right))


def _is_no_slide(node: Node, meanings: Collection[str]) -> bool:
    """A bare cosine, one vector or a sum of shorthand. Any other may be a slide's own equation."""
    if node.kind in ("+", "-", "("):
        is_sum = len(node.parts) > 1
        return all(
            _is_no_slide(part, meanings) and not (is_sum and part.has("exp", "cos", "sin"))
            for part in node.parts
        )
    is_vector = node.kind in ("*", "exp") and node.has("exp", "i")
    return is_vector or node.kind in (*TRIGONOMETRY, *IN_DEGREES) or node.text in meanings


def _filled(node: Node, meanings: Mapping[str, Node]) -> Node:
    if node.kind == "name" and node.text in meanings:
        meaning = _moved(meanings[node.text], node)
        return Node("(", node.start, node.end, (meaning,)) if meaning.kind in "+-" else meaning
    return node._replace(parts=tuple(_filled(part, meanings) for part in node.parts))


def _moved(node: Node, to: Node) -> Node:
    """So that a mistake in it is marked where it is used."""
    parts = tuple(_moved(part, to) for part in node.parts)
    return node._replace(start=to.start, end=to.end, parts=parts)


def _along_x(node: Node) -> Node:
    """Where i and j are the unit vectors, i counts as 1."""
    parts = [
        part for part in node.parts if node.kind != "*" or (part.kind, part.text) != ("i", "i")
    ]
    if (node.kind, node.text) == ("i", "i"):
        return node._replace(kind="number", text="1")
    return node._replace(parts=tuple(map(_along_x, parts)))


def _as_real(equation: Equation) -> Equation:
    """Textbooks leave j before every term of the imaginary part."""

    def divided(node: Node) -> Node | None:
        if node.kind in ("=", "+", "-", "("):
            parts = tuple(filter(None, map(divided, node.parts)))
            return node._replace(parts=parts) if len(parts) == len(node.parts) else None
        rest = tuple(part for part in node.parts if part.kind != "i")
        if node.kind == "*" and 0 < len(rest) == len(node.parts) - 1:
            return node._replace(parts=rest)
        return node if (node.kind, node.text) == ("number", "0") else None

    if (whole := divided(equation.whole)) and not whole.has("i", "exp"):
        return replace(equation, left=whole.parts[0], right=whole.parts[1])
    return equation
