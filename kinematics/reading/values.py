"""Values as people write them in files and boxes: arithmetic on dimensions, with units."""

import math
import re
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Literal, NamedTuple, NoReturn, TypeAlias

from kinematics.errors import MechanismError, suggestion
from kinematics.reading.description import Value
from kinematics.reading.dialects import FUNCTIONS, PLAIN, TRIGONOMETRY, VALUE
from kinematics.reading.limits import LONGEST_VALUE
from kinematics.reading.syntax import Node, arithmetic, expression, missing_operator
from kinematics.reading.units import DEGREES, MILLIMETRES, SECONDS, spelled

Kind: TypeAlias = Literal["length", "angle"]
# A plain "number" has no unit, so an angle in it counts in radians. None is a length or an angle.
Wanted: TypeAlias = Kind | Literal["number"] | None

_FREQUENCY = re.compile(
    r"(?<![^\W\d])(?:(rpm|r\.p\.m\.?|r/min)|rps|r\.p\.s\.?|hz)(?!\w)", re.IGNORECASE
)
_SENSE = re.compile(r"\s\(?(?:(c|a|counter-? ?|anti-? ?)?(?:cw|clockwise))\)?\s*$", re.IGNORECASE)
_PER_TIME = re.compile(r"[/÷]\s*([a-z]+)\s*(\^?2|\*\*2|²)?[\s\u200b]*$", re.IGNORECASE)


def _is_name(text: str) -> bool:
    """As most values are. They need no parser."""
    return text.isascii() and text.isidentifier()


@lru_cache(maxsize=1024)
def tree(text: str, kind: Wanted = None) -> Node:
    if _is_name(text):
        return Node("name", 0, len(text), text=text)
    return expression(
        text, PLAIN if kind == "number" else VALUE, lambda problem, _: _refuse(problem)
    )


@lru_cache(maxsize=1024)
def names_in(value: Value) -> tuple[str, ...]:
    """The words of a value: its dimensions, units and functions."""
    tokens = VALUE.tokens(value) if isinstance(value, str) else []
    return tuple(
        token.text for token in tokens if token.kind != "fault" and re.match(r"[^\W\d]", token.text)
    )


def dimensions_in(value: Value, is_angle: bool = False) -> Iterator[tuple[str, bool]]:
    """Each name in a value, and whether it stands for an angle there."""
    if isinstance(value, str):
        with suppress(MechanismError):
            yield from tree(value).names(is_angle)


def evaluate(
    value: Value, kind: Wanted, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A length in `unit`, an angle in degrees, or a plain number.

    >>> [evaluate(text, "length", "cm", {"a": 3}, "x") for text in ("a + 5 mm", "a*tan(0)", "2,5")]
    [3.5, 0.0, 2.5]
    """
    if not isinstance(value, str) and abs(value) <= sys.float_info.max:
        return float(value)
    if isinstance(value, str) and value in dimensions and _is_name(value):
        return _finite(dimensions[value])
    with _naming(value, where):
        rules = _Rules(kind, unit, dimensions)
        return _finite(rules.whole(tree(value, kind)) if isinstance(value, str) else value)


def evaluate_rate(
    value: Value, kind: Kind, order: int, unit: str, dimensions: Mapping[str, float], where: str
) -> float:
    """A speed (`order` 1) or an acceleration (2), in radians or `unit`, and seconds."""
    if not isinstance(value, str):
        return evaluate(value, kind, unit, dimensions, where)
    with _naming(value, where):
        sense = _SENSE.search(value) if kind == "angle" else None
        text, times = split_times(value[: sense.start()] if sense else value, dimensions)
        words = [token.text for token in VALUE.tokens(text) if token.text not in dimensions]
        has_unit = any(spelled(word) in DEGREES | MILLIMETRES for word in words)
        if (times or has_unit) and len(times) != order:
            wanted = ("rad" if kind == "angle" else unit) + ("/s", "/s^2")[order - 1]
            _refuse(f"it needs a unit such as {wanted}")
        number = _Rules(kind if has_unit else None, unit, dimensions).whole(tree(text))
        if sense and number < 0:
            _refuse(f'give either a minus sign or "{sense[0].strip()}", not both')
        number *= -1 if sense and not sense[1] else 1
        in_degrees = has_unit and kind == "angle"
        return _finite((math.radians(number) if in_degrees else number) / math.prod(times))


def split_times(rate: str, dimensions: Collection[str]) -> tuple[str, list[float]]:
    """What is divided by time, and each time in seconds: `5 rpm/s` is `5 rev`, and 1 and 60."""

    def spell_out(word: re.Match[str]) -> str:
        return word[0] if word[0] in dimensions else " rev/min" if word[1] else " rev/s"

    text = _FREQUENCY.sub(spell_out, rate)
    times: list[float] = []
    while (found := _PER_TIME.search(text)) and spelled(found[1]) in SECONDS:
        before = text[: found.start()].rstrip()
        last = spelled(VALUE.tokens(before)[-2:][0].text)
        if found[1] in dimensions and last not in MILLIMETRES | DEGREES | SECONDS:
            break
        text, times = before, times + [SECONDS[spelled(found[1])]] * (2 if found[2] else 1)
    return text, times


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


def number_in(token: str) -> float:
    if token.count(",") + token.count(".") > 1:
        _refuse(f"write {token} without separators between the thousands")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", token):
        whole, decimal = token.replace(",", ""), token.replace(",", ".")
        _refuse(f"the comma in {token} is ambiguous, so write {whole} or {decimal}")
    return float(token.replace(",", "."))


class _Rules(NamedTuple):
    """What names, units and functions mean in a value. Bare angles are in degrees."""

    kind: Wanted
    unit: str
    dimensions: Mapping[str, float]

    def whole(self, node: Node) -> float:
        result = self.part(node)
        if self.kind == "angle" and self._has_bare_pi(node):
            _refuse('a bare angle is in degrees, so add "rad" if this one is in radians')
        return result

    def part(self, node: Node) -> float:
        return float(arithmetic(node, self._meaning))

    def _meaning(self, node: Node) -> float:
        match node.kind:
            case "number":
                return number_in(node.text)
            case "name":
                return self._named(node.text)
            case "unit":
                return self._measured(node.parts[0], node.text)
            case "^":
                return math.pow(*map(self.part, node.parts))
        function = getattr(math, FUNCTIONS[node.kind])
        if node.kind in TRIGONOMETRY:
            return float(function(math.radians(self._replace(kind="angle").whole(node.parts[0]))))
        if node.kind != "sqrt" and self.kind != "number":
            _refuse(f"{node.kind} cannot stand in a length or an angle")
        return float(function(self.part(node.parts[0])))

    def _named(self, name: str) -> float:
        if name in self.dimensions:
            return self.dimensions[name]
        if name.lower() in ("pi", "π"):
            return math.pi
        if name.lower() == "e" and self.kind == "number":  # elsewhere it is a forgotten offset
            return math.e
        if name.lower() in ("nan", "inf", "infinity"):
            _refuse("it is not a finite number")
        if not self.dimensions:
            _refuse(f'"{name}" is not a number, and there is no dimension that it could name here')
        _refuse(f'"{name}" is not a dimension. {suggestion(name, self.dimensions)}')

    @property
    def _units(self) -> Mapping[str, float]:
        if self.kind == "number":
            return {name: math.radians(size) for name, size in DEGREES.items()}
        lengths = {name: size / MILLIMETRES[self.unit] for name, size in MILLIMETRES.items()}
        return {"length": lengths, "angle": DEGREES, None: lengths | DEGREES}[self.kind]

    def _measured(self, amount: Node, word: str) -> float:
        number, unit = self.part(amount), spelled(word)
        if unit not in self._units:
            if unit in MILLIMETRES | DEGREES:
                _refuse(f'"{word}" is not a unit of {self.kind}')
            if word in self.dimensions:
                _refuse(missing_operator(word))
            advice = suggestion(word, self._units)
            _refuse(f'"{word}" is neither an operator nor a known unit. {advice}')
        first, *others = amount.parts if amount.kind == "*" else [amount]
        has_unit = first.kind == "unit" and (not others or others[-1].kind == "/")
        if has_unit:
            _refuse(f'it is not clear what "{word}" belongs to, so add brackets')
        return number * self._units[unit]

    def _has_bare_pi(self, node: Node) -> bool:
        """π with no unit, which in an angle is surely meant as radians."""
        if node.kind == "name":
            return node.text.lower() in ("pi", "π") and node.text not in self.dimensions
        has_unit = (node.parts[0] if node.kind == "*" else node).kind == "unit"
        is_closed = has_unit or node.kind in TRIGONOMETRY
        return not is_closed and any(map(self._has_bare_pi, node.parts))
