"""Quick-return mechanisms from a time ratio and a stroke or a swing."""

import cmath
import math
from dataclasses import replace

import numpy as np

from kinematics import analysis
from kinematics.design import arguments
from kinematics.design.defects import Design
from kinematics.design.freudenstein import four_bar
from kinematics.errors import MechanismError, require
from kinematics.library import example
from kinematics.mechanism import Mechanism, description_of
from kinematics.model.plane import Complex, Real, cross
from kinematics.reading.description import Cartesian, Input

OUTPUTS = {"slider-crank": "s14", "crank-shaper": "s16", "crank-rocker": "4"}
START = 60  # degrees
CANDIDATES = 4000
LEAST_TRANSMISSION = math.radians(0.05)  # below this, two closures cannot be told apart
POOR_TRANSMISSION = math.radians(20)


def from_time_ratio(
    kind: str, time_ratio: float, stroke: float, *, rocker: float = 100, unit: str = "mm"
) -> Design:
    """A "slider-crank", "crank-shaper" or "crank-rocker" whose slow stroke takes `time_ratio`
    times as long as its quick one. A crank-rocker's `stroke` is its swing, in radians.

    The inputs are the dead centres. The errors are those of the stroke and of the time ratio,
    each as a fraction of what was asked for.
    """
    require(str(kind), OUTPUTS, "a kind of quick return", "kind")
    time_ratio = arguments.positive("time ratio", time_ratio)
    stroke = arguments.positive("swing" if kind == "crank-rocker" else "stroke", stroke)
    rocker, unit = arguments.positive("rocker's length", rocker), arguments.length_unit(unit)
    if time_ratio < 1:
        raise MechanismError(
            "The time ratio is the slow stroke's time over the quick one's, so it is at least 1. "
            f"Did you mean {1 / time_ratio:.4g}?"
        )
    # The crank turns this much more than half a turn in the slow stroke.
    imbalance = math.pi * (time_ratio - 1) / (time_ratio + 1)
    if kind == "crank-rocker":
        mechanism = _crank_rocker(imbalance, stroke, rocker, unit)
    else:
        mechanism = (_slider_crank if kind == "slider-crank" else _shaper)(imbalance, stroke, unit)
    found = analysis.stroke(mechanism, OUTPUTS[kind])
    if found is None or found.time_ratio is None:
        raise MechanismError(f"No {kind} that turns fully has so high a time ratio. Lower it.")
    errors = np.array([found.length / stroke, found.time_ratio / time_ratio]) - 1
    defects = ["It misses the stroke or the time ratio."] if abs(errors).max() > 1e-6 else []
    angles = analysis.transmission_angles(mechanism)
    if (worst := min(min(a.least, math.pi - a.greatest) for a in angles)) < POOR_TRANSMISSION:
        defects.append(
            f"The transmission angle falls to {math.degrees(worst):.3g}°, so it may jam under load."
        )
    return Design(mechanism, np.array(found.dead_centres), errors, tuple(defects))


def _pivots(imbalance: float, chord: float, reach: float) -> tuple[Complex, Real, Real]:
    """Crank pivots that see the output's two ends, at ±chord/2, `imbalance` apart.

    Their distances from those ends are the coupler less and plus the crank, which are returned too.
    """
    furthest = min(reach, chord / (2 * math.sin(imbalance / 2) + 1e-12))
    near = np.linspace(0, furthest, CANDIDATES + 1)[1:]
    along = np.sqrt(np.maximum(chord**2 - (near * math.sin(imbalance)) ** 2, 0))
    far = near * math.cos(imbalance) + along
    pivots = -chord / 2 - near * chord / (far * cmath.rect(1, -imbalance) - near)
    return pivots.astype(complex), (far - near) / 2, (far + near) / 2


def _slider_crank(imbalance: float, stroke: float, unit: str) -> Mechanism:
    pivots, cranks, rods = _pivots(imbalance, stroke, 2 * stroke)
    cosines = np.where(pivots.real < -stroke / 2, (cranks + abs(pivots.imag)) / rods, 1)
    best = _best(cosines, "A slider-crank's time ratio must be below 3. Try a crank-shaper.")
    offset, crank, rod = abs(pivots[best].imag), cranks[best], rods[best]
    dimensions = {"a1": offset, "a2": crank, "a3": rod}
    return _resized("slider-crank", dimensions, {"B": complex(rod, offset)}, unit)


def _crank_rocker(imbalance: float, swing: float, rocker: float, unit: str) -> Mechanism:
    if swing >= math.pi:
        raise MechanismError(f"A rocker swings less than 180°, not {math.degrees(swing):.4g}°.")
    chord = 2 * rocker * math.sin(swing / 2)
    pivots, cranks, couplers = _pivots(imbalance, chord, 2 * max(chord, rocker))
    # The rocker's pivot lies on either side of the chord.
    frames = np.array([[1j], [-1j]]) * rocker * math.cos(swing / 2) - pivots
    diagonals = abs(frames) + np.array([[[1]], [[-1]]]) * cranks
    cosines = abs(couplers**2 + rocker**2 - diagonals**2).max(axis=0) / (2 * couplers * rocker)
    one_closure = cross(frames, chord / 2 - pivots) * cross(frames, -chord / 2 - pivots) > 0
    cosines = np.where(one_closure & (abs(frames) > cranks), cosines, 1).ravel()
    refusal = "No crank-rocker has this time ratio with this swing. Lower the ratio."
    side, best = divmod(_best(cosines, refusal), CANDIDATES)
    frame = float(abs(frames[side, best]))
    lengths = (frame, float(cranks[best]), float(couplers[best]), rocker)
    pin = complex(frame, rocker)
    return four_bar(lengths, math.radians(START), pin, unit, "Quick-return crank-rocker")


def _best(cosines: Real, refusal: str) -> int:
    """The candidate whose least transmission angle, given by its cosine, is the greatest."""
    if cosines.min() > math.cos(LEAST_TRANSMISSION):
        raise MechanismError(refusal)
    return int(cosines.argmin())


def _shaper(imbalance: float, stroke: float, unit: str) -> Mechanism:
    """The lever swings through the imbalance angle, and the ram runs level with mid-arc."""
    if imbalance < 1e-4:
        raise MechanismError("A crank-shaper's time ratio must be above 1. Try a slider-crank.")
    sine, cosine = math.sin(imbalance / 2), math.cos(imbalance / 2)
    lever = stroke / (2 * sine)
    frame = 0.8 * lever / (1 + sine)  # the block stays well short of the lever's end
    height = lever * (1 + cosine) / 2
    # A shorter link would turn the ram back before the lever does.
    link = max(0.3 * lever, 2 * (lever - height) / cosine)
    dimensions = {"a1": frame, "a2": frame * sine, "a4": lever, "a5": link, "b1": height}
    sketch = {"B": 1j * lever, "C": complex(-link, height)}
    return _resized("crank-shaper", dimensions, sketch, unit)


def _resized(
    name: str, dimensions: dict[str, float], sketch: dict[str, complex], unit: str
) -> Mechanism:
    """A mechanism of the library, with a sketch that is rough but picks the closure."""
    description = replace(
        description_of(example(name)),
        name=f"Quick-return {name}",
        unit=unit,
        dimensions={name: float(size) for name, size in dimensions.items()},
        input=Input("2", START),
        sketch={point: Cartesian(at.real, at.imag) for point, at in sketch.items()},
        source="",
    )
    return Mechanism(description)
