"""Finds the equations in lines that were pasted from a script or from LaTeX.

All else is blanked out and nothing is moved, so a mistake is marked where it was typed.
"""

import re
from collections.abc import Collection, Iterator
from itertools import islice, pairwise
from typing import TypeAlias

from kinematics.errors import MechanismError
from kinematics.reading.code_words import CODE
from kinematics.reading.dialects import INVERSES, TRIGONOMETRY, without_layout
from kinematics.reading.limits import MAX_NESTING, MOST_LOOPS
from kinematics.reading.scaffolding import IMAGINARY, NAME, cleared, unread
from kinematics.reading.symbols import canonical
from kinematics.reading.syntax import Equation, parse
from kinematics.reading.tokens import NEXT_LINE, LoopError

Span: TypeAlias = tuple[int, int]

_MOST_STATEMENTS = 2 * MOST_LOOPS
_BREAK = re.compile(
    rf"[(\[{{]|[;\n{NEXT_LINE}]|(?<!\d),|,(?!\d)|\\\\|\\q?quad|\\text\{{\s*and\s*\}}|\band\b|&&"
)
_HEAD = re.compile(
    r"(?:return|const|let|var|double|float)\b|[^\W\d][\w \t-]*+(?:\([^():]*\)|\[[^][:]*\])?\s*:=?"
)
_ASSIGNED = re.compile(rf"({NAME}(?:\{{\w+\}})?)\s*+(\([^()=]*\)|\[[^][=]*\])?\s*+=")
# What scripts call an equation's left side less its right.
_RESIDUAL = re.compile(
    r"(?:[xy]_?)?(?:eq(?:n|uation)?|f(?:un|unc|val)?|res(?:id|idual)?|err(?:or)?|loop|out|expr|re"
    r"|im|real|imag|horiz(?:ontal)?|vert(?:ical)?|closure|constraint)s?_?\d*(?:_?(?:[xy]\d*|re|im|real|imag|part|eq))?|g\d|z",
    re.IGNORECASE,
)
# These are labels only as a series, since one alone may be a length.
_SERIES = re.compile(r"(?<![\w.])([eErRhH])_?\d\s*=(?=[^=;\n\x1e]*\*[^=;\n\x1e]*[-+])")
_WITH_UNIT = re.compile(r"-?[\d.]+\s*(?:mm|cm|ft| m| in)")
_HALF = re.compile(r"(?:\w+\.)?(?i:(re|real)|im|imag)\s*[(\[](.*)[)\]](?:\s*=\s*0)?", re.DOTALL)
_WRAPPER = re.compile(
    r"\s*+(?:\w++\.)*+(?:(?P<equal>Eq)|(?P<solver>(?i:\w*solve|root|FindRoot))"
    r"|array|asarray|Matrix|append|vertcat)?\s*(?=[(\[{])"
)
_NO_EQUATION = re.compile(
    r"\s*(?:(?:end|clc|clear|close|format)\b[\w\s]*$|(?:print|disp|fprintf)\s*\("
    r"|(?:[^=]*+=\s*+)?(?:\w++\.)*+(?:symbols|Symbol|dynamicsymbols|Function|zeros|empty|optim\w+)\s*\("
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
        if each.right.kind in INVERSES and each.right.has(*TRIGONOMETRY):
            each.refuse("this is solved already. Type the loop that it comes from.", each.right)
    if not found:
        raise MechanismError("There is no equation in the loops.", key=("loops",))
    return tuple(each for each in found if isinstance(each, Equation))


def read(lines: tuple[str, ...], known: Collection[str]) -> list[Equation | LoopError]:
    """Each equation, or the mistake in it."""
    script = _Script(lines, known)
    if found := unread(script.source, script.text):
        return [found]
    spans = list(islice(script.statements(), _MOST_STATEMENTS + 1))
    if len(spans) > _MOST_STATEMENTS:
        return [LoopError("there are too many equations.", script.source, 0, *spans[-1])]
    return [script.equation(span) for span in script.with_halves_joined(spans)]


def assigned(equation: Equation) -> str | None:
    """The name in a line such as `r2 = 3`."""
    right = equation.right
    is_value = right.start < right.end and not right.has("name", "i", "exp")
    is_named = equation.left.kind == "name"
    return equation.left.text if is_named and (is_value or length_in(equation)) else None


def length_in(equation: Equation) -> str | None:
    """Its right side, if that is a number and a unit of length."""
    found = _WITH_UNIT.fullmatch(equation.text, equation.right.start, equation.right.end)
    return found[0] if found else None


class _Script:
    def __init__(self, lines: tuple[str, ...], known: Collection[str]) -> None:
        self.source = NEXT_LINE.join(line.replace(NEXT_LINE, " ") for line in lines)
        self.known, self.text = known, cleared(self.source)
        self.labels: set[str] = set()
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

    def with_halves_joined(self, spans: list[Span]) -> Iterator[Span]:
        """`real(z) = 0` and `imag(z) = 0` are the one equation z = 0."""
        halves = {span: _HALF.fullmatch(self.text, *span) for span in spans}
        found = {(bool(half[1]), half[2]) for half in halves.values() if half}
        for span, half in halves.items():
            if not half or (not half[1], half[2]) not in found:
                yield span
            elif half[1] and half[2] not in self.labels:
                yield half.span(2)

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
        for mark in _BREAK.finditer(self.text, *span):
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
        is_indented = after[0].isspace() or "quad" in gap
        before, after = before.rstrip(), after.strip()
        if re.search("[,;&]|and", gap):
            return False
        is_number = re.fullmatch(r"\(\d[\d.a-z]*\)", after)
        if before[-1] in "+-−*/=:" or after[0] in "=*/" or is_number:
            return True
        if "=" in before and "=" in after:
            return False
        if after[0] == "+" or (after[0] in "-−" and is_indented and "=" in before + after):
            return True
        is_one_loop = bool(IMAGINARY.search(before + " " + after)) or gap == r"\quad"
        return NEXT_LINE not in gap and is_one_loop and not _HEAD.match(after)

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
        elif not self._is_mention(text.strip(), is_in_list=depth > 0):
            yield start, end

    def _is_mention(self, text: str, is_in_list: bool) -> bool:
        """Of an equation that was given before, as in `return [f1, f2]`, or of first guesses."""
        if name := re.fullmatch(rf"@?({NAME})(\.real|\.imag|\s*=\s*0)?", text):
            return name[1] in self.labels or (is_in_list and not name[2])
        return is_in_list and not re.search(r"[^\W\d]", text)

    def _label(self, start: int, end: int) -> re.Match[str] | None:
        if not (match := _ASSIGNED.match(self.text, start, end)):
            return None
        name, rest = canonical(match[1]), self.text[match.end() : end]
        if name.lower()[:3] in TRIGONOMETRY:
            return None
        wrapper = _WRAPPER.match(self.text, match.end(), end)
        holds_equations = (
            "==" in self.source[match.end() : end]
            or re.match(r"\s*(?:@|lambda\b[\w\s,]*:)", self.source[match.end() : end])
            or (name not in self.known and re.search(r"=\s*0$", rest))
            or (wrapper and wrapper[0].strip())
            or len(self._items(match.end(), end, is_trial=True) or ()) > 1
        )
        is_indexed = _is_index(match[2]) and canonical(name + match[2]) not in self.known
        is_residual = _RESIDUAL.fullmatch(name) and (
            name not in ("f", "z") or match[2] or "*" in rest
        )
        is_new = name not in self.known and re.search(r"[^\W\d]", rest)
        if not (
            holds_equations or (is_new and (is_residual or is_indexed or self._is_in_series(start)))
        ):
            return None
        self.labels.add(match[1])
        return match

    def _is_in_series(self, start: int) -> bool:
        """As in `e1 = …` and `e2 = …`, where no arithmetic uses those names."""
        if not (label := _SERIES.match(self.text, start)):
            return False
        name = label[0].rstrip("=").strip()
        is_used = re.search(rf"[-+*/=]\s*{name}\b|\b{name}\s*[-+*/]", self.text)
        return not is_used and _SERIES.findall(self.text).count(label[1]) > 1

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
