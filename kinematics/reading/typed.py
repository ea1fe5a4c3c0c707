"""A file's typed equations, with the names in them and their unknowns counted."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Description
from kinematics.reading.expansion import Product, expand
from kinematics.reading.limits import MOST_LOOPS
from kinematics.reading.symbols import canonical
from kinematics.reading.syntax import Equation, parse


@dataclass(frozen=True)
class Typed:
    """Equations as they were written. A name that is no dimension is a variable."""

    equations: tuple[Equation, ...]
    dimensions: Mapping[str, str]  # each canonical name, with its spelling in the file

    @staticmethod
    def of(description: Description) -> "Typed":
        variables = (description.input.driver or "", *description.guess)
        return Typed.read(description.loops, tuple(description.dimensions), variables)

    @staticmethod
    @lru_cache(maxsize=8)
    def read(
        texts: tuple[str, ...], dimensions: tuple[str, ...] = (), variables: tuple[str, ...] = ()
    ) -> "Typed":
        """`variables` are names that are known to be meant, such as the driver's."""
        if len(texts) > MOST_LOOPS:
            raise MechanismError(f"There are more than {MOST_LOOPS} loops.", key=("loops",))
        spellings: dict[str, str] = {}
        for name in dimensions:
            if (other := spellings.setdefault(canonical(name), name)) != name:
                problem = f"The dimensions {other} and {name} are one name in the loops."
                raise MechanismError(problem, key=("dimensions", name))
        known = {*spellings, *map(canonical, variables)}
        return Typed(tuple(parse(text, i, known) for i, text in enumerate(texts)), spellings)

    @cached_property
    def names(self) -> dict[str, bool]:
        """Every name in order, and whether it stands for an angle."""
        found: dict[str, bool] = {}
        for equation in self.equations:
            for name, is_angle in (*equation.left.names(), *equation.right.names()):
                if found.setdefault(name, is_angle) != is_angle:
                    raise MechanismError(
                        f"Loop {equation.index + 1}: {name} is used both as an angle, in an "
                        "exponent, and as a length. Give the two their own names.",
                        key=("loops",),
                    )
        return found

    @property
    def variables(self) -> list[str]:
        return [name for name in self.names if name not in self.dimensions]

    def check_count(self, driver: str) -> None:
        unknowns, loops = [name for name in self.variables if name != driver], len(self.equations)
        if len(unknowns) == 2 * loops:
            return
        advice = "Too few: take away a loop, or make a dimension a variable"
        if loops == len(unknowns):
            advice += ". A loop's real and imaginary parts go in one equation, with e^(iθ)"
        if len(unknowns) > 2 * loops:
            advice = "Too many: add a loop, or give a value to each one that is a dimension"
        raise MechanismError(
            f"{loops} {'loop gives' if loops == 1 else 'loops give'} {2 * loops} equations, but "
            f"besides the input {driver} there {'is' if len(unknowns) == 1 else 'are'} "
            f"{len(unknowns)} unknown{'' if len(unknowns) == 1 else 's'}"
            f"{': ' + listing(unknowns) if unknowns else ''}. {advice}.",
            key=("loops",),
        )

    def sides(self, values: Mapping[str, float]) -> list[tuple[list[Product], list[Product]]]:
        """The vectors on each side of each equation, for the file's values of the dimensions."""
        numbers = {name: values[spelled] for name, spelled in self.dimensions.items()}
        return [expand(equation, numbers) for equation in self.equations]
