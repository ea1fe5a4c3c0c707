"""Reads a typed equation into a tree, and typesets the tree. Nothing here calls `eval`."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from kinematics.reading.limits import MAX_NESTING
from kinematics.reading.symbols import named
from kinematics.reading.tokens import FUNCTIONS, UNITS, LoopError, Token, tokens

_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Node(NamedTuple):
    """`kind` is "number", "name", "i", "pi", a unit, a function, or one of + - * / ^ and (.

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
        for part in self.parts:
            yield from part.names(in_exponent or self.kind in ("exp", "sin", "cos", "tan"))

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
            case "deg" | "rad":
                return parts[0] + (r"{}^\circ " if self.kind == "deg" else r"\,\mathrm{rad}")
            case "+":
                return parts[0] + "".join(p if p[0] == "-" else f"+{p}" for p in parts[1:])
            case "*":
                joints = (
                    ""
                    if p[0] == "/"
                    else r"\,"
                    if not p[0].isdigit() and p[0] != "."
                    else r"\cdot "
                    for p in parts[1:]
                )
                return parts[0] + "".join(map(str.__add__, joints, parts[1:]))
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
        return rf"\{self.kind} {parts[0]}"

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
            case "deg" | "rad":
                return f"({parts[0]} {self.kind})"
        return f"{self.kind.strip('(')}({parts[0]})" if parts else self.text


@dataclass(frozen=True)
class Equation:
    text: str
    index: int
    left: Node
    right: Node

    @property
    def tex(self) -> str:
        return f"{self.left.tex} = {self.right.tex}"

    def names(self) -> list[tuple[str, bool]]:
        """Each name, and whether it stands for an angle."""
        return [*self.left.names(), *self.right.names()]

    def refuse(self, problem: str, node: Node) -> NoReturn:
        raise LoopError(problem, self.text, self.index, node.start, node.end)


def parse(text: str, index: int = 0, known: Collection[str] = ()) -> Equation:
    r"""One equation. With no equals sign, the sum is zero.

    >>> print(parse("a2 exp(jθ₁₂) − s").tex)
    a_{2}\,e^{j\,\theta_{12}}-{s} = 0
    """
    parser = _Parser(text, index, tokens(text, index, known)[::-1])
    left = parser.sum()
    right = parser.sum() if parser.take("=") else Node("number", len(text), len(text), (), "0")
    if parser.next.text == "=":
        parser.refuse("a loop has one equals sign. Give each loop a line of its own.")
    if parser.next.kind != "end":
        parser.refuse("this bracket was never opened.")
    return Equation(text, index, left, right)


@dataclass
class _Parser:
    text: str
    index: int
    waiting: list[Token]  # the next one last
    depth: int = 0

    @property
    def next(self) -> Token:
        return self.waiting[-1]

    def take(self, *choices: str) -> Token | None:
        return (
            self.waiting.pop() if self.next.text in choices and self.next.kind != "name" else None
        )

    def refuse(self, problem: str, token: Token | None = None) -> NoReturn:
        token = token or self.next
        raise LoopError(problem, self.text, self.index, token.start, token.end)

    def sum(self) -> Node:
        parts = [self.signed()]
        while self.next.text in ("+", "-"):
            parts.append(self.signed())
        return _euler(*parts) or _joined("+", parts)

    def signed(self, in_exponent: bool = False) -> Node:
        sign = self.take("+", "-")
        part = self.product(in_exponent)
        return Node("-", sign.start, part.end, (part,)) if sign and sign.text == "-" else part

    def product(self, in_exponent: bool) -> Node:
        """In an exponent without brackets, it ends before the next e."""
        parts = [self.power()]
        while True:
            ahead = self.waiting[-2] if self.next.text == "*" else self.next
            if in_exponent and ahead[:2] in (("keyword", "e"), ("keyword", "exp")):
                break
            if unit := self.take("°", *UNITS):
                kind = "rad" if unit.text == "rad" else "deg"
                parts = [Node(kind, parts[0].start, unit.end, (_joined("*", parts),))]
            elif sign := self.take("∠"):
                angle = self.power()
                if unit := self.take("°"):
                    angle = Node("deg", angle.start, unit.end, (angle,))
                parts.append(_turn(sign.start, angle, angle.end))
            elif slash := self.take("/"):
                part = self.power()
                parts.append(Node("/", slash.start, part.end, (part,)))
            elif self.next.kind == parts[-1].kind == "number":
                self.refuse("an operator is missing between two numbers.")
            elif (
                self.take("*")
                or self.next.kind not in ("sign", "end")
                or self.next.text in _CLOSERS
            ):
                parts.append(self.power())
            else:
                break
        return _joined("*", parts)

    def power(self) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.refuse(f"it is nested more than {MAX_NESTING} deep.")
        if sign := self.take("-"):
            part = self.power()
            node = Node("(", sign.start, part.end, (Node("-", sign.start, part.end, (part,)),))
        else:
            node = self.atom()
        if self.take("^"):
            exponent = self.power()
            node = Node("^", node.start, exponent.end, (node, exponent))
        self.depth -= 1
        return node

    def atom(self) -> Node:
        token = self.next
        if token.text in _CLOSERS:
            return self.bracket()
        if token.kind in ("sign", "end") or (token.kind == "keyword" and token.text in UNITS):
            self.refuse("a term is missing here.")
        self.waiting.pop()
        if token.kind != "keyword":
            return Node(token.kind, token.start, token.end, (), token.text)
        if token.text == "e":
            self.take("^")
            part = self.bracket() if self.next.text in _CLOSERS else self.signed(in_exponent=True)
            return Node("exp", token.start, part.end, (part,))
        if token.text == "frac":
            above, below = self.power(), self.power()
            parts = (above, Node("/", below.start, below.end, (below,)))
            return Node("*", token.start, below.end, parts)
        if token.text in FUNCTIONS:
            part = self.bracket() if self.next.text in _CLOSERS else self.power()
            return Node(token.text, token.start, part.end, (part,))
        return Node("pi" if token.text == "pi" else "i", token.start, token.end, (), token.text)

    def bracket(self) -> Node:
        opener = self.waiting.pop()
        inside = self.sum()
        closer = self.take(_CLOSERS[opener.text]) or self.refuse(
            "this bracket is not closed.", opener
        )
        if opener.text == "{" and not inside.parts:  # LaTeX's braces are not meant to be seen
            return inside._replace(start=opener.start, end=closer.end)
        return Node("(", opener.start, closer.end, (inside,))


def _turn(start: int, angle: Node, end: int) -> Node:
    """e^{i angle}."""
    unit = Node("i", start, start, (), "i")
    return Node("exp", start, end, (Node("*", start, end, (unit, angle)),))


def _euler(*parts: Node) -> Node | None:
    """A sum that is just cos θ + i sin θ, as an exponential."""
    match parts:
        case Node("cos", start, _, (angle,)), Node("*", _, end, (Node("i"), Node("sin") as sine)):
            return _turn(start, angle, end) if sine.parts[0].formula == angle.formula else None
    return None


def _joined(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, parts[0].start, parts[-1].end, tuple(parts))
