"""A four-bar from pairs of input and output angles, by Freudenstein's equation."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.design import arguments
from kinematics.design.defects import Design, Targets, within_reach
from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism
from kinematics.model.plane import Real, phasor
from kinematics.reading.description import Cartesian, Description, Input

MET = 1e-6  # radians: at a limit of the travel, an angle is only known to half of the digits
LONGEST = 1e6  # in frames
UNWIELDY = 20  # the longest link over the shortest


class Freudenstein(NamedTuple):
    """K₁ cos θ₁₄ − K₂ cos θ₁₂ + K₃ = cos(θ₁₄ − θ₁₂) for each pair: matrix · ratios = sides."""

    matrix: Real
    sides: Real
    ratios: Real

    def lengths(self, frame: float) -> tuple[float, float, float, float]:
        """a₁ to a₄. A negative one points half a turn away from its link's angle."""
        k1, k2, k3 = self.ratios.tolist()
        a2, a4 = frame / k1, frame / k2
        return frame, a2, math.sqrt(max(frame**2 + a2**2 + a4**2 - 2 * a2 * a4 * k3, 0)), a4


def freudenstein(inputs: Real, outputs: Real) -> Freudenstein:
    matrix = np.stack([np.cos(outputs), -np.cos(inputs), np.ones(len(inputs))], axis=1)
    sides = np.cos(outputs - inputs)
    ratios, _, rank, _ = np.linalg.lstsq(matrix, sides, rcond=1e-11)
    if rank < 3:
        raise MechanismError(
            "These pairs do not fix one four-bar, because their equations are not independent. "
            "That happens if a pair repeats or mirrors another, or if the output only copies the "
            "input or stands still. Change a pair."
        )
    for link, ratio in zip("24", ratios, strict=False):
        if abs(ratio) < 1 / LONGEST:
            raise MechanismError(
                f"No four-bar has these pairs: link {link} would be infinitely long. Change a pair."
            )
    return Freudenstein(matrix, sides, ratios)


def from_angles(
    inputs: ArrayLike, outputs: ArrayLike, frame: float = 100, *, unit: str = "mm"
) -> Design:
    """The four-bar whose link "4" stands at `outputs` when its link "2" stands at `inputs`.

    Three pairs are met exactly. For more, Freudenstein's equation holds by least squares.

    >>> design = from_angles(np.radians([40, 80, 120]), np.radians([70, 95, 122]))
    >>> design.error < 1e-9, design.defects
    (True, ())
    """
    given, wanted = arguments.numbers("inputs", inputs), arguments.numbers("outputs", outputs)
    arguments.same_length(given, wanted, "outputs")
    if len(given) < 3:
        raise MechanismError(f"A four-bar needs three pairs of angles or more, not {len(given)}.")
    lengths = freudenstein(given, wanted).lengths(arguments.positive("frame length", frame))
    pairs = _best_closure(lengths, given, wanted, arguments.length_unit(unit))
    defects = [
        *pairs.past_a_limit(),
        *pairs.on_other_closures(MET),
        *pairs.out_of_order(inputs_are_given=True),
    ]
    if (spread := max(map(abs, lengths)) / min(map(abs, lengths))) > UNWIELDY:
        defects.append(f"The longest link is {spread:.0f} times the shortest: hard to build.")
    return Design(pairs.mechanism, given, pairs.errors(), tuple(defects))


def _best_closure(
    lengths: tuple[float, float, float, float], inputs: Real, outputs: Real, unit: str
) -> Targets:
    """The equation holds in every closure. So assemble at a pair, then at those that it misses."""
    options: list[tuple[float, Targets]] = []
    misses = np.zeros(len(inputs))
    for _ in range(4):  # two ways to close, in each of at most two stretches of travel
        row = int(misses.argmax())
        pin = lengths[0] + lengths[3] * complex(phasor(outputs[row]))
        mechanism = within_reach(four_bar(lengths, float(inputs[row]), pin, unit), inputs)
        pairs = Targets(mechanism, "4", inputs, outputs, "Pair")
        errors = np.nan_to_num(abs(pairs.errors()), nan=math.pi)
        # The root favours the closure that meets the most pairs over one that misses less widely.
        options.append((round(np.sqrt(errors + MET).mean(), 3), pairs))
        misses = np.minimum(misses, errors) if len(options) > 1 else errors
        misses[row] = 0
        if misses.max() < MET:
            break
    return min(options, key=lambda option: option[0])[1]


def four_bar(
    lengths: tuple[float, float, float, float],
    position: float,
    pin: complex,
    unit: str,
    name: str = "Function generator",
) -> Mechanism:
    """With B near `pin` at the input `position`. A negative length puts its pin behind the pivot,
    so that every dimension is positive and every link keeps the angle that was asked for."""
    dimensions = dict(zip(("a1", "a2", "a3", "a4"), lengths, strict=True))
    a1, a2, a3, a4 = (Cartesian(f"-{a}" if size < 0 else a, 0) for a, size in dimensions.items())
    origin = Cartesian(0, 0)
    links = {
        "1": {"A0": origin, "B0": a1},
        "2": {"A0": origin, "A": a2},
        "3": {"A": origin, "B": a3},
        "4": {"B0": origin, "B": a4},
    }
    description = Description(
        name,
        unit,
        {name: abs(size) for name, size in dimensions.items()},
        links,
        input=Input("2", round(math.degrees(position), 9)),
        sketch={"B": Cartesian(*(float(f"{part:.6g}") for part in (pin.real, pin.imag)))},
    )
    return Mechanism(description)
