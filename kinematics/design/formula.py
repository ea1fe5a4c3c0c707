"""A typed function of x. Its text is parsed into a tree of known operations, and never run."""

import ast
import re
import unicodedata
from itertools import pairwise

import numpy as np

from kinematics.errors import MechanismError, suggestion
from kinematics.model.plane import Numbers, Real

LONGEST = 200  # characters, which also limits how deep a formula can be nested
FUNCTIONS = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("exp", "sqrt", "abs", "log10", "log2")},
    **{name: getattr(np, f"arc{name[-3:]}") for name in ("asin", "acos", "atan")},
    **{name: getattr(np, name) for name in ("arcsin", "arccos", "arctan")},
    "ln": np.log,
    "log": np.log10,
}
CONSTANTS = {"pi": np.pi, "e": np.e, "deg": np.pi / 180}
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_SPELLINGS = str.maketrans(
    {"^": "**", "−": "-", "×": "*", "·": "*", "÷": "/", "π": " pi ", "°": " deg ", "√": " sqrt "}
    | {"{": "(", "}": ")", "[": "(", "]": ")", "\\": " "}
)
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|log10|log2|[a-z]+|\*\*|\S", re.ASCII)
_BARE_CALL = re.compile(rf"({'|'.join(FUNCTIONS)})\s*x(?=\s*($|[-+)]))")


def evaluate(text: str, x: Real | None = None) -> Numbers:
    """The formula's values, NaN where it has none. Without `x` it must be a constant.

    >>> evaluate("y = 2x² − √(x + 5)", np.array([4.0])), float(evaluate("90°"))
    (array([29.]), 1.5707963267948966)
    """
    if len(text) > LONGEST:
        raise MechanismError(f"The formula is too long: {LONGEST} characters at most.")
    names: dict[str, Numbers] = CONSTANTS | ({} if x is None else {"x": x})

    def value(node: ast.expr) -> Numbers:
        match node:
            case ast.Constant(int() | float() as number):
                return np.float64(number)
            case ast.Name(name) if name in names:
                return names[name]
            case ast.UnaryOp(operator, operand) if type(operator) in _OPERATORS:
                return _OPERATORS[type(operator)](value(operand))
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return _OPERATORS[type(operator)](value(left), value(right))
            case ast.Call(ast.Name(name), [argument], []) if name in FUNCTIONS:
                return FUNCTIONS[name](value(argument))
        raise SyntaxError

    try:
        with np.errstate(all="ignore"):
            tree = ast.parse(_as_python(text, names), mode="eval")
            return value(tree.body) + (0.0 if x is None else 0 * x)
    except SyntaxError:
        raise MechanismError(
            f'"{text}" is not a complete formula: check its brackets and operators.'
        ) from None


def _as_python(text: str, names: dict[str, Numbers]) -> str:
    raised = re.sub("[⁻⁰¹²³⁴-⁹]+", r"^(\g<0>)", text)
    plain = unicodedata.normalize("NFKC", raised).lower().translate(_SPELLINGS)
    plain = _BARE_CALL.sub(r"\1(x)", re.sub(r"^\s*((y|f\(x\))\s*=\s*)+", "", plain))
    written = []
    for token, following in pairwise([*_TOKEN.findall(plain), ""]):
        if token in FUNCTIONS:
            if following != "(":
                raise MechanismError(f"{token} needs brackets, as in {token}(x).")
        elif token.isalpha() and token not in names:
            hint = suggestion(token, [*names, *FUNCTIONS])
            raise MechanismError(f'"{token}" has no meaning here. {hint}')
        elif not re.fullmatch(r"[a-z]+|\.?\d.*|\*\*|[-+*/()]", token, re.ASCII):
            raise MechanismError(f'"{token}" has no meaning in a formula.')
        ends_value = token not in FUNCTIONS and (token[-1].isalnum() or token[-1] in ".)")
        is_product = ends_value and (following[:1].isalpha() or following == "(")
        written += [token, "*"] if is_product else [token]
    return " ".join(written)
