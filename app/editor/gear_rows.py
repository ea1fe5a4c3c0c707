"""The form of a selected gear pair, belt or wheel."""

import html
from collections.abc import Iterator

from kinematics.drafting import gears, naming, removing, resizing, wheels
from kinematics.drafting.meshing import gears_of, phase_of
from kinematics.reading.symbols import named
from kinematics.reading.values import Kind

from ..shell.forms import Choice, Group, Text, Tick, read_number, row
from .boxes import Boxes

KINDS = {
    "external": "External",
    "internal": "Internal",
    "belt": "Open belt",
    "crossed-belt": "Crossed belt",
}
NEW_LINK = {"": "A new link"}


class GearRows(Boxes):
    def pair(self, name: str) -> Iterator[Group]:
        pair = self.draft.gears[name]

        def measure_by(measure: str) -> None:
            self.change(gears.measure_by, name, measure == "teeth")

        yield from (self._size(name, side) for side in (0, 1))
        yield from self._phase(name, pair.links[::-1])
        yield row(self.choice("Kind", pair.kind, KINDS, gears.set_kind, name))
        measures = {"teeth": "Teeth", "radii": "Radii"}
        yield row(Choice("Sizes as", "teeth" if pair.teeth else "radii", measure_by, measures))
        for side in (0, 1):
            yield from self._mounting(name, side)
        yield self.name("Name", name)
        yield row(self.button("Delete", removing.remove, name))

    def wheel(self, name: str) -> Iterator[Group]:
        draft, wheel = self.draft, self.draft.wheels[name]
        yield self.number(
            "Radius", "Radius", abs(draft.radius(name)), "length", wheels.set_radius, name
        )
        if not draft.is_block(wheel.on):  # or it is a rack, whose line is its slider's
            yield from self.line(name)
        yield self.pose("Rolled", name)
        yield from self._phase(name, (wheel.link,))
        links = [k for k in draft.holders(wheel.centre) if k not in (wheel.on, draft.frame)]
        labels = self.link_labels(links) | NEW_LINK
        yield row(self.choice("Wheel is on", wheel.link, labels, wheels.put_on, name))
        yield self.name("Name", name)
        yield row(self.button("Delete", removing.remove, name))

    def _size(self, name: str, side: int) -> Group:
        gear = gears_of(self.draft.gears[name])[side]
        word = "Teeth" if gear.has_teeth else "Radius"
        kind: Kind | None = None if gear.has_teeth else "length"

        def apply(text: str) -> None:
            self.change(gears.set_size, name, side, read_number(text, kind, self.unit))

        on = "frame" if gear.link == self.draft.frame else f"link {gear.link}"
        label = f"{word}, {html.escape(on)}"
        return self.box(f"{word} on link {gear.link}", label, gear.number(self.draft), kind, apply)

    def _phase(self, name: str, links: tuple[str, ...]) -> Iterator[Group]:
        """A book gives either the phase, or the angle of a link at this instant."""
        draft = self.draft
        if relation := self._relation(name):
            yield Group([Text(f"<small>{relation} + phase</small>")], style="line")
        yield self.number("Phase", "Phase", phase_of(draft, name), "angle", gears.type_phase, name)
        driven = {draft.frame, *(each.driver for each in draft.inputs)}
        if link := next((link for link in links if link not in driven), None):
            label = f"or {naming.symbol_of(draft, link).html} now"
            angle = draft.pose[link]
            yield self.number("Angle now", label, angle, "angle", resizing.slip, name, link)

    def _relation(self, name: str) -> str:
        """Books differ on what a phase is, so the form says."""
        draft, geometry = self.draft, self.draft.geometry()

        def angle(link: str, less: str) -> str:
            links = (each for each in (link, less) if each != draft.frame)
            symbols = [naming.symbol_of(draft, each).html for each in links]
            return "−" * (link == draft.frame) + " − ".join(symbols)

        if mesh := geometry.gears.get(name):
            driving, driven = (angle(link, mesh.carrier) for link in mesh.links)
            driving = driving if mesh.carrier == draft.frame else f"({driving})"
            return f"{driven} = {mesh.ratio:.4g} {driving}".replace("= -", "= −")
        if roll := geometry.wheels.get(name):
            slope, sign = " − slope" * bool(roll.path.angle), "−" * (roll.radius > 0)
            turn = angle(roll.path.block, roll.path.guide)
            return f"{turn}{slope} = {sign}{named(name).html} / radius"
        return ""

    def _mounting(self, name: str, side: int) -> Iterator[Group]:
        draft, gear = self.draft, gears_of(self.draft.gears[name])[side]
        labels = self.link_labels(gears.links_for(draft, name, side)) | NEW_LINK
        choice = self.choice(f"Gear at {gear.centre}", gear.link, labels, gears.put_on, name, side)
        yield row(choice, caption=f"At {named(gear.centre).html}, it is on")
        if twin := gears.twin(draft, name, side):

            def share(is_shared: bool) -> None:
                self.change(gears.set_shared, name, side, is_shared)

            words = f"The same gear at {named(gear.centre).text} as in {named(twin[0]).text}"
            yield row(Tick(words, twin[1] == gear, share))
