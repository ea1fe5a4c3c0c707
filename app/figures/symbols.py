"""The parts of a linkage as fixed SVG, in pixels, each about its own origin."""

from collections.abc import Callable, Iterable, Sequence

from ..shell.palette import GREY, INK, PAPER, blend
from .annotations import CHAIN
from .bodies import Body
from .canvas import polyline
from .scene import attributes, filled

# Half the length and half the width of a block, and of the smaller one that runs in a slot.
BLOCK = 15 + 9j
DIE = 11 + 6j
_BAR, _RIM, _SLOT = 4.6, 3.0, 11.0  # half widths
_EDGE = 1.3
GLOW = "#ffd84d"

Segment = tuple[complex, complex]


def lines(segments: Iterable[Segment], colour: str, width: float, **style: object) -> str:
    if not (ends := [end for segment in segments for end in segment]):
        return ""
    outline = filled("M#L#" * (len(ends) // 2), ends)
    return f"<path{attributes(d=outline, stroke=colour, stroke_width=width, **style)}/>"


def ground(half: float, depth: float) -> str:
    """A level line at `depth`, hatched below."""
    level, count = 1j * depth, round(half / 3)
    tops = [level + half * (2 * (k + 1) / count - 1) for k in range(count)]
    hatching = lines([(top, top - 5.5 + 6.5j) for top in tops], INK, 0.8)
    return hatching + lines([(level - half, level + half)], INK, 1.5)


_BRACKET = attributes(d="M0-3L10 17H-10Z", fill=blend(GREY, PAPER, 0.75), stroke=INK)
PIVOT = f"<path{_BRACKET}/>{ground(15, 17)}"


def way(half: float) -> str:
    """The ground that a block slides on, and the centre line that its point follows."""
    centre_line = lines([(-half, half)], GREY, 0.8, stroke_dasharray=CHAIN)
    return centre_line + ground(half, BLOCK.imag + 1.2)


def pin(is_joint: bool) -> str:
    if is_joint:
        return f"<circle{attributes(r=3.7, fill=PAPER, stroke=INK, stroke_width=1.5)}/>"
    return f"<circle{attributes(r=2.8, fill=INK)}/>"


def block(half: complex, colour: str, lit: bool) -> str:
    box = attributes(x=-half.real, y=-half.imag, width=2 * half.real, height=2 * half.imag, rx=1.5)
    return painted([f"rect{box}"], colour, 0.55, lit)


def painted(shapes: Sequence[str], colour: str, paleness: float, lit: bool) -> str:
    """Each shape is a tag with its attributes."""
    coats = [attributes(stroke=GLOW, stroke_width=10)] * lit
    coats.append(attributes(fill=blend(colour, PAPER, paleness), stroke=colour, stroke_width=_EDGE))
    return "".join(f"<{shape}{coat}/>" for coat in coats for shape in shapes)


class Solid:
    """A moving link. Its bars are stroked twice, wide and dark and then narrow and pale."""

    def __init__(self, body: Body, pixels: Callable[[complex], complex]) -> None:
        corners = [pixels(corner) for corner in body.outline]
        self.plate = corners if len(corners) > 2 else []
        self.slots: list[Segment] = []
        edges = list(zip(corners, corners[1:] + self.plate[:1], strict=False))
        self.strokes = [(*edge, _RIM if self.plate else _BAR) for edge in edges]
        self.strokes += [(pixels(start), pixels(end), _BAR) for start, end in body.arms]
        for guide in body.guides:
            spare = guide.along.conjugate() * (DIE.real if guide.is_slot else BLOCK.real + 5)
            ends = (pixels(guide.start) - spare, pixels(guide.end) + spare)
            self.strokes.append((*ends, _SLOT if guide.is_slot else _BAR))
            self.slots += [ends] * guide.is_slot

    def svg(self, colour: str, lit: bool) -> str:
        shade = ""
        if self.plate:
            outline = filled(polyline(len(self.plate), closed=True), self.plate)
            shade = f"<path{attributes(d=outline, fill=colour, fill_opacity=0.17)}/>"
        return (
            self._coat(GLOW, 4.5) * lit
            + shade
            + self._coat(colour, 0)
            + self._coat(blend(colour, PAPER, 0.62), -_EDGE)
            + lines(self.slots, colour, 2 * (DIE.imag + _EDGE + 0.5))
            + lines(self.slots, PAPER, 2 * (DIE.imag + 0.5))
        )

    def _coat(self, colour: str, extra: float) -> str:
        return "".join(
            lines(
                [s[:2] for s in self.strokes if s[2] == half], colour, round(2 * (half + extra), 1)
            )
            for half in (_RIM, _BAR, _SLOT)
        )
