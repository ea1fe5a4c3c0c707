"""The mechanism's nature in one line."""

import math

from kinematics import Mechanism, analysis
from kinematics.mechanism import model_of

from .display import Display, capitalised, figure, with_unit


def grashof_class(mechanism: Mechanism) -> str | None:
    """Of a four-bar alone. With more loops, the class is only that of the part that drives."""
    return analysis.grashof(mechanism) if len(model_of(mechanism).plan.loops) == 1 else None


def summary(display: Display) -> str:
    """Its class, its worst transmission angle, and the stroke and time ratio of its output."""
    mechanism, facts = display.mechanism, []
    if kind := grashof_class(mechanism):
        facts.append(kind)
    if angles := analysis.transmission_angles(mechanism):
        worst = min(angles, key=lambda each: min(each.least, math.pi - each.greatest))
        facts.append(f"μ {math.degrees(worst.least):.0f}° to {math.degrees(worst.greatest):.0f}°")
    output = analysis.output(mechanism)
    if not kind and (stroke := analysis.stroke(mechanism, output)):
        title = display.title(output).replace("Link", "link", 1)
        word = f"{title} swings" if display.is_angle(output) else "stroke"
        facts.append(f"{word} {extent(display, output, stroke.length, 4)}")
        if stroke.time_ratio and stroke.time_ratio > 1.005:
            facts.append(f"time ratio {figure(stroke.time_ratio, digits=3)}")
    return capitalised(", ".join(facts))


def extent(display: Display, name: str, length: float, digits: int = 5) -> str:
    """A stroke, or a swing, which unlike a direction may be more than a turn."""
    number = figure(display.convert(name, "position", length), digits=digits)
    return with_unit(number, display.unit(name))
