"""Finds the equations in lines that were pasted from a script or from LaTeX.

All else is blanked out and nothing is moved, so a mistake is marked where it was typed.
"""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import TypeAlias

from kinematics.errors import MechanismError
from kinematics.reading.code_words import CODE
from kinematics.reading.dialects import TRIGONOMETRY, without_layout
from kinematics.reading.limits import MAX_NESTING
from kinematics.reading.symbols import canonical
from kinematics.reading.syntax import Equation, parse
from kinematics.reading.tokens import NEXT_LINE, LoopError

Span: TypeAlias = tuple[int, int]

_END = rf"[^\S\n{NEXT_LINE}]*(?=[\n{NEXT_LINE}]|\Z)"
_START = rf"(?:\A|(?<=[\n{NEXT_LINE}]))[^\S\n{NEXT_LINE}]*"
_REST = rf"[^\n{NEXT_LINE}]*"
_NAME = r"[^\W\d]\w*"
_NAMES = rf"[(\[]?{_NAME}(?:\s*,\s*{_NAME})+[)\]]?"
_ITEM = rf"{_NAME}(?:\(\d\)|\[\d\])"
_STATEMENT = rf"(?:{_START}|(?<=;) *)(?:(?:const|let|var) +)?"
_DONE = rf"(?= *;|{_END})"
# Each is blanked, in this order.
_NOISE = [
    re.compile(pattern)
    for pattern in (
        rf'(?s)/\*.*?\*/|\(\*.*?\*\)|""".*?"""|(?:[%#]|//(?!\s*[\d(])|```){_REST}',  # comments
        rf"(?:[.…_-]{{3,}}|…)\s*\(\d[\d.]*[a-z]?\){_END}",  # dots that lead to a number
        rf"(?:\.\.\.{_REST}|(?<!\\)\\{_END})[\n{NEXT_LINE}]",  # the line goes on
        rf"{_START}(?:>>>?|In ?\[\d+\]:=?|(?:def|function|import|from|syms|global)\s{_REST})",
        # LaTeX's layout and labels
        r"\\(?:label|tag\*?|hspace\*?)\{[^{}]*\}|\\(?:nonumber|notag|left\s*\\\{|right\s*\.)",
        r"\\end\{[bp]matrix\}\s*=\s*(?:\\begin\{[bp]matrix\}[\s0\\]*(?=\\end)|0|\\mathbf\{0\})",
        r"\\begin\{(?:array|align(?:ed)?at\*?)\}\{[^{}]*\}|\\(?:begin|end)\{\w+\*?\}",
        r"(?<=\\\\)\[[\d.]+[a-z]{2}\]|(?<!\\)\\[,;:! ()\[\]]|[$&]|\\(?:Rightarrow|implies)|[⇒→]",
        r"\\text\w*\{[^{}]*:\s*\}|\\(?:text\w*|mathrm)\{[^{}]*\}\s*:|\\(?:Re|Im)\s*:",
        r"\\text\w*\{\s*\([^{}]*\)\s*\}",
        r"\.(?=[*/^])|(?<==)=|(?<=\])\.?'|(?<=[\])])\.T\b",  # .*, == and transposes
        # Names for what a solver takes and gives: `t3, t4 = x`, `t3 = x(1)` and `x, f = solve(`
        rf"{_STATEMENT}{_NAMES}\s*=\s*(?:{_NAME}|{_ITEM}(?:\s*,\s*{_ITEM})+){_DONE}",
        rf"{_STATEMENT}{_NAME}\s*=\s*(?!(?:a?(?:cos|sin|tan)d?|sqrt|exp|radians|deg2rad)\b){_ITEM}{_DONE}",
        rf"{_STATEMENT}{_NAMES}\s*=(?=\s*[\w.]*(?:solve|root|symbols)\()",
        # An angle is the same angle in radians.
        rf"{_STATEMENT}({_NAME})\s*=\s*(?:[\w.]*(?:deg2rad|radians)\(\1\)|\1\s*\*\s*[\w.]*pi\s*/\s*180){_DONE}",
    )
]
# An equation's number. In a complex loop only a last one is, since (2) may be a factor there.
_NUMBERED = re.compile(
    rf"{_START}(?:\(\d+[a-z]?\)|\d+[.)]|[-•*](?=\s+\S[^=]*:))\s"
    rf"|(?<!cos|sin|tan|osd|ind|qrt)(?<=[^\s*/+=^-])\s+[.…]*\s*\(\d[\d.-]*[a-z]?\)(?=\s*(?:\\\\|\Z)|{_END})"
)
_IMAGINARY = re.compile(r"(?<![a-zA-Z])(?:[ijI](?![a-zA-Z]{2})|exp|e\s*(?:\^|\*\*))|[∠ⁱ]|\\angle")
_BREAK = re.compile(
    rf"[;\n{NEXT_LINE}]|(?<!\d),|,(?!\d)|\\\\|\\q?quad|\\text\{{\s*and\s*\}}|\band\b"
)
_HEAD = re.compile(
    r"\s*(?:(?:return|const|let|var|double|float)\b|@\([^()]*\)|lambda\b[\w\s,]*:"
    r"|[^\W\d][\w \t-]*(?:\([^():]*\)\s*|\[[^][:]*\]\s*)?:=?)"
)
_ASSIGNED = re.compile(rf"\s*({_NAME}(?:\{{\w+\}})?)\s*(\([^()=]*\)|\[[^][=]*\])?\s*=")
# What scripts call an equation's left side less its right.
_RESIDUAL = re.compile(
    r"(?:eq(?:n|uation)?|f(?:un|unc|val)?|res(?:id|idual)?|err(?:or)?|loop|out|expr|re|im|real|imag"
    r"|closure|constraint)s?_?(?:\d*|[xy]\d*|re|im|real|imag)|[xy]_?eqn?\d*",
    re.IGNORECASE,
)
_WRAPPER = re.compile(
    r"\s*(?:\w+\.)*(?:(?P<equal>Eq)|(?P<solver>(?i:\w*solve|root|FindRoot))"
    r"|array|asarray|Matrix|append|vertcat)?\s*(?=[(\[{])"
)
_NO_EQUATION = re.compile(
    r"\s*(?:(?:end|clc|clear|close|format)\b[\w\s]*$|(?:print|disp|fprintf)\s*\("
    r"|(?:[^=]*=\s*)?(?:\w+\.)*(?:symbols|Symbol|dynamicsymbols|Function|zeros|empty|optim\w+)\s*\("
    r"|[^=]*=\s*\[[\d\s.,;+-]*\]\s*$)"
)


def equations(lines: tuple[str, ...], known: Collection[str]) -> tuple[Equation, ...]:
    found = read(lines, known)
    for each in found:
        if isinstance(each, LoopError):
            raise each
        if name := assigned(each):
            problem = f"this gives {name} a value, which belongs under [dimensions] or [input]."
            each.refuse(problem, each.whole)
    if not found:
        raise MechanismError("There is no equation in the loops.", key=("loops",))
    return tuple(each for each in found if isinstance(each, Equation))


def read(lines: tuple[str, ...], known: Collection[str]) -> list[Equation | LoopError]:
    """Each equation, or the mistake in it."""
    script = _Script(lines, known)
    return [script.equation(span) for span in list(script.statements())]


def assigned(equation: Equation) -> str | None:
    """The name in a line such as `r2 = 3`."""
    right = equation.right
    is_value = right.start < right.end and not right.has("name", "i", "exp")
    return equation.left.text if equation.left.kind == "name" and is_value else None


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: " " * len(match[0]), text)


class _Script:
    def __init__(self, lines: tuple[str, ...], known: Collection[str]) -> None:
        self.source = NEXT_LINE.join(line.replace(NEXT_LINE, " ") for line in lines)
        self.known, self.text = known, self.source
        self.labels: set[str] = set()
        for pattern in _NOISE:
            self.text = _blanked(pattern, self.text)
        self.text = NEXT_LINE.join(
            line if _IMAGINARY.search(line) else _blanked(_NUMBERED, line)
            for line in self.text.split(NEXT_LINE)
        )
        self.closers: dict[int, int] = {}
        opened: list[int] = []
        for bracket in re.finditer(r"[(\[{}\])]", self.text):
            if bracket[0] in "([{":
                opened.append(bracket.start())
            elif opened and self.text[opened[-1]] + bracket[0] in ("()", "[]", "{}"):
                self.closers[opened.pop()] = bracket.start()

    def statements(self) -> Iterator[Span]:
        for span in self._split((0, len(self.text))):
            yield from self._inside(span, depth=0)

    def equation(self, span: Span) -> Equation | LoopError:
        start, end = span
        first = self.source.rfind(NEXT_LINE, 0, start) + 1
        last = (self.source + NEXT_LINE).index(NEXT_LINE, end)
        own = without_layout(self.text[start:end]).rjust(end - first).ljust(last - first)
        index = self.source.count(NEXT_LINE, 0, first)
        try:
            return parse(
                self.source[first:last], index, self.known, CODE._replace(tidied=lambda _: own)
            )
        except LoopError as mistake:
            return mistake

    def _breaks(self, span: Span) -> list[re.Match[str]]:
        """Those outside brackets."""
        found, at = [], span[0]
        for mark in re.compile(rf"[(\[{{]|{_BREAK.pattern}").finditer(self.text, *span):
            if mark.start() >= at and mark[0] in "([{":
                at = self.closers.get(mark.start(), at)
            elif mark.start() >= at:
                found.append(mark)
        return found

    def _split(self, span: Span, marks: str = "") -> list[Span]:
        """At commas and semicolons, and at the end of a line that does not go on."""
        breaks = [mark for mark in self._breaks(span) if not marks or mark[0] in marks]
        edges = [(span[0], span[0]), *(mark.span() for mark in breaks), (span[1], span[1])]
        pieces: list[Span] = []
        gap = ""
        for (before, start), (end, _) in pairwise(edges):
            gap += self.text[before:start]
            if not without_layout(self.text[start:end]).strip():
                continue
            if pieces and self._goes_on(self.text[slice(*pieces[-1])], gap, self.text[start:end]):
                start = pieces.pop()[0]
            pieces.append((start, end))
            gap = ""
        return pieces

    @staticmethod
    def _goes_on(before: str, gap: str, after: str) -> bool:
        before, after = before.rstrip(), after.lstrip()
        if re.search("[,;]|and", gap):
            return False
        if (
            before[-1] in "+-−*/=:"
            or after[0] in "=*/"
            or re.fullmatch(r"\(\d[\d.a-z]*\)\s*", after)
        ):
            return True
        if "=" in before and "=" in after:
            return False
        if after[0] == "+" or ("quad" in gap and after[0] in "-−"):
            return True
        is_one_loop = bool(_IMAGINARY.search(before + " " + after)) or gap == r"\quad"
        return NEXT_LINE not in gap and is_one_loop

    def _inside(self, span: Span, depth: int) -> Iterator[Span]:
        """The equations of one statement, without its label and the list that holds them."""
        start, end = span
        text = self.text[start:end]
        start, end = end - len(text.lstrip()), start + len(text.rstrip())
        if start >= end or _NO_EQUATION.match(self.text, start, end):
            return
        if depth > MAX_NESTING:
            yield start, end
        elif head := _HEAD.match(self.text, start, end) or self._label(start, end):
            yield from self._inside((head.end(), end), depth + 1)
        elif (items := self._items(start, end)) is not None:
            for item in items:
                yield from self._inside(item, depth + 1)
        elif not (text.strip() in self.labels or (depth and self._is_mention(text.strip()))):
            yield start, end

    def _is_mention(self, text: str) -> bool:
        """Of an equation that was given before, as in `return [f1, f2]`, or of first guesses."""
        name = re.fullmatch(rf"@?({_NAME})(\s*=\s*0)?", text)
        if name:
            return not name[2] or name[1] in self.labels
        return not re.search(r"[^\W\d]", text)

    def _label(self, start: int, end: int) -> re.Match[str] | None:
        if not (match := _ASSIGNED.match(self.text, start, end)):
            return None
        name, rest = canonical(match[1]), self.text[match.end() : end]
        if name.lower()[:3] in TRIGONOMETRY:
            return None
        wrapper = _WRAPPER.match(self.text, match.end(), end)
        holds_equations = (
            "==" in self.source[match.end() : end]
            or re.match(r"\s*(?:@|lambda\b[\w\s,]*:)", rest)
            or (wrapper and wrapper[0].strip())
            or len(self._items(match.end(), end, is_trial=True) or ()) > 1
        )
        is_indexed = _is_index(match[2]) and canonical(name + match[2]) not in self.known
        is_residual = _RESIDUAL.fullmatch(name) and (name != "f" or match[2] or "*" in rest)
        is_new = name not in self.known and re.search(r"[^\W\d]", rest)
        if not (holds_equations or (is_new and (is_residual or is_indexed))):
            return None
        self.labels.add(match[1])
        return match

    def _items(self, start: int, end: int, is_trial: bool = False) -> list[Span] | None:
        """What is in a list, in Eq(a, b) or in a solver's first argument."""
        wrapper = _WRAPPER.match(self.text, start, end)
        if not wrapper or self.closers.get(wrapper.end()) != end - 1:
            return None
        inside = wrapper.end() + 1, end - 1
        items = self._split(inside, marks=",;")
        if wrapper["equal"] and len(items) == 2 and not is_trial:
            comma = self.text.index(",", items[0][1])
            self.text = f"{self.text[:comma]}={self.text[comma + 1 :]}"
            return [(items[0][0], items[1][1])]
        if len(items) == 1 and self.text[wrapper.end()] == "[":  # MATLAB's rows need no semicolon
            return self._split(inside)
        if len(items) == 1 and wrapper[0].strip() == "" and "=" not in self.text[start:end]:
            return items if self.text[wrapper.end()] == "{" else None
        return items[:1] if wrapper["solver"] else items


def _is_index(brackets: str | None) -> bool:
    return bool(brackets and re.fullmatch(r".\d+(?:,\s*[1:])?.", brackets))
