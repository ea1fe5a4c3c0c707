"""Values as people write them: arithmetic on dimensions, with units. Nothing here calls `eval`."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Literal, NoReturn, TypeAlias

from kinematics.errors import MechanismError, suggestion
from kinematics.reading.description import Value
from kinematics.reading.limits import LONGEST_VALUE, MAX_NESTING
from kinematics.reading.units import DEGREES, MILLIMETRES, SECONDS, spelled

__all__ = ["MILLIMETRES", "Kind", "angles_in", "evaluate", "evaluate_rate", "names_in", "tokens"]

Kind: TypeAlias = Literal["length", "angle"]

_TRIGONOMETRY: dict[str, Callable[[float], float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
}
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "º": "°", "˚": "°", "²": "^2", "\u200b": ""}
)
_TOKEN = re.compile(r"(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?|[^\W\d]\w*|\*\*|\S")
_FREQUENCY = re.compile(r"(?<![^\W\d])(?:(rpm|r\.p\.m\.?|r/min)|rps|hz)(?!\w)", re.IGNORECASE)
_SENSE = re.compile(r"\s\(?(?:(c|a|counter-? ?|anti-? ?)?(?:cw|clockwise))\)?\s*$", re.IGNORECASE)
_PER_TIME = re.compile(r"/\s*([a-z]+)\s*(\^?2|\*\*2)?$", re.IGNORECASE)


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.translate(_SIGNS))


def names_in(value: Value) -> list[str]:
    """The words of a value: its dimensions, units and functions."""
    return [word for word in tokens(value) if word.isidentifier()] if isinstance(value, str) else []


def angles_in(value: Value) -> list[str]:
    """The words of a value that stand inside a sine, cosine or tangent."""
    words = tokens(value) if isinstance(value, str) else []
    found, brackets = [], []
    for before, word in zip(["", *words], words, strict=False):
        if word == "(":
            brackets.append(before.lower() in _TRIGONOMETRY)
        elif word == ")":
            del brackets[-1:]
        elif word.isidentifier() and any(brackets):
            found.append(word)
    return found


def evaluate(
    value: Value, kind: Kind | None, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A length in `unit`, or an angle in degrees. With no `kind`, the value may be either."""
    with _naming(value, where):
        is_text = isinstance(value, str)
        return _finite(_Reader(str(value), kind, unit, dimensions).all() if is_text else value)


def evaluate_rate(
    value: Value, kind: Kind, order: int, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A speed (`order` 1) or an acceleration (2), in radians or `unit`, and seconds."""
    if not isinstance(value, str):
        return evaluate(value, kind, unit, dimensions, where)
    with _naming(value, where):
        sense = _SENSE.search(value) if kind == "angle" else None
        text, times = _split_times(value[: sense.start()] if sense else value, dimensions)
        words = [word for word in tokens(text) if word not in dimensions]
        has_unit = any(spelled(word) in DEGREES | MILLIMETRES for word in words)
        if (times or has_unit) and len(times) != order:
            wanted = ("rad" if kind == "angle" else unit) + ("/s", "/s^2")[order - 1]
            _refuse(f"it needs a unit such as {wanted}")
        number = _Reader(text, kind if has_unit else None, unit, dimensions).all()
        if sense and number < 0:
            _refuse(f'give either a minus sign or "{sense[0].strip()}", not both')
        number *= -1 if sense and not sense[1] else 1
        in_degrees = has_unit and kind == "angle"
        return _finite((math.radians(number) if in_degrees else number) / math.prod(times))


def _split_times(rate: str, dimensions: Mapping[str, float]) -> tuple[str, list[float]]:
    """What is divided by time, and each time in seconds: `5 rpm/s` is `5 rev`, and 1 and 60."""

    def spell_out(word: re.Match[str]) -> str:
        return word[0] if word[0] in dimensions else " rev/min" if word[1] else " rev/s"

    text = _FREQUENCY.sub(spell_out, rate.translate(_SIGNS)).strip()
    times: list[float] = []
    while (found := _PER_TIME.search(text)) and spelled(found[1]) in SECONDS:
        before = text[: found.start()].rstrip()
        if found[1] in dimensions and not any(map(_is_unit, tokens(before)[-1:])):
            break
        text, times = before, times + [SECONDS[spelled(found[1])]] * (2 if found[2] else 1)
    return text, times


def _is_unit(word: str) -> bool:
    return any(spelled(word) in units for units in (MILLIMETRES, DEGREES, SECONDS))


def _refuse(problem: str) -> NoReturn:
    raise MechanismError(problem)


def _finite(number: Value) -> float:
    return float(number) if math.isfinite(float(number)) else _refuse("it is not a finite number")


@contextmanager
def _naming(value: Value, where: str) -> Iterator[None]:
    """Turns whatever goes wrong with a value into a refusal that names it."""
    try:
        if isinstance(value, str) and len(value) > LONGEST_VALUE:
            _refuse(f"it is longer than {LONGEST_VALUE:,} characters")
        yield
    except MechanismError as error:
        problem = str(error)
    except ZeroDivisionError:
        problem = "it divides by zero"
    except (OverflowError, ValueError):
        problem = "it has no finite, real result"
    else:
        return
    shown = f'"{value:.60}"' if isinstance(value, str) else f"{value!s:.60}"
    ending = "" if problem.endswith(("?", ".")) else "."
    raise MechanismError(f"{where} = {shown}: {problem}{ending}", key=tuple(where.split(".")))


def _number(token: str) -> float:
    if token.count(",") + token.count(".") > 1:
        _refuse(f"write {token} without separators between the thousands")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", token):
        whole, decimal = token.replace(",", ""), token.replace(",", ".")
        _refuse(f"the comma in {token} is ambiguous, so write {whole} or {decimal}")
    return float(token.replace(",", "."))


class _Reader:
    """Recursive descent. A unit applies to the product before it, as in `1/2 in` or `pi/2 rad`."""

    def __init__(
        self, text: str, kind: Kind | None, unit: str, dimensions: Mapping[str, float]
    ) -> None:
        self.tokens = ["", *reversed(tokens(text))]
        self.kind, self.dimensions, self.depth = kind, dimensions, 0
        self.has_bare_pi = False  # π with no unit, which in an angle is surely meant as radians
        lengths = {name: size / MILLIMETRES[unit] for name, size in MILLIMETRES.items()}
        self.units = {"length": lengths, "angle": DEGREES, None: lengths | DEGREES}

    def all(self) -> float:
        result = self.whole(self.kind)
        if token := self.tokens[-1]:
            if token in self.dimensions or token in ("(", "pi", "π"):
                _refuse(f'an operator such as * is missing before "{token}"')
            advice = suggestion(token, self.units[self.kind]) if token.isalpha() else ""
            _refuse(f'"{token}" is neither an operator nor a known unit. {advice}'.strip())
        return result

    def take(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in choices else ""

    def whole(self, kind: Kind | None) -> float:
        outer = self.kind, self.has_bare_pi
        self.kind, self.has_bare_pi = kind, False
        result = self.sum()
        if kind == "angle" and self.has_bare_pi:
            _refuse('a bare angle is in degrees, so add "rad" if this one is in radians')
        self.kind, self.has_bare_pi = outer
        return result

    def sum(self) -> float:
        result = self.product()
        while sign := self.take("+", "-"):
            result += self.product() * (1 if sign == "+" else -1)
        return result

    def product(self) -> float:
        earlier_pi, self.has_bare_pi = self.has_bare_pi, False
        result, operator, has_unit = self.power(), "*", False
        while True:
            if (unit := spelled(self.tokens[-1])) in self.units[None]:
                token = self.tokens.pop()
                if unit not in self.units[self.kind]:
                    _refuse(f'"{token}" is not a unit of {self.kind}')
                if has_unit and operator != "*":
                    _refuse(f'it is not clear what "{token}" belongs to, so add brackets')
                result *= self.units[self.kind][unit]
                operator, has_unit = "", True
            elif operator := self.take("*", "/"):
                result = result * self.power() if operator == "*" else result / self.power()
            else:
                self.has_bare_pi = earlier_pi or (self.has_bare_pi and not has_unit)
                return result

    def power(self) -> float:
        if self.depth > MAX_NESTING:
            _refuse(f"it is nested more than {MAX_NESTING} deep")
        self.depth += 1
        if sign := self.take("+", "-"):
            result = self.power() * (1 if sign == "+" else -1)
        else:
            result = self.atom()
            if self.take("^", "**"):
                result = math.pow(result, self.power())
        self.depth -= 1
        return result

    def atom(self) -> float:
        token = self.tokens.pop() if self.tokens[-1] else _refuse("a number is missing")
        word = token.lower()
        if token == "(":
            return self.closed(self.sum())
        if word in _TRIGONOMETRY and self.take("("):
            return _TRIGONOMETRY[word](math.radians(self.closed(self.whole("angle"))))
        if word == "sqrt" and self.take("("):
            return math.sqrt(self.closed(self.sum()))
        if token in self.dimensions:
            return self.dimensions[token]
        if word in ("pi", "π"):
            self.has_bare_pi = True
            return math.pi
        if word in ("nan", "inf", "infinity", "∞"):
            _refuse("it is not a finite number")
        if token.isidentifier() and not self.dimensions:
            _refuse(f'"{token}" is not a number, and there is no dimension that it could name here')
        if token.isidentifier():
            _refuse(f'"{token}" is not a dimension. {suggestion(token, self.dimensions)}')
        if not token[-1].isdecimal() and not token[0].isdecimal():
            _refuse(f'a number is missing before "{token}"')
        return _number(token)

    def closed(self, result: float) -> float:
        return result if self.take(")") else _refuse("a bracket is not closed")
