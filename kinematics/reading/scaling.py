"""Multiplies a line through by a ratio of lengths, and cancels symbols as one would on paper."""

import math

from kinematics.reading.expansion import Factor, Product, Sides


def is_ratio(term: Product) -> bool:
    """Whether it looks divided through: it has no length, or a symbol below the line."""
    is_unit = abs(term.number) == 1 and not (term.factors or term.variable)
    return is_unit or any(factor.formula.startswith("1/") for factor in term.factors)


def multiplied(sides: Sides, above: Product, below: Product) -> Sides:
    """By the size of one term over that of another. If either is zero, they stay as they are."""
    if not (above.value and below.value):
        return sides
    by = [*above.factors, *map(_inverse, below.factors)]

    def times(term: Product) -> Product:
        factors: list[Factor] = []
        for factor in (*by, *term.factors):
            if undone := [each for each in factors if _inverse(each).formula == factor.formula]:
                factors.remove(undone[0])
            else:
                factors.append(factor)
        size = term.number * abs(above.number / below.number)
        return term._replace(number=float(f"{size:.15g}"), factors=tuple(factors))

    return list(map(times, sides[0])), list(map(times, sides[1]))


def _inverse(factor: Factor) -> Factor:
    formula = factor.formula[2:] if factor.formula.startswith("1/") else f"1/{factor.formula}"
    return Factor(formula, 1 / factor.value if factor.value else math.inf, factor.is_named)
