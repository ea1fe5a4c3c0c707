"""How words are read in a value and in a loop. They share all the rest."""

import re
from collections.abc import Collection

from kinematics.reading.symbols import GREEK, SPELLED, canonical
from kinematics.reading.tokens import LOOKALIKES, Dialect, Word

TRIGONOMETRY = ("sin", "cos", "tan")
# As code has them. Those that end in d take or give degrees.
IN_DEGREES = ("sind", "cosd", "tand")
INVERSES = tuple(f"a{name}{end}" for name in (*TRIGONOMETRY, "tan2") for end in ("", "d"))
CONVERSIONS = {"deg2rad": 1, "rad2deg": -1}  # the power of π/180 by which each multiplies
# Each with its name in `math` and in NumPy.
FUNCTIONS = {
    **{name: name for name in (*TRIGONOMETRY, "sinh", "cosh", "tanh", "exp", "sqrt")},
    **{"abs": "fabs", "log10": "log10", "log2": "log2", "ln": "log", "log": "log10"},
    **{f"{arc}{name}": f"a{name}" for arc in ("a", "arc") for name in TRIGONOMETRY},
}


# A value: whole words, spelled just as its dimensions are.

_VALUE_WORD = re.compile(r"[^\W\d]\w*'*(?=\s*([(\[{])?)")


def _value_word(plain: str, at: int, _: Collection[str]) -> Word:
    if not (match := _VALUE_WORD.match(plain, at)):
        problem = "it is not a finite number" if plain[at] == "∞" else ""
        return "fault", problem or f'"{plain[at]}" has no meaning in a number', at + 1
    word = match[0]
    if match[1] and word.lower() in FUNCTIONS:
        return "function", word.lower(), match.end()
    if word.lower() in ("pi", "π", "e"):
        return "constant", word, match.end()
    follows_a_term = re.search(r"[\w.°)\]}]", plain[:at].rstrip()[-1:])
    return "unit" if follows_a_term else "name", word, match.end()


VALUE = Dialect(
    _value_word,
    spellings=LOOKALIKES | {"\u200b": "", "√": " sqrt "},
    operand="number",
    verbatim=re.compile(r"[^\W\dº⁰¹²³⁴-⁹][^\W²º]*"),
    number=re.compile(r"(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?"),
)
# A plain number may end the range of a function, so it may be written as 2π.
PLAIN = VALUE._replace(implied=("constant", "function", "opener"))

# A loop: letters that run together, in plain text, LaTeX or code.

_LOOP_FUNCTIONS = ("exp", "sqrt", "frac", *TRIGONOMETRY)
_KEYWORDS = {
    **{"i": "i", "j": "i", "pi": "pi", "deg": "unit", "rad": "unit"},
    **dict.fromkeys(_LOOP_FUNCTIONS, "function"),
}
_COMMANDS = {
    **{name: name for name in (*GREEK, *_LOOP_FUNCTIONS)},
    **{f"var{name}": name for name in ("theta", "phi", "epsilon")},
    **{"cdot": "*", "times": "*", "ast": "*", "div": "/", "angle": "∠"},
    **{"imath": "i", "jmath": "j", "dfrac": "frac", "tfrac": "frac", "prime": "'", "ell": "l"},
}
_STYLE = re.compile(r"\\(?:math(?:rm|it|bf|sf)|text(?:rm|it)?|operatorname)\s*\{([^{}]*)\}")
_LAYOUT = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|funcapply)(?![a-zA-Z])|\\(?:begin|end)\{\w+\*?\}"
    r"|\\[,;:! ()\[\]\\]|[$&~\u200b-\u200d\u2061\ufeff]|[.,;](?=[\s$]*(?:\\[\])])?\s*$)"
)
_LIBRARY = re.compile(r"(?:np|numpy|c?math)\.\s*(?=\S)")
# Read as a factor, a pasted equation's number would silently change its last term.
_EQUATION_NUMBER = re.compile(r"(?:(?<=[\d)}\],.])\s+\(\d[\d.-]*[a-z]?\)|\\tag\{[^{}]*\})[\s$]*$")
_WORD = re.compile(r"\\?[^\W\d_]+")
_SUBSCRIPT = re.compile(r"'*(?:\s*_\s*(?:\{[\w\s,]+\}|[0-9]+|[^\W\d_]+[0-9]*)|[0-9]+)*'*")
# Text copied from a PDF loses its raised exponent, which leaves eiθ.
_FLATTENED = re.compile(r"e(?=[ij] ?[θφϕψ])")
_POWER = re.compile(r"\s*(?:\^|\*\*)")


def without_layout(text: str) -> str:
    text = _STYLE.sub(lambda match: match[1].center(len(match[0])), text)
    for pattern in (_EQUATION_NUMBER, _LAYOUT):
        text = pattern.sub(lambda match: " " * len(match[0]), text)
    return re.sub(r"\\circ|\\degree", lambda match: "°".ljust(len(match[0])), text)


def loop_word(plain: str, at: int, known: Collection[str]) -> Word:
    """`known` names are kept whole, however they are spelled. They are in `canonical` form."""
    while library := _LIBRARY.match(plain, at):
        at = library.end()
    if plain[at] in "=∠":
        return "sign", plain[at], at + 1
    if _FLATTENED.match(plain, at) and "e" not in known:
        return "e", "e", at + 1
    match = _WORD.match(plain, at)
    if not match:
        hint = " Write decimals with a point, and one loop at a time." if plain[at] in ",;" else ""
        return "fault", f"this character has no meaning in a loop equation.{hint}", at + 1
    word = match[0]
    if word.startswith("\\"):
        command = re.split(r"[^a-zA-Z]", word[1:])[0]
        if command not in _COMMANDS:
            return "fault", "this LaTeX command is not known here.", match.end()
        word, end = _COMMANDS[command], at + 1 + len(command)
        if not word.isalpha():
            return "sign", word, end
    else:
        word = _first_name(word, plain[match.end() :], known)
        end = at + len(word)
    suffix = _suffix(word, plain[end:], known)
    name = canonical(word + suffix)
    if name == "e" and _POWER.match(plain, end):
        return "e", name, end + len(suffix)
    return "name" if name in known else _KEYWORDS.get(name, "name"), name, end + len(suffix)


def _suffix(word: str, rest: str, known: Collection[str]) -> str:
    """The subscript and primes that belong to a word."""
    whole = re.match(r"\w*", rest)
    if whole and whole[0] and canonical(word + whole[0]) in known:
        return whole[0]
    if canonical(word) in ("i", "j", "pi", *_LOOP_FUNCTIONS):
        return ""  # so j2 is j times 2, and cos30 a cosine
    suffix = match[0] if (match := _SUBSCRIPT.match(rest)) else ""
    swallowed_base = re.search(r"[^_]e$", suffix) and _POWER.match(rest, len(suffix))
    return suffix[:-1] if swallowed_base else suffix


def _first_name(word: str, rest: str, known: Collection[str]) -> str:
    """Letters may run together, as in `ise^` or `iθ`. This is the first of their names."""

    def is_name(letters: str) -> bool:
        spelled = canonical(letters + _suffix(letters, rest, known))
        return spelled in known or canonical(letters) in (*GREEK, *_LOOP_FUNCTIONS, "deg", "rad")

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


LOOP = Dialect(
    loop_word,
    spellings=LOOKALIKES | {"⁄": "/", "ı": "i", "ȷ": "j", "〖": "(", "〗": ")"},
    implied=("number", "name", "function", "opener", "i", "pi", "e"),
    prefixes=("-",),
    tidied=without_layout,
)
