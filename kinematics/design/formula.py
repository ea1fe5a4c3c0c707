"""A typed function of x. Unlike a value, it has its angles in radians, and takes whole arrays."""

from typing import NoReturn

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plane import Numbers, Real
from kinematics.reading.dialects import FORMULA, FUNCTIONS
from kinematics.reading.syntax import Node, arithmetic, expression
from kinematics.reading.tokens import Token

LONGEST = 200  # characters


def evaluate(text: str, x: Real | float = 0.0) -> Numbers:
    """The formula's values, NaN where it has none.

    >>> evaluate("y = 2x² − √(x + 5) sin(90°)", np.array([4.0]))
    array([29.])
    """
    if len(text) > LONGEST:
        raise MechanismError(f"The formula is too long: {LONGEST} characters at most.")
    names = {"pi": np.pi, "e": np.e, "deg": np.pi / 180, "x": x}

    def refuse(problem: str, token: Token) -> NoReturn:
        incomplete = f'"{text}" is not a complete formula: check its brackets and operators.'
        raise MechanismError(problem if token.kind == "fault" else incomplete)

    def meaning(node: Node) -> Numbers:
        if not node.parts:
            return np.float64(names.get(node.text, node.text))
        function = np.power if node.kind == "^" else getattr(np, FUNCTIONS[node.kind])
        return function(*[arithmetic(part, meaning) for part in node.parts])

    with np.errstate(all="ignore"):
        return arithmetic(expression(text, FORMULA, refuse), meaning) + 0 * x
