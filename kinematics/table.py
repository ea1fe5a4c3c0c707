"""A motion as columns of real numbers, for pandas, a CSV file or a notebook."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from html import escape
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from kinematics.model.notation import ANGULAR, QUANTITIES, Quantity
from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers, Real
from kinematics.model.units import NOISE, Units

_MOST_ROWS, _END_ROWS = 24, 5  # in a notebook


class Column(NamedTuple):
    heading: str
    values: Real
    scale: float  # its natural size, far below which a value is rounding error


class Table(Units):
    def __init__(self, plan: Plan, motion: Any) -> None:
        self._plan, self._motion = plan, motion

    @property
    def plan(self) -> Plan:
        return self._plan

    @cached_property
    def input_rates(self) -> tuple[float, float]:
        def total(rate: str) -> float:
            return sum(
                float(np.nan_to_num(np.abs(getattr(self._motion[name], rate))).max(initial=0))
                / self.plan.scale(name)
                for name in self.plan.inputs
            )

        return total("velocity"), total("acceleration")

    def columns(
        self, names: Iterable[str], quantities: Sequence[Quantity] = QUANTITIES
    ) -> Iterator[Column]:
        """The inputs, and then each part. Coefficients by each of several inputs go with g."""
        for number, name in enumerate(self.plan.inputs, 1):
            words, unit = f"Input{f' {number}' * (number > 1)}", self.unit(name)
            yield from self._split(name, words, unit, self.input(name), self.scale(name))
        for name in names:
            for quantity in quantities:
                words = ANGULAR.get(quantity, quantity) if self.is_angle(name) else quantity
                unit, scale = self.unit(name, quantity), self.scale(name, quantity)
                values = self.values(name, quantity)
                yield from self._split(name, f"{self.title(name)} {words}", unit, values, scale)
            if "g" in quantities and self.plan.sweep:
                yield from self._partials(name)

    def input(self, name: str) -> Numbers:
        """As it was asked for, even out of reach."""
        motion = self._motion
        position = motion.input if name == self.plan.driver else motion[name].position
        return self.convert(name, "position", position)

    def values(self, name: str, quantity: Quantity) -> Numbers:
        """An angle starts between 0° and 360°, as on the page, and goes on without a jump."""
        values = self.convert(name, quantity, getattr(self._motion[name], quantity))
        if quantity == "position" and self.is_angle(name) and name not in self.plan.inputs:
            first = next(filter(np.isfinite, np.ravel(values)), 0)
            return values - 360 * np.floor(first / 360 + 1e-12)
        return values

    def title(self, name: str) -> str:
        """It starts with a word of ours or a typed variable, so no name can begin a formula."""
        return f"{self.noun(name)} {name}" if self.plan.routes else name

    def axes(self, name: str) -> dict[str, Any]:
        return {" x": np.real, " y": np.imag} if self.is_point(name) else {"": np.real}

    def html(self) -> str:
        """At one position, a row for each part. At many, a row for each, or the first and last."""
        count = np.size(self._motion.input)
        head, *rows = self._position_rows(count) if np.ndim(self._motion.input) else self._rows()
        body = "".join(f"<tr>{_cells('th', row[:1])}{_cells('td', row[1:])}</tr>" for row in rows)
        note = f"<p>{count} positions. <code>table()</code> has them all.</p>"
        # The classes keep MathJax from taking a name between dollar signs for a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">'
            f'<table style="table-layout: auto"><thead><tr>{_cells("th", head)}</tr></thead>'
            f'<tbody style="white-space: nowrap">{body}</tbody></table>'
            f"{note * (count > _MOST_ROWS)}</div>"
        )

    def _rows(self) -> Iterator[list[str]]:
        yield ["", *QUANTITIES]
        for name in dict.fromkeys([*self.plan.names, *self.plan.inputs]):
            for axis, part in self.axes(name).items():
                cells = (
                    _figure(part(self.values(name, q)), self.scale(name, q), self.unit(name, q))
                    for q in QUANTITIES
                )
                yield [self.title(name) + axis, *cells]

    def _position_rows(self, count: int) -> Iterator[list[str]]:
        """Without g, h and what stands still, which would make it too wide to read."""
        tracks = self._motion.items()
        moving = [n for n, t in tracks if np.nan_to_num([t.g, t.velocity]).any()]
        columns = list(self.columns(moving, QUANTITIES[:3]))
        yield [column.heading for column in columns]
        ends = [*range(_END_ROWS), None, *range(-_END_ROWS, 0)]
        for row in ends if count > _MOST_ROWS else range(count):
            yield ["…" if row is None else _figure(c.values[row], c.scale) for c in columns]

    def _partials(self, name: str) -> Iterator[Column]:
        track, drivers = self._motion[name], self.plan.drivers
        found = {(driver,): g for driver, g in track.partial_g.items()} | track.partial_h
        for by in (each for n in (1, 2) for each in combinations_with_replacement(drivers, n)):
            inputs, words = [drivers[driver] for driver in by], partial_words(by)
            unit, scale = self.unit_by(name, *inputs), self.scale_by(name, *inputs)
            yield from self._split(name, f"{self.title(name)} {words}", unit, found[by], scale)

    def _split(
        self, name: str, words: str, unit: str, values: Numbers, scale: float
    ) -> Iterator[Column]:
        for axis, part in self.axes(name).items():
            yield Column(f"{words}{axis} ({in_ascii(unit)})", part(np.ravel(values)) + 0.0, scale)


def partial_words(drivers: Sequence[str]) -> str:
    return f"{'gh'[len(drivers) - 1]} by {' and '.join(drivers)}"


def in_ascii(unit: str) -> str:
    return unit.replace("°", "deg").replace("²", "^2")


def _figure(value: float, scale: float, unit: str = "") -> str:
    if not np.isfinite(value):
        return "undefined" if np.isnan(value) else "unbounded"
    number = f"{value if abs(value) > NOISE * scale else 0:.6g}".replace("-", "−")
    return number + (unit if unit in ("", "°") else f" {unit}")


def _cells(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)
