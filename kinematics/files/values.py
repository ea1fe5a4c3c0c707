"""Values as people write them: arithmetic on dimensions, with units. Nothing here calls `eval`."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Literal, NoReturn, TypeAlias

from kinematics.description import Value
from kinematics.errors import MechanismError, suggestion

Kind: TypeAlias = Literal["length", "angle"]

MAX_NESTING = 50
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
DEGREES = {"deg": 1.0, "°": 1.0, "rad": 180 / math.pi, "rev": 360.0}
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
}
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[^\W\d]\w*|\*\*|\S")
_PER_SECOND = re.compile(r"\s*/\s*s(\^?2|²)?\s*$")


def names_in(value: Value) -> list[str]:
    """The words of a value: its dimensions, units and functions."""
    words = _TOKEN.findall(value) if isinstance(value, str) else []
    return [word for word in words if word.isidentifier()]


def evaluate(
    value: Value, kind: Kind | None, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A length in `unit`, or an angle in degrees. With no `kind`, the value may be either."""
    try:
        result = (
            value if not isinstance(value, str) else _Reader(value, kind, unit, dimensions).all()
        )
        if not math.isfinite(result):
            raise MechanismError("it is not a finite number")
    except MechanismError as error:
        problem = str(error)
    except ZeroDivisionError:
        problem = "it divides by zero"
    except (OverflowError, ValueError):
        problem = "it has no finite, real result"
    else:
        return float(result)
    raise MechanismError(
        f"{where} = {value!r:.80}: {problem.rstrip('.')}{'' if problem.endswith('?') else '.'}",
        key=tuple(where.split(".")),
    )


def evaluate_rate(
    value: Value, kind: Kind, order: int, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A speed (`order` 1) or an acceleration (2), in radians or `unit`, and seconds."""
    if not isinstance(value, str):
        return evaluate(value, kind, unit, dimensions, where)
    text = re.sub(r"rpm\s*$", "rev/60/s", value)
    timed = _PER_SECOND.search(text)
    has_unit = any(word in DEGREES or word in MILLIMETRES for word in _TOKEN.findall(text))
    if (2 if timed[1] else 1) != order if timed else has_unit:
        wanted = ("rad" if kind == "angle" else unit) + ("/s", "/s^2")[order - 1]
        raise MechanismError(
            f"{where} = {value!r}: it needs a unit such as {wanted}.", key=tuple(where.split("."))
        )
    if not timed:
        return evaluate(text, None, unit, dimensions, where)
    number = evaluate(text[: timed.start()], kind, unit, dimensions, where)
    return math.radians(number) if kind == "angle" else number


class _Reader:
    """Recursive descent. A unit applies to the product before it, as in `1/2 in` or `pi/2 rad`."""

    def __init__(
        self, text: str, kind: Kind | None, unit: str, dimensions: Mapping[str, float]
    ) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.kind, self.dimensions, self.depth = kind, dimensions, 0
        lengths = {name: size / MILLIMETRES[unit] for name, size in MILLIMETRES.items()}
        self.units = {"length": lengths, "angle": DEGREES, None: lengths | DEGREES}

    def all(self) -> float:
        has_pi = "pi" in self.tokens and "pi" not in self.dimensions
        if has_pi and self.kind == "angle" and not DEGREES.keys() & self.tokens:
            self.refuse('a bare angle is in degrees, so add "rad" if this one is in radians')
        result = self.sum()
        if self.tokens[-1]:
            self.refuse(f'"{self.tokens[-1]}" is neither an operator nor a known unit')
        return result

    def refuse(self, problem: str) -> NoReturn:
        raise MechanismError(problem)

    def take(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in choices else ""

    def sum(self) -> float:
        result = self.product()
        while sign := self.take("+", "-"):
            result += self.product() * (1 if sign == "+" else -1)
        return result

    def product(self) -> float:
        result = self.power()
        while operator := self.take("*", "/", *self.units[None]):
            if operator == "*":
                result *= self.power()
            elif operator == "/":
                result /= self.power()
            elif operator in self.units[self.kind]:
                result *= self.units[self.kind][operator]
            else:
                self.refuse(f'"{operator}" is not a unit of {self.kind}')
        return result

    def power(self) -> float:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.refuse(f"it is nested more than {MAX_NESTING} deep")
        if sign := self.take("+", "-"):
            result = self.power() * (1 if sign == "+" else -1)
        else:
            result = self.atom()
            if self.take("^", "**"):
                result = math.pow(result, self.power())
        self.depth -= 1
        return result

    def atom(self) -> float:
        token = self.tokens.pop() if self.tokens[-1] else self.refuse("a number is missing")
        if token == "(":
            return self.bracket()
        if token in self.dimensions:
            return self.dimensions[token]
        if token in FUNCTIONS and self.take("("):
            outer, self.kind = self.kind, self.kind if token == "sqrt" else "angle"
            result = FUNCTIONS[token](self.bracket())
            self.kind = outer
            return result
        if token == "pi":
            return math.pi
        if token.isidentifier():
            self.refuse(f'"{token}" is not a dimension. {suggestion(token, self.dimensions)}')
        if not token[-1].isdecimal() and not token[0].isdecimal():
            self.refuse(f'a number is missing before "{token}"')
        return float(token)

    def bracket(self) -> float:
        result = self.sum()
        if not self.take(")"):
            self.refuse("a bracket is not closed")
        return result
