"""The mechanism's nature in one line."""

import math

from kinematics import analysis

from .display import Display, figure, with_unit


def summary(display: Display) -> str:
    """Its class, its worst transmission angle, and the stroke and time ratio of its output."""
    mechanism, facts = display.mechanism, []
    # With more loops, the class is that of the driving four-bar alone.
    if kind := analysis.grashof(mechanism) if len(display.plan.loops) == 1 else None:
        facts.append(kind)
    if angles := analysis.transmission_angles(mechanism):
        worst = min(angles, key=lambda each: min(each.least, math.pi - each.greatest))
        facts.append(f"μ {math.degrees(worst.least):.0f}° to {math.degrees(worst.greatest):.0f}°")
    output = analysis.output(mechanism)
    if not kind and (stroke := analysis.stroke(mechanism, output)):
        word = f"{_lowered(display.title(output))} swings" if display.is_angle(output) else "stroke"
        facts.append(f"{word} {extent(display, output, stroke.length, 4)}")
        if stroke.time_ratio and stroke.time_ratio > 1.005:
            facts.append(f"time ratio {figure(stroke.time_ratio, digits=3)}")
    line = ", ".join(facts)
    return line[:1].upper() + line[1:] if line[:1].isascii() else line


def _lowered(title: str) -> str:
    return title.replace("Link", "link", 1)


def extent(display: Display, name: str, length: float, digits: int = 5) -> str:
    """A stroke, or a swing, which unlike a direction may be more than a turn."""
    number = figure(display.convert(name, "position", length), digits=digits)
    return with_unit(number, display.unit(name))
