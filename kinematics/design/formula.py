"""A typed function of x. Unlike a value, it has its angles in radians, and takes whole arrays."""

import re
from collections.abc import Collection
from typing import NoReturn

import numpy as np

from kinematics.errors import MechanismError, suggestion
from kinematics.model.plane import Numbers, Real
from kinematics.reading.dialects import FUNCTIONS
from kinematics.reading.syntax import Node, arithmetic, expression
from kinematics.reading.tokens import LOOKALIKES, Dialect, Token, Word

LONGEST = 200  # characters
_CONSTANTS = {"pi": np.pi, "e": np.e, "deg": np.pi / 180}
_HEAD = re.compile(r"^\s*(([y𝑦]|[f𝑓]\([x𝑥]\))\s*=\s*)+", re.IGNORECASE)
_CALL = re.compile(rf"(?ai)(?:{'|'.join(FUNCTIONS)})(?=\s*(?:\(|x\s*(?:$|[-+)])))")
_WORD = re.compile(r"(?ai)log10|log2|[a-z]+|(?s:.)")


def _word(plain: str, at: int, _: Collection[str]) -> Word:
    if call := _CALL.match(plain, at):
        return "function", call[0].lower(), call.end()
    word = _WORD.findall(plain, at)[0]
    end, word = at + len(word), word.lower()
    if word in (*_CONSTANTS, "x"):
        return "name", word, end
    if word in FUNCTIONS:
        return "fault", f"{word} needs brackets, as in {word}(x).", end
    if word.isalpha():
        hint = suggestion(word, [*_CONSTANTS, "x", *FUNCTIONS])
        return "fault", f'"{word}" has no meaning here. {hint}', end
    return "fault", f'"{word}" has no meaning in a formula.', end


_FORMULA = Dialect(
    _word,
    spellings=LOOKALIKES
    | {"π": " pi ", "Π": " pi ", "√": " sqrt ", **dict.fromkeys("°º˚", " deg ")}
    | dict(zip("{}[]\\", "()() ", strict=True)),
    implied=("name", "function", "opener"),
    tidied=lambda text: _HEAD.sub("", text),
    deepest=200,
)


def evaluate(text: str, x: Real | float = 0.0) -> Numbers:
    """The formula's values, NaN where it has none.

    >>> evaluate("y = 2x² − √(x + 5) sin(90°)", np.array([4.0]))
    array([29.])
    """
    if len(text) > LONGEST:
        raise MechanismError(f"The formula is too long: {LONGEST} characters at most.")
    names = _CONSTANTS | {"x": x}

    def refuse(problem: str, token: Token) -> NoReturn:
        incomplete = f'"{text}" is not a complete formula: check its brackets and operators.'
        raise MechanismError(problem if token.kind == "fault" else incomplete)

    def meaning(node: Node) -> Numbers:
        if not node.parts:
            return np.float64(names.get(node.text, node.text))
        function = np.power if node.kind == "^" else getattr(np, FUNCTIONS[node.kind])
        return function(*[arithmetic(part, meaning) for part in node.parts])

    with np.errstate(all="ignore"):
        return arithmetic(expression(text, _FORMULA, refuse), meaning) + 0 * x
