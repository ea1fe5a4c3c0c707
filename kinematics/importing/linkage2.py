"""Reads a `.linkage2` file, from David Rector's Linkage."""

import math
from collections import defaultdict
from string import ascii_uppercase
from xml.etree.ElementTree import Element

from kinematics.errors import MechanismError, listing
from kinematics.importing.drawing import (
    Arc,
    Body,
    Drawing,
    Gears,
    Motor,
    last_place,
    leaders,
    number,
)
from kinematics.importing.linkage2_xml import is_decoration, is_on, parsed, unknown_settings

PER_INCH = 96  # the file's lengths, whichever unit it shows
DECIMALS = 3  # of those that can be trusted: six are saved, but editing leaves errors in the rest


def read(text: str) -> Drawing:
    return _Reader(parsed(text)).drawing


class _Reader:
    def __init__(self, root: Element) -> None:
        in_inches = root.find("program[@units='Inches']") is not None
        self.scale = (1 if in_inches else 25.4) / PER_INCH
        unit = "in" if in_inches else "mm"
        connectors, links = (
            [each for each in root.findall(tag) if not is_decoration(each)]
            for tag in ("connector", "Link")
        )
        rounding = last_place(map(_place, connectors), DECIMALS) * self.scale
        self.drawing = drawing = Drawing("Linkage", unit, rounding, Body([]))
        unknown = unknown_settings(connectors + links)
        self.decoration = {e.get("id") for e in root.findall("connector") if is_decoration(e)}
        self.points: dict[str | None, str] = {}
        for connector in sorted(connectors, key=lambda each: not each.get("name", "").strip()):
            self._add_point(connector)
        self.connectors = {self.points[each.get("id")]: each for each in connectors}
        drawing.fix(point for point, each in self.connectors.items() if is_on(each, "anchor"))
        # Ids can repeat, so a link is known by its element. With one connector it is a placeholder.
        ends = {link: self._points_of(link, "connector") for link in links}
        self.links = {k: on for k, on in ends.items() if len(on) > (not is_on(k, "gear"))}
        self.bodies: dict[Element, Body] = {}
        self.motors: list[tuple[Motor, Element]] = []
        self._add_bodies()
        self._add_sliders()
        for ratio in root.findall("ratios/ratio"):
            self._add_gears(ratio)
        self._add_motors()
        drawing.merge_parallel_slides()
        drawing.leave_out(unknown, "the setting", "from a later version of Linkage")
        if self.decoration or any(map(is_decoration, root)):
            drawing.notes.append("Left out the drawing layer: its lines, notes and measurements.")

    def _add_point(self, connector: Element) -> None:
        id = connector.get("id", "")
        if id in self.points:
            raise MechanismError(f'Two connectors of this Linkage file have the id "{id:.20}".')
        lap, letter = divmod(int(number(id, "A connector's id")), len(ascii_uppercase))
        name = connector.get("name", "").strip() or f"{ascii_uppercase[letter]}{lap or ''}"
        self.points[id] = self.drawing.point(name, _place(connector) * self.scale)

    def _points_of(self, element: Element, tag: str) -> list[str]:
        ids = [id for each in element.findall(tag) if (id := each.get("id")) not in self.decoration]
        if missing := [id for id in ids if id not in self.points]:
            raise MechanismError(f"This Linkage file lacks its connector {missing[0]!s:.20}.")
        return [self.points[id] for id in dict.fromkeys(ids)]

    def _add_bodies(self) -> None:
        """What is fastened together is one body, and so are a motor's link and gears."""
        drawing, frame = self.drawing, Element("frame")
        rigid = {link: on for link, on in self.links.items() if not is_on(link, "actuator")}
        by_id, at = {link.get("id"): link for link in reversed(rigid)}, defaultdict(list)
        joined = []
        for link, points in rigid.items():
            is_held = self.points.get(link.get("fastenconnector")) in drawing.frame.points
            if is_held and is_on(link, "gear"):
                joined.append([frame, link])
                continue
            joined.append([link, by_id.get(_fastened_to(link), link)])
            for point in points:
                at[point].append(link)
        for point, links in at.items():
            if is_on(self.connectors[point], "input"):
                gears = [link for link in links if is_on(link, "gear")]
                joined.append(gears + [link for link in links if link not in gears][:1])
        leader = leaders([frame, *sorted(rigid, key=lambda link: is_on(link, "gear"))], joined)
        held: dict[Element, list[str]] = defaultdict(list)
        for link in leader:
            held[leader[link]] += rigid.get(link, [])
        for point, connector in self.connectors.items():
            if (carrier := by_id.get(_fastened_to(connector))) is not None:
                held[leader[carrier]].append(point)
        drawing.fix(held.pop(frame))
        heads = {frame: drawing.frame}
        for link, points in self.links.items():
            if link in held:
                heads[link] = drawing.body(held[link], link.get("name", "").strip())
            elif link not in rigid:
                heads[link] = self._actuator(link, points)
        self.bodies = {link: heads[leader.get(link, link)] for link in self.links}

    def _actuator(self, link: Element, points: list[str]) -> Body:
        """A barrel, which is returned, and a rod."""
        drawing, name = self.drawing, link.get("name", "").strip()
        if len(points) != 2:
            raise MechanismError(f"The actuator at {listing(points[:8])} needs two connectors.")
        barrel, rod = (
            drawing.body(points[:1], name),
            drawing.body(points[1:], name and f"{name} rod"),
        )
        start, end = (drawing.places[point] for point in points)
        throw = _setting(link, "throw")
        speed = _outwards(link, throw) * throw * self.scale * _setting(link, "cpm") / 30
        slide = drawing.slide(barrel, rod, points[1], end - start)
        self.motors.append((Motor(slide, points[1], speed), link))
        drawing.notes.append(
            f"Left out the stroke of the actuator {'–'.join(points)}, {throw * self.scale:.4g} "
            f"{drawing.unit}: it goes as far as the linkage lets it."
        )
        return barrel

    def _add_sliders(self) -> None:
        slots: dict[tuple[str, str, float], list[str]] = defaultdict(list)
        for point, connector in self.connectors.items():
            if is_on(connector, "slider"):
                if len(limits := self._points_of(connector, "slidelimit")) != 2:
                    raise MechanismError(f"Slider {point} needs two connectors to slide between.")
                radius = _setting(connector, "slideradius") * self.scale
                start, end = sorted(limits, key=[*self.connectors].index)
                slots[start, end, radius if start == limits[0] else -radius].append(point)
        for (start, end, radius), pins in slots.items():
            guide = self._guide(start, end, pins[0])
            ends = self.drawing.places[start], self.drawing.places[end]
            pins = [pin for pin in pins if pin not in guide.points]
            if radius and ends[0] != ends[1]:
                self._add_arcs(guide, pins, _centre(*ends, radius))
            else:
                for pin in pins:
                    self.drawing.slide(guide, None, pin, ends[1] - ends[0])

    def _guide(self, start: str, end: str, slider: str) -> Body:
        bodies = (body for body in self.drawing.holders(start) if end in body.points)
        rams = (self.bodies[link] for link, on in self.links.items() if {*on} == {start, end})
        if guide := next(bodies, None) or next(rams, None):
            return guide
        raise MechanismError(f"Slider {slider} runs from {start} to {end}, but no link holds both.")

    def _add_arcs(self, guide: Body, pins: list[str], at: complex) -> None:
        drawing = self.drawing
        there = (p for p in guide.points if abs(drawing.places[p] - at) < drawing.rounding)
        if (centre := next(there, None)) is None:
            guide.points.append(centre := drawing.point("O", at))
        drawing.arcs += [Arc(drawing.body([centre, pin]), guide, pin) for pin in pins]

    def _add_gears(self, ratio: Element) -> None:
        if (kind := ratio.get("type", "gears")) not in ("gears", "chain"):
            raise MechanismError(f'A ratio of the type "{kind:.40}" cannot be represented here.')
        gears = {link.get("id"): link for link in self.links if is_on(link, "gear")}
        links = [gears[id] for each in ratio if (id := each.get("id")) in gears]
        sizes = [_setting(each, "size") for each in ratio]
        if not len(links) == len(sizes) == 2 or min(sizes) <= 0:
            raise MechanismError("A ratio in this Linkage file needs two gears, each with a size.")
        centres = [self.links[link][0] for link in links]
        distance = abs(self.drawing.places[centres[0]] - self.drawing.places[centres[1]])
        scale = distance / sum(sizes)
        if kind == "chain":
            fits = is_on(ratio, "sizeassize") and abs(sizes[0] - sizes[1]) * self.scale < distance
            scale = self.scale if fits else scale / 2
        bodies, radii = [self.bodies[link] for link in links], [scale * size for size in sizes]
        self.drawing.gears.append(
            Gears(bodies, centres, radii, "belt" if kind == "chain" else "external")
        )

    def _add_motors(self) -> None:
        """Positive rpm is clockwise. What only a hand moves stands still, if anything runs."""
        drawing, motors = self.drawing, []
        for point, connector in self.connectors.items():
            if not is_on(connector, "input"):
                continue
            swing = _setting(connector, "limitangle")
            speed = -_outwards(connector, swing) * _setting(connector, "rpm")
            on_it = (self.bodies[link] for link, on in self.links.items() if point in on)
            turned = [b for b in on_it if b is not drawing.frame and point in b.points]
            turned = turned if point in drawing.frame.points else []
            motors += [
                (Motor(b, point, speed), connector)
                for b in dict.fromkeys(turned or [drawing.frame])
            ]
            if swing > 0:
                reason = "it turns as far as the linkage lets it"
                drawing.leave_out([f"the {swing:g}° swing of the motor at {point}"], "", reason)
        motors += self.motors
        all_by_hand = all(is_on(element, "alwaysmanual") for _, element in motors)
        for motor, element in motors:
            if is_on(element, "alwaysmanual") and not all_by_hand:
                motor = motor._replace(speed=0)
                drawing.notes.append(
                    f"The input at {motor.at} is moved by hand, so its speed is 0."
                )
            drawing.motors.append(motor)


def _place(connector: Element) -> complex:
    whose = f"of connector {connector.get('id')}"
    return complex(*(number(connector.get(axis, ""), f"The {axis} {whose}") for axis in "xy"))


def _fastened_to(element: Element) -> str:
    return element.get("fastenlink", element.get("fasten", "nothing"))


def _setting(element: Element, name: str) -> float:
    return number(element.get(name) or "0", f"The {name} of {element.tag} {element.get('id')}")


def _outwards(element: Element, span: float) -> int:
    """−1 for an input that goes to and fro over this span, and is drawn on its way back."""
    return -1 if span > 0 and _setting(element, "startoffset") % (2 * span) > span else 1


def _centre(start: complex, end: complex, radius: float) -> complex:
    """Of the arc through both ends: to the left if the radius is positive."""
    half = (end - start) / 2
    height = math.sqrt(max(radius**2 - abs(half) ** 2, 0))
    return start + half + 1j * half / abs(half) * math.copysign(height, radius)
