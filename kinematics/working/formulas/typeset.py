"""Formulas as TeX or as MathML. One layout serves both, so they cannot differ."""

import html
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

from kinematics.reading.symbols import GREEK
from kinematics.working.formulas.expression import (
    DEGREE,
    Amount,
    Call,
    Constant,
    Equation,
    Expr,
    I,
    Matrix,
    Product,
    Ratio,
    Sum,
    Variable,
    is_negative,
    remembered,
)

DIGITS = 6
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def digits(number: float, angle: bool = False) -> tuple[str, int]:
    """Six figures and a power of ten; an angle in degrees, to a thousandth at least."""
    if angle:
        number = math.degrees(number)
    if number == 0:
        return "0", 0
    power = int(f"{number:.{DIGITS - 1}e}".partition("e")[2])
    if -5 < power < 7:
        places = max(3, 3 - power) if angle else max(0, DIGITS - 1 - power)
        power = 0
    else:
        number, places = number / 10.0**power, DIGITS - 1
    shown = f"{number:.{places}f}"
    is_exact = "." in shown and math.isclose(float(shown), number, rel_tol=1e-11)
    return (shown.rstrip("0").rstrip(".") if is_exact else shown), power


@dataclass(frozen=True)
class Typesetter:
    """Decides what stands where. A subclass has the templates of one markup."""

    ROW: ClassVar[str]
    NUMBER: ClassVar[str]
    DEGREES: ClassVar[str]
    FUNCTION: ClassVar[str]
    SPACE: ClassVar[str]
    POWER: ClassVar[str]
    INDEX: ClassVar[str]
    BOTH: ClassVar[str]
    FRACTION: ClassVar[str]
    ROOT: ClassVar[str]
    BOLD: ClassVar[str]
    DOTS: ClassVar[tuple[str, str, str]]
    BRACKETS: ClassVar[str]
    TALL_BRACKETS: ClassVar[str]
    BARS: ClassVar[str]

    imaginary: str = "i"

    def sign(self, sign: str, prefix: bool = False) -> str:
        raise NotImplementedError

    def name(self, name: str, upright: bool = False) -> str:
        """Any text, which can never be taken for markup."""
        raise NotImplementedError

    def grid(self, rows: Sequence[Sequence[str]], bars: bool) -> str:
        raise NotImplementedError

    def sides(self, equation: Equation) -> list[list[str]]:
        """Each side as pieces, between which a line may break. A piece starts with its sign."""
        sides = [self._pieces(side) for side in equation.sides]
        for side in sides[1:]:
            side[0] = self.sign("≡" if equation.turns and side is sides[-1] else "=") + side[0]
        if equation.unit:
            sides[-1][-1] += self.SPACE + self.name(equation.unit, upright=True)
        return sides

    def inline(self, given: Expr | Equation) -> str:
        sides = self.sides(given) if isinstance(given, Equation) else [self._pieces(given)]
        return self.ROW % "".join(piece for side in sides for piece in side)

    def _pieces(self, expression: Expr) -> list[str]:
        pieces: list[str] = []
        for size, factors in expression.terms:
            first = factors[0] if factors else None
            if size == 1 and _is_below_zero(first) and factors[1:2] != (first,):
                assert isinstance(first, Amount)
                size, factors = -1, (Amount(-first.number, first.angle), *factors[1:])
            sign = "−" if size < 0 else "+" if pieces else ""
            body = self._product(Product(abs(size), factors))
            pieces.append((sign and self.sign(sign, prefix=not pieces)) + body)
        return pieces or [self.NUMBER % "0"]

    def _product(self, product: Product) -> str:
        size, factors = product
        if DEGREE in factors:
            rest = (factor for factor in factors if factor != DEGREE)
            factors = (Amount(math.radians(size), angle=True), *rest)
        elif size != 1 or not factors:
            factors = (Amount(size), *factors)
        written, before = "", None
        for factor, repeats in groupby(factors):
            if before is not None:
                written += self._between(before, factor)
            written += self._power(factor, len(list(repeats)))
            before = factor
        return written

    def _between(self, before: Expr, factor: Expr) -> str:
        if isinstance(factor, Amount | Ratio) and before != I and not _is_below_zero(factor):
            return self.sign("·")
        is_tight = isinstance(before, Amount) and isinstance(factor, Variable | Constant | Sum)
        return "" if is_tight or _is_below_zero(factor) else self.SPACE

    @remembered
    def _power(self, factor: Expr, power: int) -> str:
        raised = self.NUMBER % power if power > 1 else ""
        if isinstance(factor, Variable) and not factor.superscript:
            return self._variable(factor, raised)
        if isinstance(factor, Call) and factor.name in ("sin", "cos", "tan"):
            return self._function(factor, raised)
        body = self._factor(factor)
        is_plain = isinstance(factor, Amount) and not digits(factor.number)[1]
        if isinstance(factor, Sum) or _is_below_zero(factor) or (raised and not is_plain):
            body = self._bracketed(body)
        return self.POWER % (body, raised) if raised else body

    def _factor(self, factor: Expr) -> str:
        match factor:
            case Variable():
                return self._variable(factor, self.name(factor.superscript, upright=True))
            case Amount(number, angle):
                return self._number(number, angle)
            case Ratio(top, bottom):
                return self.FRACTION % (self.inline(top), self.inline(bottom))
            case Matrix():
                return self._matrix(factor, bars=False)
            case Call("det", (Matrix() as square,)):
                return self._matrix(square, bars=True)
            case Call("inverse", (square,)):
                return self.POWER % (self.inline(square), self._number(-1))
            case Call("sqrt", (square,)):
                return self.ROOT % self.inline(square)
            case Call("magnitude", (vector,)):
                return self.BARS % self.inline(vector)
            case Call("cis", (angle,)):
                return self._exponential(angle)
            case Call():
                return self._function(factor)
        return self.name(self.imaginary) if factor == I else self.inline(factor)

    def _number(self, number: float, angle: bool = False) -> str:
        figures, power = digits(abs(number), angle)
        written = self.NUMBER % figures
        if power:
            scale = self.POWER % (self.NUMBER % 10, self._number(power))
            written = scale if figures == "1" else written + self.sign("×") + scale
        written = self.DEGREES % written if angle else written
        return self.ROW % (self.sign("−", prefix=True) + written if number < 0 else written)

    def _variable(self, variable: Variable, raised: str) -> str:
        base, subscript, dots = variable.symbol
        head = self.BOLD % base if variable.bold else self.DOTS[dots] % self.name(base)
        # A subscript such as A₄/B₀ has subscripts of its own.
        low = "".join(
            self.INDEX % (self.name(word), self.NUMBER % index.translate(_LOWERED))
            if index
            else self.name(word)
            for word, index in re.findall(r"(/|[^/₀-₉]+)([₀-₉]*)", subscript)
        )
        if low and raised:
            return self.BOTH % (head, self.ROW % low, raised)
        if low or raised:
            return (self.INDEX if low else self.POWER) % (head, self.ROW % (low or raised))
        return head

    def _function(self, call: Call, raised: str = "") -> str:
        name = self.FUNCTION % call.name
        name = self.POWER % (name, raised) if raised else name
        inside = self.sign(",").join(map(self.inline, call.arguments))
        if len(call.arguments) == 1 and _is_bare(call.arguments[0]):
            return name + self.SPACE + inside
        return name + self._bracketed(inside)

    def _exponential(self, angle: Expr) -> str:
        unit = self.name(self.imaginary)
        if is_negative(angle):
            unit, angle = self.sign("−", prefix=True) + unit, -angle
        inside = self.inline(angle) if _is_bare(angle) else self._bracketed(self.inline(angle))
        return self.POWER % (self.name("e"), self.ROW % (unit + inside))

    def _matrix(self, matrix: Matrix, bars: bool) -> str:
        return self.grid([[self.inline(entry) for entry in row] for row in matrix.rows], bars)

    def _bracketed(self, inside: str) -> str:
        is_tall = self.FRACTION.partition("%")[0] in inside
        return (self.TALL_BRACKETS if is_tall else self.BRACKETS) % inside


def _is_below_zero(factor: Expr | None) -> bool:
    return isinstance(factor, Amount) and factor.number < 0


def _is_bare(argument: Expr) -> bool:
    """Whether it can follow `sin` without brackets."""
    if isinstance(argument, Sum):
        return [(size > 0, factors) for size, factors in argument.terms] == [(True, (DEGREE,))]
    return isinstance(argument, Variable | Amount | Constant) and not _is_below_zero(argument)


TEX_SIGNS = {letter: f"\\{name} " for name, letter in GREEK.items()} | {
    "−": "-",
    "·": r"\cdot ",
    "×": r"\times ",
    "≡": r"\equiv ",
    "′": "{}'",
    "°": r"{}^\circ ",
    "Δ": r"\Delta ",
    **{raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}
# None of these can end a formula, a table's cell or a line in LaTeX or in Markdown.
_TEX_ESCAPES = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    " ": r"\;",
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"{\sim}",
    "`": r"\grave{}",
    "*": r"{\ast}",
    "|": r"\vert ",
    "[": r"\lbrack ",
    "]": r"\rbrack ",
    "'": "{}'",
    "-": r"\text{-}",
    '"': "{}''",
}


class Tex(Typesetter):
    """For LaTeX with amsmath, and for Markdown with MathJax or KaTeX."""

    ROW = NUMBER = "%s"
    DEGREES = r"{%s}^\circ "
    FUNCTION = r"\mathrm{%s}"
    SPACE = r"\,"
    POWER = "{%s}^{%s}"
    INDEX = "%s_{%s}"
    BOTH = "%s_{%s}^{%s}"
    FRACTION = r"\dfrac{%s}{%s}"
    ROOT = r"\sqrt{%s}"
    BOLD = r"\mathbf{%s}"
    DOTS = ("%s", r"\dot{%s}", r"\ddot{%s}")
    BRACKETS = "(%s)"
    TALL_BRACKETS = r"\left(%s\right)"
    BARS = r"\lvert %s\rvert "

    def sign(self, sign: str, prefix: bool = False) -> str:
        written = TEX_SIGNS.get(sign, sign).strip()
        return written if prefix else ", " if sign == "," else f" {written} "

    def name(self, name: str, upright: bool = False) -> str:
        written = "".join(map(self._letter, name))
        if name.isdecimal() or (len(name) == 1 and not upright):
            return written
        return (r"\mathrm{%s}" if upright else r"\mathit{%s}") % written

    @staticmethod
    def _letter(letter: str) -> str:
        if escaped := TEX_SIGNS.get(letter) or _TEX_ESCAPES.get(letter):
            return escaped
        if not letter.isprintable():
            return r"\;"
        if letter.isascii():
            return letter if letter.isalnum() or letter == "/" else f"{{{letter}}}"
        return rf"\text{{{letter}}}"

    def grid(self, rows: Sequence[Sequence[str]], bars: bool) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        kind = "vmatrix" if bars else "bmatrix"
        return rf"\begin{{{kind}}} {body} \end{{{kind}}}"


class MathML(Typesetter):
    """For browsers, which lay it out with no script."""

    ROW = "<mrow>%s</mrow>"
    NUMBER = "<mn>%s</mn>"
    DEGREES = "<mrow>%s<mn>°</mn></mrow>"
    FUNCTION = "<mi>%s</mi>"
    SPACE = '<mspace width="0.17em"></mspace>'
    POWER = "<msup><mrow>%s</mrow>%s</msup>"
    INDEX = "<msub>%s%s</msub>"
    BOTH = "<msubsup>%s%s%s</msubsup>"
    FRACTION = "<mfrac>%s%s</mfrac>"
    ROOT = "<msqrt>%s</msqrt>"
    BOLD = '<mi mathvariant="normal" class="vector">%s</mi>'
    DOTS = (
        "%s",
        '<mover accent="true">%s<mo>˙</mo></mover>',
        '<mover accent="true">%s<mo>¨</mo></mover>',
    )
    BRACKETS = '<mrow><mo stretchy="false">(</mo>%s<mo stretchy="false">)</mo></mrow>'
    TALL_BRACKETS = "<mrow><mo>(</mo>%s<mo>)</mo></mrow>"
    BARS = '<mrow><mo stretchy="false">|</mo>%s<mo stretchy="false">|</mo></mrow>'

    def sign(self, sign: str, prefix: bool = False) -> str:
        return f'<mo form="{"prefix" if prefix else "infix"}">{sign}</mo>'

    def name(self, name: str, upright: bool = False) -> str:
        tag = "mn" if name.isdecimal() else "mtext" if upright else "mi"
        return f"<{tag}>{html.escape(name)}</{tag}>"

    def grid(self, rows: Sequence[Sequence[str]], bars: bool) -> str:
        body = "".join(f"<mtr><mtd>{'</mtd><mtd>'.join(row)}</mtd></mtr>" for row in rows)
        return f'<mtable class="{"determinant" if bars else "matrix"}">{body}</mtable>'
