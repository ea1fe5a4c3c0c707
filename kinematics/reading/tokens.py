"""Cuts an expression into tokens, with every way of writing a thing reduced to one."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from kinematics.errors import MechanismError
from kinematics.reading.limits import MAX_NESTING

LOOKALIKES = dict(zip("−–—‐·⋅∙•×∗\u2062∕÷º˚∘′’", "----*******//°°°''", strict=True))
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SIGN = re.compile(r"\^\s*(?:°|\{\s*°\s*\})|\*\*|[-+*/^°(){}\[\]]")

# Between a file's lines, where one equation runs over several. It counts as a space.
NEXT_LINE = "\x1e"


class LoopError(MechanismError):
    """A mistake in line `index` of the loops, counted from 0, between two columns of its text."""

    def __init__(self, problem: str, text: str, index: int, start: int, end: int) -> None:
        index, passed = index + text.count(NEXT_LINE, 0, start), text.rfind(NEXT_LINE, 0, start) + 1
        text = text[passed:].partition(NEXT_LINE)[0]
        start, end = start - passed, min(end - passed, len(text))
        place = f'at "{text[start:end][:40]}"' if text[start:end].strip() else "at its end"
        super().__init__(
            f"Loop {index + 1}, column {start + 1}, {place}: {problem}", key=("loops",)
        )
        self.problem, self.index, self.start, self.end = problem, index, start, end


class Token(NamedTuple):
    """`kind` is number, name, constant, function, unit, opener, sign or end.

    A loop also has i, pi and e. What cannot be read is a "fault", whose text says why.
    """

    kind: str
    text: str
    start: int
    end: int


Word: TypeAlias = tuple[str, str, int]  # a token's kind, its one spelling, and where it ends


class Dialect(NamedTuple):
    """All that differs in the writing of a value, a loop and a function of x."""

    # Reads what is no number and no sign, given the text, the place and the known names.
    word: Callable[[str, int, Collection[str]], Word]
    spellings: Mapping[str, str]
    implied: Collection[str] = ()  # the kinds of token that multiply with no * before them
    tidied: Callable[[str], str] = str  # blanks out what means nothing, and keeps the columns
    verbatim: re.Pattern[str] = re.compile("(?!)")  # what is not reduced to ordinary characters
    number: re.Pattern[str] = _NUMBER
    prefixes: tuple[str, ...] = ("+", "-")  # the signs that may follow another operator
    operand: str = "term"
    deepest: int = MAX_NESTING

    def tokens(self, text: str, known: Collection[str] = ()) -> list[Token]:
        pairs = list(self._characters(self.tidied(text)))
        plain = "".join(character for character, _ in pairs)
        found, at = [], 0
        while at < len(plain):
            if plain[at].isspace():
                at += 1
                continue
            kind, spelled, end = self._token(plain, at, known)
            found.append(Token(kind, spelled, pairs[at][1], pairs[end - 1][1] + 1))
            at = end
        return [*found, Token("end", "", len(text), len(text))]

    def _token(self, plain: str, at: int, known: Collection[str]) -> Word:
        if match := self.number.match(plain, at):
            return "number", match[0], match.end()
        if not (match := _SIGN.match(plain, at)):
            return self.word(plain, at, known)
        if "°" in match[0]:
            return "unit", "°", match.end()
        return "opener" if match[0] in "([{" else "sign", match[0].replace("**", "^"), match.end()

    def _characters(self, text: str) -> Iterator[tuple[str, int]]:
        """The text in ordinary characters, each with the column from which it came."""
        kept = {at for match in self.verbatim.finditer(text) for at in range(*match.span())}
        was_raised = False
        for column, character in enumerate(text):
            form, plain = "", character
            if column not in kept and character not in self.spellings:
                form = unicodedata.decomposition(character)
                plain = unicodedata.normalize("NFKC", character)
            is_raised = form.startswith("<super>")
            if was_raised and not is_raised:
                yield ")", column - 1
            lead = "^(" if is_raised and not was_raised else ""
            if form.startswith("<sub>") and plain.isalpha():
                lead += "_"
            for part in lead + plain:
                yield from ((letter, column) for letter in self.spellings.get(part, part))
            was_raised = is_raised
        if was_raised:
            yield ")", len(text) - 1
