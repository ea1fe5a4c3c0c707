"""Cuts a typed equation into tokens, with every way of writing a thing reduced to one."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from kinematics.errors import MechanismError
from kinematics.reading.symbols import GREEK, SPELLED
from kinematics.reading.symbols import canonical as canonical

MOST_CHARACTERS = 5000
FUNCTIONS = ("exp", "sqrt", "sin", "cos", "tan", "frac")
UNITS = ("deg", "rad")

_LOOKALIKES = dict(zip("−–—‐·⋅∙•×∗\u2062⁄∕÷º˚∘′’ıȷ", "----*******///°°°''ij", strict=True))
_COMMANDS = {
    **{name: name for name in (*GREEK, *FUNCTIONS)},
    **{f"var{name}": name for name in ("theta", "phi", "epsilon")},
    **{"cdot": "*", "times": "*", "ast": "*", "div": "/", "circ": "°", "degree": "°"},
    **{"imath": "i", "jmath": "j", "dfrac": "frac", "tfrac": "frac", "prime": "'", "ell": "l"},
    "angle": "∠",
}
_STYLE = re.compile(r"\\(?:math(?:rm|it|bf|sf)|text(?:rm|it)?|operatorname)\s*\{([^{}]*)\}")
_LAYOUT = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![a-zA-Z])|\\(?:begin|end)\{\w+\*?\}"
    r"|\\[,;:! ()\[\]\\]|[$&~\u200b-\u200d\u2061\ufeff]|[.,;](?=[\s$]*(?:\\[\])])?\s*$)"
    r"|\b(?:np|numpy|c?math)\."
)
# Read as a factor, a pasted equation's number would silently change its last term.
_EQUATION_NUMBER = re.compile(r"(?:(?<=[\d)}\],.])\s+\(\d[\d.-]*[a-z]?\)|\\tag\{[^{}]*\})[\s$]*$")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SIGN = re.compile(r"\^\s*(?:°|\{\s*°\s*\})|\*\*|[-+*/^=°∠(){}\[\]]")
_WORD = re.compile(r"\\?[^\W\d_]+")
_SUBSCRIPT = re.compile(r"'*(?:\s*_\s*(?:\{[\w\s,]+\}|[0-9]+|[^\W\d_]+[0-9]*)|[0-9]+)*'*")
# Text copied from a PDF loses its raised exponent, which leaves eiθ.
_FLATTENED = re.compile(r"e(?=[ij] ?[θφϕψ])")
_POWER = re.compile(r"\s*(?:\^|\*\*)")


class LoopError(MechanismError):
    """A mistake in loop number `index`, counted from 0, between two columns of its text."""

    def __init__(self, problem: str, text: str, index: int, start: int, end: int) -> None:
        place = f'at "{text[start:end][:40]}"' if text[start:end].strip() else "at its end"
        super().__init__(
            f"Loop {index + 1}, column {start + 1}, {place}: {problem}", key=("loops",)
        )
        self.problem, self.index, self.start, self.end = problem, index, start, end


class Token(NamedTuple):
    kind: Literal["number", "name", "keyword", "sign", "end"]
    text: str
    start: int
    end: int


def tokens(text: str, index: int, known: Collection[str]) -> list[Token]:
    """`known` names are kept whole, however they are spelled. They are in `canonical` form."""
    if len(text) > MOST_CHARACTERS:
        problem = f"it is longer than {MOST_CHARACTERS:,} characters."
        raise LoopError(problem, text, index, MOST_CHARACTERS, len(text))
    plain, columns = _plain(text)
    found, at = [], 0
    while at < len(plain):
        if plain[at].isspace():
            at += 1
            continue
        kind, spelled, end = _token(plain, at, known)
        start, stop = columns[at], columns[end - 1] + 1
        if kind == "end":
            raise LoopError(spelled, text, index, start, stop)
        found.append(Token(kind, spelled, start, stop))
        at = end
    return [*found, Token("end", "", len(text), len(text))]


def _plain(text: str) -> tuple[str, list[int]]:
    """The text in ordinary characters, and the column from which each came."""
    text = _STYLE.sub(lambda match: match[1].center(len(match[0])), text)
    for ignored in (_EQUATION_NUMBER, _LAYOUT):
        text = ignored.sub(lambda match: " " * len(match[0]), text)
    text = re.sub(r"\\circ|\\degree", lambda match: "°".ljust(len(match[0])), text)
    pairs = list(_characters(text))
    return "".join(character for character, _ in pairs), [column for _, column in pairs]


def _characters(text: str) -> Iterator[tuple[str, int]]:
    was_raised = False
    for column, character in enumerate(text):
        form = "" if character in _LOOKALIKES else unicodedata.decomposition(character)
        is_raised = form.startswith("<super>")
        plain = _LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)
        lead = "^(" if is_raised > was_raised else ")" if is_raised < was_raised else ""
        if form.startswith("<sub>") and plain.isalpha():
            lead += "_"
        yield from ((_LOOKALIKES.get(part, part), column) for part in lead + plain)
        was_raised = is_raised
    if was_raised:
        yield ")", len(text) - 1


def _token(
    plain: str, at: int, known: Collection[str]
) -> tuple[Literal["number", "name", "keyword", "sign", "end"], str, int]:
    """Its kind, its one spelling and where it ends. The kind "end" gives a problem instead."""
    if match := _NUMBER.match(plain, at):
        return "number", match[0], match.end()
    if match := _SIGN.match(plain, at):
        return "sign", "°" if "°" in match[0] else match[0].replace("**", "^"), match.end()
    if _FLATTENED.match(plain, at) and "e" not in known:
        return "keyword", "e", at + 1
    match = _WORD.match(plain, at)
    if not match:
        hint = " Write decimals with a point, and one loop at a time." if plain[at] in ",;" else ""
        return "end", f"this character has no meaning in a loop equation.{hint}", at + 1
    word = match[0]
    if word.startswith("\\"):
        command = re.split(r"[^a-zA-Z]", word[1:])[0]
        if command not in _COMMANDS:
            return "end", "this LaTeX command is not known here.", match.end()
        word, end = _COMMANDS[command], at + 1 + len(command)
        if not word.isalpha():
            return "sign", word, end
    else:
        word = _first_name(word, plain[match.end() :], known)
        end = at + len(word)
    suffix = _suffix(word, plain[end:], known)
    name = canonical(word + suffix)
    is_base = name == "e" and _POWER.match(plain, end)
    if is_base or (name in ("i", "j", "pi", *FUNCTIONS, *UNITS) and name not in known):
        return "keyword", name, end + len(suffix)
    return "name", name, end + len(suffix)


def _suffix(word: str, rest: str, known: Collection[str]) -> str:
    """The subscript and primes that belong to a word."""
    whole = re.match(r"\w*", rest)
    if whole and whole[0] and canonical(word + whole[0]) in known:
        return whole[0]
    if canonical(word) in ("i", "j", "pi", *FUNCTIONS):  # so j2 is j times 2, and cos30 a cosine
        return ""
    suffix = match[0] if (match := _SUBSCRIPT.match(rest)) else ""
    swallowed_base = re.search(r"[^_]e$", suffix) and _POWER.match(rest, len(suffix))
    return suffix[:-1] if swallowed_base else suffix


def _first_name(word: str, rest: str, known: Collection[str]) -> str:
    """Letters may run together, as in `ise^` or `iθ`. This is the first of their names."""

    def is_name(letters: str) -> bool:
        spelled = canonical(letters + _suffix(letters, rest, known))
        return spelled in known or canonical(letters) in (*GREEK, *FUNCTIONS, *UNITS)

    if len(word) == 1 or is_name(word):
        return word
    if word.endswith("e") and _POWER.match(rest):
        return _first_name(word[:-1], "", known)
    if word.endswith("exp"):
        return _first_name(word[:-3], "", known)
    if word[0] in "ij" and (len(word) == 2 or is_name(word[1:]) or word[1:4] in ("th", "sin")):
        return word[0]
    if word[-1] in "ij" and (len(word) == 2 or canonical(word[:-1]) in (*known, *GREEK)):
        return word[:-1]
    greek = next((at for at, letter in enumerate(word) if letter in SPELLED), None)
    return word if greek is None else word[: greek or 1]
