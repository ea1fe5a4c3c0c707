"""The one parser of expressions, and the tree that it gives. Nothing here calls `eval`."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn, TypeAlias

from kinematics.reading.dialects import CONVERSIONS, IN_DEGREES, INVERSES, LOOP, TRIGONOMETRY
from kinematics.reading.limits import LONGEST_LOOP
from kinematics.reading.symbols import named
from kinematics.reading.tokens import Dialect, LoopError, Token

Refuse: TypeAlias = Callable[[str, Token], NoReturn]

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
# What joins two factors in TeX, by the first character of the second.
_JOINTS = {"/": "", **dict.fromkeys("0123456789.", r"\cdot ")}

_OF_AN_ANGLE = ("exp", *TRIGONOMETRY, *IN_DEGREES, *CONVERSIONS)
_ANGLE_NAME = re.compile(r"(?:theta|phi|psi).*|(?:alpha|beta|gamma|th|t|q)\d*")


class Node(NamedTuple):
    """`kind` is "number", "name", "i", "pi", "unit", a function, or one of + - * / ^ and (.

    + and * have any number of parts. - negates one part, and / inverts one.
    """

    kind: str
    start: int
    end: int
    parts: tuple["Node", ...] = ()
    text: str = ""

    def names(self, in_exponent: bool = False) -> Iterator[tuple[str, bool]]:
        """Each name, and whether it stands for an angle."""
        if self.kind == "name":
            yield self.text, in_exponent
        is_angle = (in_exponent or self.kind in _OF_AN_ANGLE) and self.kind not in INVERSES
        for part in self.parts:
            yield from part.names(is_angle)

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def summands(self, sign: int = 1) -> Iterator[tuple[int, "Node"]]:
        """What is added or taken away, through any brackets and on both sides of an equation."""
        if self.kind not in ("=", "+", "-", "("):
            yield sign, self
            return
        for part in self.parts:
            yield from part.summands(-sign if self.kind == "-" else sign)

    def has(self, *kinds: str) -> bool:
        return any(node.kind in kinds for node in self.walk())

    @property
    def tex(self) -> str:
        parts = [part.tex for part in self.parts]
        bare = [(part.parts[0] if part.kind == "(" else part) for part in self.parts]
        match self.kind:
            case "name":
                return named(self.text).tex
            case "number" | "i":
                return self.text
            case "pi":
                return r"\pi "
            case "unit":
                return parts[0] + (r"\,\mathrm{rad}" if self.text == "rad" else r"{}^\circ ")
            case "+":
                return parts[0] + "".join(p if p[0] == "-" else f"+{p}" for p in parts[1:])
            case "*":
                return parts[0] + "".join(_JOINTS.get(p[0], r"\,") + p for p in parts[1:])
            case "-" | "/":
                return self.kind + parts[0]
            case "(":
                return rf"\left({parts[0]}\right)"
            case "^":
                return f"{{{parts[0]}}}^{{{bare[1].tex}}}"
            case "exp":
                return f"e^{{{bare[0].tex}}}"
            case "sqrt":
                return rf"\sqrt{{{bare[0].tex}}}"
        if self.kind in TRIGONOMETRY:
            return rf"\{self.kind} {parts[0]}"
        return rf"\mathrm{{{self.kind}}}\left({','.join(part.tex for part in bare)}\right)"

    @property
    def formula(self) -> str:
        """A constant, as arithmetic in a mechanism file."""
        parts = [part.formula for part in self.parts]
        match self.kind:
            case "+" | "*":
                return self.kind.join(parts).replace("+-", "-").replace("*/", "/")
            case "-" | "/":
                return self.kind + parts[0]
            case "^":
                return "^".join(parts)
            case "unit":
                return f"({parts[0]} {self.text.replace('°', 'deg')})"
        return f"{self.kind.strip('(')}({','.join(parts)})" if parts else self.text


@dataclass(frozen=True)
class Equation:
    """`text` is all of the lines that it stands in, and `index` counts the first of them."""

    text: str
    index: int
    left: Node
    right: Node

    @property
    def tex(self) -> str:
        return f"{self.left.tex} = {self.right.tex}"

    @property
    def whole(self) -> Node:
        end = (self.right if self.right.start < self.right.end else self.left).end
        return Node("=", self.left.start, end, (self.left, self.right))

    @property
    def is_real(self) -> bool:
        """With no i it is one equation, where a complex loop is two."""
        return not self.whole.has("i", "exp")

    def refuse(self, problem: str, node: Node) -> NoReturn:
        raise LoopError(problem, self.text, self.index, node.start, node.end)


def parse(
    text: str, index: int = 0, known: Collection[str] = (), dialect: Dialect = LOOP
) -> Equation:
    r"""One equation. With no equals sign, the sum is zero.

    >>> print(parse("a2 exp(jθ₁₂) − s").tex)
    a_{2}\,e^{j\,\theta_{12}}-{s} = 0
    """

    def refuse(problem: str, token: Token) -> NoReturn:
        raise LoopError(problem, text, index, token.start, token.end)

    if len(text) > LONGEST_LOOP:
        problem = f"it is longer than {LONGEST_LOOP:,} characters."
        raise LoopError(problem, text, index, LONGEST_LOOP, len(text))
    parser = _Parser(text, dialect, refuse, known)
    left = parser.sum()
    right = parser.sum() if parser.take("=") else Node("number", len(text), len(text), (), "0")
    parser.finish()
    return Equation(text, index, left, right)


def expression(text: str, dialect: Dialect, refuse: Refuse) -> Node:
    parser = _Parser(text, dialect, refuse)
    tree = parser.sum()
    parser.finish()
    return tree


def arithmetic(node: Node, meaning: Callable[[Node], Any]) -> Any:
    """Adds, subtracts, multiplies and divides. Every other node is what `meaning` makes of it."""
    if node.kind not in ("+", "-", "*", "("):
        return meaning(node)
    result = arithmetic(node.parts[0], meaning)
    for part in node.parts[1:]:
        if node.kind == "+":
            result = result + arithmetic(part, meaning)
        elif part.kind == "/":
            result = result / arithmetic(part.parts[0], meaning)
        else:
            result = result * arithmetic(part, meaning)
    return -result if node.kind == "-" else result


class _Parser:
    """Recursive descent. A unit applies to the product before it, as in `1/2 in` or `pi/2 rad`."""

    def __init__(
        self, text: str, dialect: Dialect, refuse: Refuse, known: Collection[str] = ()
    ) -> None:
        self.dialect, self.refuse, self.depth = dialect, refuse, 0
        tokens = dialect.tokens(text, known)
        if fault := next((token for token in tokens if token.kind == "fault"), None):
            refuse(fault.text, fault)
        self.waiting = tokens[::-1]

    @property
    def next(self) -> Token:
        return self.waiting[-1]

    def take(self, *signs: str) -> Token | None:
        return self.waiting.pop() if self.next.text in signs else None

    def finish(self) -> None:
        if self.next.text == "=":
            self.refuse("a loop has one equals sign. Give each loop a line of its own.", self.next)
        if self.next.text == ",":
            self.refuse("write decimals with a point, and one equation at a time.", self.next)
        if self.next.kind != "end":
            self.refuse("a bracket was never opened.", self.next)

    def sum(self) -> Node:
        parts = [self.signed()]
        while self.next.text in ("+", "-"):
            parts.append(self.signed())
        return _joined("+", parts)

    def signed(self, in_exponent: bool = False) -> Node:
        sign = self.take("+", "-")
        part = self.product(in_exponent)
        return Node("-", sign.start, part.end, (part,)) if sign and sign.text == "-" else part

    def product(self, in_exponent: bool) -> Node:
        """In an exponent without brackets, it ends before the next e."""
        parts = [self.power()]
        while True:
            token = self.next
            ahead = self.waiting[-2] if token.text == "*" else token
            if in_exponent and ahead[:2] in (("e", "e"), ("function", "exp")):
                break
            if token.kind == "unit":
                parts = [self.with_unit(_joined("*", parts))]
            elif self.take("∠"):
                angle = self.angle()
                parts.append(turn(token.start, angle, angle.end))
            elif self.take("/"):
                part = self.power()
                parts.append(Node("/", token.start, part.end, (part,)))
            elif self.take("*") or self.is_implied(parts[-1]):
                parts.append(self.power())
            elif token.kind in ("sign", "end"):
                break
            else:
                self.refuse(missing_operator(token.text), token)
        return _joined("*", parts)

    def is_implied(self, last: Node) -> bool:
        kind = self.next.kind
        return kind in self.dialect.implied and not kind == last.kind == "number"

    def with_unit(self, amount: Node) -> Node:
        unit = self.waiting.pop()
        if self.next.text == "^":
            self.refuse(missing_operator(unit.text), unit)
        return Node("unit", amount.start, unit.end, (amount,), unit.text)

    def power(self) -> Node:
        if self.depth > self.dialect.deepest:
            self.refuse(f"it is nested more than {self.dialect.deepest} deep.", self.next)
        self.depth += 1
        start, is_negative = self.next.start, False
        while sign := self.take(*self.dialect.prefixes):
            is_negative ^= sign.text == "-"
        node = self.atom()
        if self.take("^"):
            exponent = self.power()
            node = Node("^", node.start, exponent.end, (node, exponent))
        self.depth -= 1
        if is_negative:
            return Node("(", start, node.end, (Node("-", start, node.end, (node,)),))
        return node

    def atom(self) -> Node:
        token = self.next
        if token.text in _CLOSERS:
            return self.bracket()
        if token.kind in ("sign", "end", "unit"):
            where = f' before "{token.text}"' if token.text else ""
            self.refuse(f"a {self.dialect.operand} is missing{where}.", token)
        self.waiting.pop()
        if token.kind == "e":
            self.take("^")
            part = self.bracket() if self.next.text in _CLOSERS else self.signed(in_exponent=True)
            return Node("exp", token.start, part.end, (part,))
        if token.kind != "function":
            kind = "name" if token.kind == "constant" else token.kind
            return Node(kind, token.start, token.end, (), token.text)
        if token.text == "frac":
            above, below = self.power(), self.power()
            parts = (above, Node("/", below.start, below.end, (below,)))
            return Node("*", token.start, below.end, parts)
        if token.text in INVERSES and self.next.text in _CLOSERS:
            return self.inverse(token)
        bare = self.angle if token.text in TRIGONOMETRY else self.power
        part = self.bracket() if self.next.text in _CLOSERS else bare()
        return Node(token.text, token.start, part.end, (part,))

    def angle(self) -> Node:
        """One that has no brackets round it: θ, 2θ, ωt or 30°."""
        angle = self.power()
        touches = angle.end == self.next.start
        is_digit = touches and re.fullmatch("[2-9]", angle.text)
        is_factor = re.fullmatch(r"\d(?:\.\d+)?|omega", angle.text) or (
            touches and angle.kind == "name"
        )
        if self.next.kind == "name" and (
            is_digit or (is_factor and _ANGLE_NAME.fullmatch(self.next.text))
        ):
            return _joined("*", [angle, self.power()])
        return self.with_unit(angle) if self.next.kind == "unit" else angle

    def inverse(self, function: Token) -> Node:
        kind, opener, parts = function.text, self.waiting.pop(), [self.sum()]
        if kind.startswith("atan2") or (kind, opener.text, self.next.text) == ("atan", "[", ","):
            if not self.take(","):
                self.refuse(f"{kind} takes two numbers, y and then x.", function)
            parts.append(self.sum())
            if kind == "atan":  # Mathematica's ArcTan[x, y]
                kind, parts = "atan2", parts[::-1]
        return Node(kind, function.start, self.closer(opener).end, tuple(parts))

    def closer(self, opener: Token) -> Token:
        if self.next.text == ",":
            self.finish()
        return self.take(_CLOSERS[opener.text]) or self.refuse("a bracket is not closed.", opener)

    def bracket(self) -> Node:
        opener = self.waiting.pop()
        inside = self.sum()
        closer = self.closer(opener)
        if opener.text == "{" and not inside.parts:  # LaTeX's braces are not meant to be seen
            return inside._replace(start=opener.start, end=closer.end)
        return Node("(", opener.start, closer.end, (inside,))


def missing_operator(word: str) -> str:
    return f'an operator such as * is missing before "{word}".'


def turn(start: int, angle: Node, end: int) -> Node:
    """e^{i angle}."""
    unit = Node("i", start, start, (), "i")
    return Node("exp", start, end, (Node("*", start, end, (unit, angle)),))


def _joined(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, parts[0].start, parts[-1].end, tuple(parts))
