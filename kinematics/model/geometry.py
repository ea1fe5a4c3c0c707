"""A description's links and sliders in numbers. Names and shapes are checked here, once."""

import cmath
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from kinematics.errors import MechanismError, listing, require
from kinematics.model.joints import Joint, Line, Mesh, PinInSlot, Roll
from kinematics.model.plane import dot, wrapped
from kinematics.model.relations import Relation
from kinematics.reading.description import Description
from kinematics.reading.scope import LENGTH_RANGE, Scope


@dataclass(frozen=True)
class Geometry:
    shapes: dict[str, dict[str, complex]]  # each link's points in its own axes, the frame first
    lines: dict[str, Line]
    sketch: dict[str, complex]
    sketched: dict[str, float]  # the angles and slides that the sketch shows
    gears: Mapping[str, Mesh] = field(default_factory=dict)
    wheels: Mapping[str, Roll] = field(default_factory=dict)
    slots: Mapping[str, PinInSlot] = field(default_factory=dict)  # by their equivalent links

    @property
    def frame(self) -> str:
        return next(iter(self.shapes))

    @cached_property
    def holders(self) -> dict[str, list[str]]:
        """The links that each point is on."""
        found: dict[str, list[str]] = {}
        for link, shape in self.shapes.items():
            for point in shape:
                found.setdefault(point, []).append(link)
        return found

    @cached_property
    def tracks(self) -> dict[str, Line]:
        """The line of each slider, and that of each wheel's centre."""
        return self.lines | {name: roll.path for name, roll in self.wheels.items()}

    @cached_property
    def paths(self) -> dict[str, Line]:
        """The lines that hold a point: a slider's, and that of a wheel's centre, but no rack's."""
        return self.lines | {name: roll.path for name, roll in self.wheels.items() if not roll.held}

    @cached_property
    def joints(self) -> dict[str, Joint]:
        """Pins, sliders, wheels, then gears. A pin through three links is two joints."""
        pins = (
            Joint(point if len(others) == 1 else f"{point}/{link}", (first, link), (point, point))
            for point, (first, *others) in self.holders.items()
            for link in others
        )
        sliders = (
            Joint(name, (line.guide, line.block), (line.start, line.point), slides=True)
            for name, line in self.lines.items()
        )
        wheels = (
            Joint(name, (p.guide, p.block), (p.start, p.point), contact="rack" if held else "wheel")
            for name, (p, _, _, held, _) in self.wheels.items()
        )
        gears = (
            Joint(n, mesh.links, mesh.centres, contact="gear") for n, mesh in self.gears.items()
        )
        return {joint.name: joint for joint in (*pins, *sliders, *wheels, *gears)}

    def turnings(self, *drivers: str | None) -> dict[str, Relation]:
        """Links that slide on each other, or share two pins, turn as one and share a variable."""
        ties: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for first, second, angle in self._ties():
            ties[first].append((second, angle))
            ties[second].append((first, -angle))
        blocks = {line.block for line in self.lines.values()}
        leaders = sorted(
            self.shapes, key=lambda n: (n != self.frame, n not in drivers, n in blocks)
        )
        found: dict[str, Relation] = {}
        for leader in leaders:
            if leader in found:
                continue
            found[leader] = Relation({} if leader == self.frame else {leader: 1.0})
            for link in (group := [leader]):
                for other, angle in ties[link]:
                    turning = Relation(found[link].multiples, found[link].offset + angle)
                    if other not in found:
                        found[other] = turning
                        group.append(other)
                    elif abs(wrapped(found[other].offset - turning.offset)) > 1e-9:
                        raise MechanismError(
                            f"Links {link} and {other} are locked: their joints hold them at two "
                            "different angles to each other. A block's x axis lies along its line.",
                            key=("links", other),
                        )
        return {link: found[link] for link in self.shapes}

    def _ties(self) -> Iterator[tuple[str, str, float]]:
        for line in self.lines.values():
            yield line.guide, line.block, line.angle
        shared = defaultdict(list)
        for point, links in self.holders.items():
            for pair in combinations(links, 2):
                shared[pair].append(point)
        for (first, second), points in shared.items():
            one, other = (self.shapes[link] for link in (first, second))
            if (angle := _rotation({point: other[point] for point in points}, one)) is not None:
                yield first, second, angle


def measure(description: Description, scope: Scope) -> Geometry:
    _check_names(description)
    sketch = {name: scope.place(at, f"sketch.{name}") for name, at in description.sketch.items()}
    shapes = {
        name: {point: scope.place(at, f"links.{name}.{point}") for point, at in link.items()}
        if isinstance(link, Mapping)
        else {point: sketch[point] for point in link}
        for name, link in description.links.items()
    }
    frame = next(iter(shapes))
    slopes = {
        name: scope.number(slider.angle, "angle", f"sliders.{name}.angle")
        for name, slider in description.sliders.items()
    }
    located = sketch | shapes[frame]
    sketched = _sketched_angles(description, shapes, located, slopes)
    for name, link in description.links.items():
        if isinstance(link, tuple) and link and name != frame:
            back = cmath.rect(1, -sketched.get(name, 0.0))
            shapes[name] = {point: (sketch[point] - sketch[link[0]]) * back for point in link}
    lines = {}
    for name, slider in description.sliders.items():
        if isinstance(slider.origin, str):
            start, origin = slider.origin, shapes[slider.guide][slider.origin]
        else:
            start, origin = f"{name} origin", scope.place(slider.origin, f"sliders.{name}.origin")
        line = Line(slider.guide, slider.block, slider.point, start, origin, slopes[name])
        lines[name] = line
        if (slide := sketched_slide(line, shapes, located, sketched)) is not None:
            sketched[name] = slide
    _check_lengths(shapes, lines)
    return Geometry(shapes, lines, sketch, sketched)


def _rotation(shape: Mapping[str, complex], placed: Mapping[str, complex]) -> float | None:
    """The turn that lays a shape best over its placed points, if there are enough to tell."""
    points = [point for point in shape if point in placed]
    if len(points) < 2:
        return None
    fit = sum(
        (shape[one] - shape[other]).conjugate() * (placed[one] - placed[other])
        for one, other in combinations(points[:12], 2)
    )
    return cmath.phase(fit) if fit else None


def _sketched_angles(
    description: Description,
    shapes: dict[str, dict[str, complex]],
    located: dict[str, complex],
    slopes: dict[str, float],
) -> dict[str, float]:
    frame, *moving = shapes
    sliders = description.sliders
    blocks = {slider.block for slider in sliders.values()}
    angles = {frame: 0.0}

    def listed_axis(name: str) -> float:
        first, *others = [*shapes[name].values()] or [0j]
        return cmath.phase(others[0] - first) if others else 0.0

    for name in moving:
        if isinstance(description.links[name], Mapping):
            if (angle := _rotation(shapes[name], located)) is not None:
                angles[name] = angle
        elif name not in blocks:
            angles[name] = listed_axis(name)
    for _ in sliders:
        for name, slider in sliders.items():
            if slider.guide in angles:
                angles.setdefault(slider.block, angles[slider.guide] + slopes[name])
            elif slider.block in angles:
                angles[slider.guide] = angles[slider.block] - slopes[name]
    for name, slider in sliders.items():
        listed = isinstance(description.links[slider.block], tuple)
        if listed and slider.block not in angles and len(shapes[slider.block]) > 1:
            angles[slider.block] = _line_through_sketch(name, description, shapes, located)
    return angles


def _line_through_sketch(
    name: str,
    description: Description,
    shapes: dict[str, dict[str, complex]],
    located: dict[str, complex],
) -> float:
    slider = description.sliders[name]
    origin, guide = slider.origin, shapes[slider.guide]
    if not isinstance(origin, str):
        origin = next((p for p, at in guide.items() if (at.real, at.imag) == origin), "")
    if origin not in located or located[origin] == located[slider.point]:
        raise MechanismError(
            f"The sketch does not show which way slider {name} runs, so link {slider.block} has "
            f"no shape. Sketch two points of link {slider.guide}, or give link {slider.block} as "
            "a table.",
            key=("sliders", name),
        )
    return cmath.phase(located[slider.point] - located[origin])


def sketched_slide(
    line: Line,
    shapes: dict[str, dict[str, complex]],
    located: dict[str, complex],
    angles: dict[str, float],
) -> float | None:
    if line.point not in located or line.guide not in angles:
        return None
    guide, turn = shapes[line.guide], cmath.rect(1, angles[line.guide])
    origins = [located[p] + (line.origin - at) * turn for p, at in guide.items() if p in located]
    if line.guide == next(iter(shapes)):
        origins = [line.origin]
    along = turn * cmath.rect(1, line.angle)
    return float(dot(along, located[line.point] - origins[0])) if origins else None


def _check_names(description: Description) -> None:
    links, sliders, points = description.links, description.sliders, description.points
    if not links:
        raise MechanismError("The file has neither [links] nor loops.", key=("links",))
    for name, count in Counter([*links, *sliders, *points]).items():
        if count > 1:
            raise MechanismError(
                f'The name "{name}" is used twice. Links, points and sliders each need their own.',
                key=("sliders" if name in sliders else "links", name),
            )
    for name, link in links.items():
        if not isinstance(link, tuple):
            continue
        for point, count in Counter(link).items():
            if count > 1:
                raise MechanismError(f"Link {name} lists {point} twice.", key=("links", name))
            if point not in description.sketch:
                raise MechanismError(
                    f"Link {name} takes its shape from the sketch, which has no point {point}.",
                    key=("links", name),
                )
    for point in description.sketch:
        require(point, points, "a point of any link", "sketch", point)
    for name, slider in sliders.items():
        key = ("sliders", name)
        require(slider.guide, links, "a link", *key, "guide")
        require(slider.block, links, "a link", *key, "block")
        require(slider.point, links[slider.block], f"a point of link {slider.block}", *key, "point")
        if isinstance(slider.origin, str):
            guide = slider.guide
            require(slider.origin, links[guide], f"a point of link {guide}", *key, "origin")
        if slider.guide == slider.block:
            raise MechanismError(f"Slider {name} has link {slider.guide} slide on itself.", key=key)


def _check_lengths(shapes: dict[str, dict[str, complex]], lines: dict[str, Line]) -> None:
    # On a guide or a block, two points in one place are only an offset of zero.
    sliding = {link for line in lines.values() for link in (line.guide, line.block)}
    for name, shape in list(shapes.items())[1:]:
        places = list(shape.values())
        if len(places) < 2 or name in sliding:
            continue
        if max(abs(place - places[0]) for place in places) < LENGTH_RANGE[0]:
            raise MechanismError(
                f"Link {name} has zero length: {listing(shape)} are in one place.",
                key=("links", name),
            )
