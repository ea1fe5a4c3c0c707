"""What can be asked about a mechanism's motion: each value and coefficient, under its key."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from itertools import permutations
from typing import Any, Literal

from kinematics.exercise.attempts import Attempt
from kinematics.exercise.measures import Measure
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.loops import Term
from kinematics.model.notation import ANGULAR, ORDERS, QUANTITIES, Quantity, symbol
from kinematics.model.parts import Kind
from kinematics.model.plan import Plan
from kinematics.model.plane import wrapped
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.typed import Typed

# An answer below this share of its natural scale is allowed the error of one that large.
NEAR_ZERO = 0.05
_WORDS = {"g": "first-order coefficient", "h": "second-order coefficient"}


@dataclass(frozen=True)
class Askable:
    key: str
    owner: str  # such as "link 4"
    words: str  # such as "angular velocity"
    find: Callable[[Attempt], Any]
    measure: Measure
    scale: float  # the size that it naturally has
    _: KW_ONLY
    symbol: Symbol | None = None
    # An "orientation" is a link's, and a "direction" a vector's. Both compare modulo a turn.
    shape: Literal["number", "vector", "orientation", "direction", "ratio", "word"] = "number"
    choices: tuple[str, ...] = ()  # for a word
    # The working finds it as this quantity of this link, slider or point.
    source: tuple[str, Quantity] | None = None
    is_force: bool = False  # then the working finds it in its last part
    is_clockwise: bool = False  # as a typed angle may be measured

    @property
    def title(self) -> str:
        return f"{self.words} of {self.owner}"

    @property
    def label(self) -> str:
        return self.symbol.text if self.symbol else f"the {self.title}"

    @property
    def wraps(self) -> bool:
        return self.shape in ("orientation", "direction")

    def gap(self, one: Any, other: Any) -> float:
        return float(abs(wrapped(one - other) if self.wraps else one - other))

    def size(self, value: Any) -> float:
        """What a tolerance is a share of."""
        return max(self.gap(value, 0), self.scale * (1 if self.wraps else NEAR_ZERO))


def motion_askables(mechanism: Mechanism, short: bool) -> Iterator[Askable]:
    model = model_of(mechanism)
    plan, geometry = model.plan, model.geometry
    fixed = (geometry.frame, *geometry.shapes[geometry.frame]) if geometry else ()
    loops = Typed.of(model.description).loops(model.scope.dimensions)
    clockwise = {name for loop in loops for name in loop.clockwise}
    clockwise -= {name for loop in loops for name in loop.counter_clockwise}
    for name in (name for name in plan.names if name not in fixed):
        for quantity in QUANTITIES:
            is_angle = name in plan.turnings
            found = Askable(
                f"{name}.{quantity}",
                owner(mechanism, name),
                ((_WORDS | ANGULAR) if is_angle else _WORDS).get(quantity, quantity),
                partial(Attempt.value, name=name, quantity=quantity),
                *_measured(mechanism, is_angle, quantity, _geared_down(plan, name)),
                symbol=symbol(plan, name, quantity, short),
                shape="orientation" if is_angle and quantity == "position" else "number",
                source=(name, quantity),
                is_clockwise=name in clockwise,
            )
            if name in plan.routes:
                vector = partial(Attempt.vector, terms=plan.route(name), quantity=quantity)
                yield from aspects(replace(found, find=vector))
            else:
                yield found


def relative_askables(mechanism: Mechanism) -> Iterator[Askable]:
    """The sides of the polygons: to and from each link's first point, and the Coriolis parts."""
    plan, geometry = model_of(mechanism).plan, model_of(mechanism).geometry
    if not geometry:
        return

    def side(
        name: str, of: str, term: Term, quantity: Quantity, kind: Kind | None = None
    ) -> Iterator[Askable]:
        letter = "v" if quantity == "velocity" else "a"
        mark = {"normal": "ⁿ", "tangential": "ᵗ", "coriolis": "ᶜ"}.get(kind or "", "")
        found = Askable(
            f"{name}.{kind or quantity}",
            of,
            f"{kind or ''} {quantity}".strip().replace("cor", "Cor"),
            partial(Attempt.vector, terms=[term], quantity=quantity, kind=kind),
            *_measured(mechanism, False, quantity),
            symbol=Symbol(letter + mark, name),
            source=(term.link, quantity),
        )
        return aspects(found)

    turning = {link for link in geometry.shapes if plan.relation(link).multiples}
    for link in filter(turning.__contains__, geometry.shapes):
        shape = geometry.shapes[link]
        for point, base in permutations(shape, 2):
            if next(iter(shape)) not in (point, base) or point in geometry.shapes[geometry.frame]:
                continue
            of = f"point {named(point).text} relative to {named(base).text}"
            term = Term(shape[point] - shape[base], link, link=link)
            across = partial(side, f"{point}/{base}", of, term)
            yield from (*across("velocity"), *across("acceleration"))
            yield from (*across("acceleration", "normal"), *across("acceleration", "tangential"))
    for name, line in geometry.lines.items():
        if line.guide in turning:
            term = Term(cmath.rect(1, line.angle), line.guide, name, line.guide)
            yield from side(name, owner(mechanism, name), term, "acceleration", "coriolis")


def owner(mechanism: Mechanism, name: str) -> str:
    plan = model_of(mechanism).plan
    if not plan.routes:
        return named(name).text
    if name in plan.routes:
        return f"point {named(name).text}"
    if name not in plan.slides:
        return f"link {name}"
    is_wheel = name in description_of(mechanism).wheels
    return f"the contact of wheel {name}" if is_wheel else f"slider {named(name).text}"


def _geared_down(plan: Plan, name: str) -> float:
    """How much less a link or a slider moves than those that it is geared to."""
    multiples = {} if name in plan.routes else plan.relation(name).multiples
    share = sum(abs(n) * plan.scale(other) for other, n in multiples.items()) / plan.scale(name)
    return min(share, 1) or 1


def _measured(
    mechanism: Mechanism, is_angle: bool, quantity: Quantity, share: float = 1
) -> tuple[Measure, float]:
    """A quantity's measure and its natural scale."""
    plan, motion = model_of(mechanism).plan, mechanism.solve()
    own, order = 1.0 if is_angle else plan.size, ORDERS[quantity]
    own *= share if order else 1
    of: Literal["angle", "length"] = "angle" if is_angle else "length"
    if quantity in ("g", "h"):
        per = Measure(of, "angle" if plan.turns else "length", order)
        return per, own / plan.scale(plan.driver) ** order
    speed, acceleration = (
        max(abs(getattr(motion[name], rate)) / plan.scale(name) for name in plan.inputs)
        for rate in ("velocity", "acceleration")
    )
    rate = (1, speed, speed**2 + acceleration)[order]
    return Measure(of, "time" if order else None, order), own * (rate or 1)


def aspects(whole: Askable) -> Iterator[Askable]:
    """A vector, and the four numbers by which it is told."""
    vector, (base, subscript, _) = whole.find, whole.symbol or Symbol("")

    def direction(attempt: Attempt) -> float:
        found = vector(attempt)
        return cmath.phase(found) if abs(found) > 1e-9 * whole.scale else math.nan

    def aspect(name: str, find: Callable[[Attempt], float], shown: Symbol) -> Askable:
        words = f"{name}{' component' * (len(name) == 1)} of the {whole.words}"
        return replace(whole, key=f"{whole.key}.{name}", words=words, find=find, symbol=shown)

    def along(axis: str) -> Symbol:
        is_place = whole.source and whole.source[1] == "position"
        return Symbol(axis, subscript) if is_place else Symbol(base, f"{subscript},{axis}")

    yield replace(whole, shape="vector")
    yield aspect("magnitude", lambda attempt: abs(vector(attempt)), Symbol(base, subscript))
    pointing = aspect("direction", direction, Symbol(f"∠{base}", subscript))
    yield replace(pointing, measure=Measure("angle"), scale=1.0, shape="direction")
    yield aspect("x", lambda attempt: vector(attempt).real, along("x"))
    yield aspect("y", lambda attempt: vector(attempt).imag, along("y"))
