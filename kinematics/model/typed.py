"""Typed equations as loops that can be planned."""

from collections.abc import Mapping, Sequence
from itertools import count

import numpy as np

from kinematics.errors import MechanismError, listing
from kinematics.model.loops import Equations, Loop, Sums, Term
from kinematics.model.relations import Relation
from kinematics.reading.expansion import Product
from kinematics.reading.symbols import named
from kinematics.reading.typed import Typed


def typed_loops(
    typed: Typed, values: Mapping[str, float], drivers: Sequence[str], has_motors: bool = False
) -> Equations:
    """Terms keep their written order, with those of the right side negated."""
    sums = [
        [*left, *(term._replace(number=-term.number) for term in right)]
        for left, right in typed.sides(values)
    ]
    angles = typed.angles
    exponents = [{driver: 1.0} for driver in drivers if driver in angles]
    for term in (term for terms in sums for term in terms):
        if term.angles and term.angles not in exponents:
            exponents.append(term.angles)
    fresh = (name for number in count(1) if (name := f"psi{number}") not in typed.names)
    names = [next(iter(e)) if list(e.values()) == [1] else next(fresh) for e in exponents]

    def term_of(vector: Product) -> Term:
        angle = names[exponents.index(vector.angles)] if vector.angles else None
        return Term(vector.coefficient, angle, vector.variable)

    named_exponents = dict(zip(names, exponents, strict=True))
    substitutes = {name: sums for name, sums in named_exponents.items() if name not in angles}
    relations = {
        f"line {line + 1}": Relation({n: m for n, m in multiples.items() if m}, constant)
        for line, multiples, constant in typed.relations(values)
    }
    derived: Sums = {}
    if relations or has_motors or len(exponents) > len(angles):
        relations |= {
            f"the angle {_shown(sums)}": Relation({**sums, name: -1.0})
            for name, sums in substitutes.items()
        }
    else:
        derived = _way_back(angles, named_exponents)
    return Equations(
        tuple(Loop(tuple(map(term_of, terms))) for terms in sums),
        tuple(dict.fromkeys([*angles, *names])),
        tuple(name for name in typed.variables if name not in angles),
        substitutes,
        derived,
        relations,
    )


def _shown(sums: Mapping[str, float]) -> str:
    terms = (f"{'−' if n < 0 else '+'} {abs(n):g} {named(a).text}" for a, n in sums.items())
    return " ".join(terms).replace(" 1 ", " ").removeprefix("+ ")


def _way_back(angles: list[str], exponents: Sums) -> Sums:
    """An exponent such as −θ or θ + φ gets an angle of its own. Where there are as many of those
    as of the written angles, they take their place, and this gives the written ones again."""
    matrix = np.array([[sums.get(name, 0) for name in angles] for sums in exponents.values()])
    if angles and (len(exponents) != len(angles) or abs(np.linalg.det(matrix)) < 1e-9):
        shown = map(_shown, exponents.values())
        raise MechanismError(
            f"The angles {listing([*shown] or ['in the exponents'])} do not turn independently of "
            "each other. Measure each vector's angle counter-clockwise from +x, and give it a "
            "name of its own.",
            key=("loops",),
        )
    inverse = np.linalg.inv(matrix) if angles else matrix
    return {
        angle: {name: float(n) for name, n in zip(exponents, row, strict=True) if abs(n) > 1e-12}
        for angle, row in zip(angles, inverse, strict=True)
        if angle not in exponents
    }
