"""Real and imaginary parts, written with cosines and sines, put together again as loops.

Terms that turn with one angle θ add up to Re(A e^{iθ}) in one line and Re(B e^{iθ}) in the other.
They are the x and y of a vector just when B = ∓iA, for θ counter-clockwise or clockwise.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, NoReturn, TypeAlias

from kinematics.reading.expansion import Product, Sides
from kinematics.reading.scaling import is_ratio, multiplied
from kinematics.reading.syntax import Equation, Node
from kinematics.reading.tokens import NEXT_LINE

# A sum of multiples of variables, the first of them positive. θ and −θ are one angle.
Angle: TypeAlias = tuple[tuple[str, float], ...]
# An angle, and the slide that multiplies its cosine and sine.
Turning: TypeAlias = tuple[Angle, str | None]
Senses: TypeAlias = dict[Angle, int]  # 1 for counter-clockwise, and −1 for clockwise
Loop: TypeAlias = tuple[tuple[Equation, ...], Sides]


class Wave(NamedTuple):
    """Terms that add up to Re(`amplitude` e^{iθ})."""

    amplitude: complex
    terms: tuple[Product, ...]


@dataclass(frozen=True, eq=False)
class Part:
    equation: Equation
    sides: Sides

    @cached_property
    def waves(self) -> dict[Turning, Wave]:
        found: dict[Turning, Wave] = {}
        for sign, side in zip((1, -1), self.sides, strict=True):
            for term in (term for term in side if term.wave and term.angles):
                angle, way = _angle_of(term)
                amplitude = sign * term.coefficient * (-1j if term.wave == "sin" else 1)
                before = found.get((angle, term.variable), Wave(0, ()))
                found[angle, term.variable] = Wave(
                    before.amplitude + (amplitude if way > 0 else amplitude.conjugate()),
                    (*before.terms, term),
                )
        return found

    def refuse(self, problem: str, turning: Turning) -> NoReturn:
        self.equation.refuse(problem, self._node(turning))

    def quoted(self, turning: Turning) -> str:
        node = self._node(turning)
        text = self.equation.text[node.start : node.end].replace(NEXT_LINE, " ")
        return f'"{text:.60}"'

    def _node(self, turning: Turning) -> Node:
        return self.waves[turning].terms[-1].node or self.equation.whole


def paired(lines: list[tuple[Equation, Sides]], driver: str) -> list[Loop]:
    """The loops, in the order of their first lines."""
    found: list[Loop] = [((e,), _gathered(e, sides)) for e, sides in lines if not e.is_real]
    # An angle turns the same way in every loop, if it can. The input turns counter-clockwise.
    senses: Senses = {((driver, 1.0),): 1}
    senses |= dict(_angle_of(t) for _, sides in found for side in sides for t in side if t.angles)
    waiting = list(_pairs([Part(*line) for line in lines if line[0].is_real]))
    while waiting:
        pair = max(waiting, key=lambda pair: any(angle in senses for angle, _ in pair[0].waves))
        waiting.remove(pair)
        x, y = _to_scale(*sorted(pair, key=lambda part: _cosines(part, driver), reverse=True))
        own = _senses(x, y)
        agreed = [own[angle] * senses[angle] for angle in senses if angle in own]
        written = [own[angle] * _angle_of(w.terms[0])[1] for (angle, _), w in x.waves.items()]
        sign = 1 if next(filter(None, (*agreed[:1], sum(written), *written)), 1) > 0 else -1
        own = {angle: sense * sign for angle, sense in own.items()}
        senses = own | senses
        found.append(((x.equation, y.equation), _joined(x, y, sign, own)))
    return sorted(found, key=lambda loop: min((e.index, e.left.start) for e in loop[0]))


def _angle_of(term: Product) -> tuple[Angle, int]:
    """Its angle, and whether the term has that or its negative."""
    way = 1 if next(iter(term.angles.values())) > 0 else -1
    return tuple((name, round(way * n, 12)) for name, n in term.angles.items()), way


def _cosines(part: Part, driver: str) -> tuple[int, int]:
    """The line along x is the one with the input's cosine, or else with more cosines."""
    cosines = [t for wave in part.waves.values() for t in wave.terms[:1] if t.wave == "cos"]
    return sum(driver in term.angles for term in cosines), len(cosines)


def _pairs(parts: list[Part]) -> Iterator[tuple[Part, Part]]:
    """Those that match go first, and neighbours before others. The rest are paired by likeness."""

    def unlikeness(places: tuple[int, int]) -> tuple[bool, bool, float, int]:
        written = parts[places[0]], parts[places[1]]
        one, other = scaled = _to_scale(*written)
        turnings = one.waves.keys() | other.waves.keys()
        wrong = sum(_sense(one, other, turning) is None for turning in turnings)
        lone = len(one.waves.keys() ^ other.waves.keys())
        share = (wrong + lone) / max(len(turnings), 1)
        return wrong > 0, scaled != written, share, places[1] - places[0]

    single = set(range(len(parts)))
    for first, second in sorted(combinations(range(len(parts)), 2), key=unlikeness):
        if {first, second} <= single:
            single -= {first, second}
            yield parts[first], parts[second]
    for part in (parts[place] for place in single):
        part.equation.refuse(
            "this is one part of a loop, and the other is missing. A loop needs a line of cosines "
            "and a line of sines, or one line with e^(iθ).",
            part.equation.whole,
        )


def _to_scale(x: Part, y: Part) -> tuple[Part, Part]:
    """One line may have been multiplied or divided through, as sin φ = (r/l) sin θ has."""

    def match(one: Part, other: Part) -> bool:
        return all(_sense(one, other, turning) is not None for turning in one.waves | other.waves)

    def ratios(part: Part) -> int:
        return sum(is_ratio(term) for wave in part.waves.values() for term in wave.terms)

    if x.waves.keys() != y.waves.keys() or match(x, y):
        return x, y
    kept, other = sorted((x, y), key=ratios)
    for turning, wave in kept.waves.items():
        sides = multiplied(other.sides, wave.terms[0], other.waves[turning].terms[0])
        if match(kept, scaled := Part(other.equation, sides)):
            return (x, scaled) if kept is x else (scaled, y)
    return x, y


def _sense(x: Part, y: Part, turning: Turning) -> int | None:
    """It is 0 for terms of no length, and None for terms that make no vector."""
    a, b = (part.waves[turning].amplitude if turning in part.waves else 0 for part in (x, y))
    terms = [t for part in (x, y) if turning in part.waves for t in part.waves[turning].terms]
    small = 1e-11 * max(abs(term.value) for term in terms)
    fits = [sense for sense in (1, -1) if abs(b + 1j * sense * a) <= small]
    return sum(fits) if fits else None


def _senses(x: Part, y: Part) -> Senses:
    """Which way each angle turns, or a refusal of the term that does not match."""
    senses: Senses = {}
    for turning in x.waves | y.waves:
        if (sense := _sense(x, y, turning)) is None:
            _refuse_mismatch(x, y)
        if sense * senses.get(turning[0], 0) < 0:
            y.refuse(
                f"the sign of this term, or of {x.quoted(turning)} in the other part, does not "
                "agree with the other terms of its angle.",
                turning,
            )
        senses[turning[0]] = sense or senses.get(turning[0], 0)
    return {angle: sense or 1 for angle, sense in senses.items()}


def _refuse_mismatch(x: Part, y: Part) -> NoReturn:
    rule = "A vector gives a cosine in one part and a sine in the other, of one length and angle."
    first, last = sorted((x, y), key=lambda part: (part.equation.index, part.equation.left.start))
    wrong = [turning for turning in last.waves | first.waves if _sense(x, y, turning) is None]
    lone = [turning for turning in wrong if turning not in last.waves]
    turning = wrong[0]
    if turning in last.waves and (turning in first.waves or lone):
        other = first.quoted(turning if turning in first.waves and not lone else lone[0])
        last.refuse(f"this does not match {other} in the loop's other part. {rule}", turning)
    part = last if turning in last.waves else first
    part.refuse(f"nothing in the loop's other part matches this. {rule}", turning)


def _joined(x: Part, y: Part, sign: int, senses: Mapping[Angle, int]) -> Sides:
    """x + i·`sign`·y. Each vector stands where its x does."""
    # y's terms that do not turn, each with its side, and with the sign that it has on the left.
    upright = [
        (side if sign > 0 else 1 - side, term.times(sign * (1, -1)[side]))
        for side in (0, 1)
        for term in y.sides[side]
        if not term.angles
    ]

    def vector(term: Product, side: int) -> Product:
        if term.angles:
            return _turning(term, senses)
        for place, (_, other) in enumerate(upright):
            if inclined := _inclined(term, other.times((1, -1)[side])):
                del upright[place]
                return inclined
        return _still(term)

    sides = [vector(term, 0) for term in x.sides[0]], [vector(term, 1) for term in x.sides[1]]
    for side, term in upright:
        place = side if x.sides[1] else 0
        sides[place].append(_still(term).times((1, -1)[place])._replace(imaginary=True))
    if sign < 0 and next((t.number for t in x.sides[0] if t.angles), 1) < 0:
        left, right = ([term.times(-1) for term in side] for side in sides)
        return left, right  # it was x that had been multiplied by −1
    return sides


def _still(term: Product) -> Product:
    """A wave whose variables cancel, as in cos(θ − θ), is only a number."""
    if not term.wave:
        return term
    turned = Product(phase=term.phase).coefficient
    size = turned.real if term.wave == "cos" else turned.imag
    return term.times(size)._replace(phase=(), wave="")


def _turning(term: Product, senses: Mapping[Angle, int]) -> Product:
    angle, way = _angle_of(term)
    return _vector(term, way * senses[angle])


def _vector(term: Product, sense: int) -> Product:
    """The vector whose x is this cosine or sine."""
    vector = term._replace(phase=tuple(part.times(sense) for part in term.phase), wave="")
    return vector if term.wave == "cos" else vector.times(-sense)._replace(imaginary=True)


def _inclined(x: Product, y: Product) -> Product | None:
    """r cos β and r sin β as one vector, for a constant β."""
    waves = [term.factors[-1].wave if term.factors else None for term in (x, y)]
    if not (waves[0] and waves[1]) or {waves[0].wave, waves[1].wave} != {"cos", "sin"}:
        return None
    lengths = {(t.variable, abs(t.number), *(f.formula for f in t.factors[:-1])) for t in (x, y)}
    if len(lengths) > 1 or waves[0].phase_formula != waves[1].phase_formula or x.wave or y.wave:
        return None
    sense = int(math.copysign(1, x.number * y.number)) * (1 if waves[0].wave == "cos" else -1)
    return _vector(
        x._replace(factors=x.factors[:-1], phase=waves[0].phase, wave=waves[0].wave), sense
    )


def _gathered(equation: Equation, sides: Sides) -> Sides:
    """A complex equation, with each r cos θ + i r sin θ in it as one vector."""

    def part(is_imaginary: bool) -> Part:
        left, right = (
            [t._replace(imaginary=False) for t in side if t.wave and t.imaginary == is_imaginary]
            for side in sides
        )
        return Part(equation, (left, right))

    x, y = part(is_imaginary=False), part(is_imaginary=True)
    senses = _senses(x, y)

    def vectors(terms: list[Product]) -> Iterator[Product]:
        for term in terms:
            if not (term.wave and term.angles):
                yield _still(term)
            elif not term.imaginary:
                yield _turning(term, senses)

    return list(vectors(sides[0])), list(vectors(sides[1]))
