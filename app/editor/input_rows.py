"""The form of each input of a drawing: what drives, and where it stands."""

from collections.abc import Iterator

from kinematics.drafting import driving, naming, resizing
from kinematics.reading.symbols import named

from ..shell.forms import Button, Choice, Group, row
from .boxes import Boxes
from .sections import Driving, numbered


class InputRows(Boxes):
    def inputs(self, is_loose: bool) -> list[Driving]:
        """One more is offered while the drawing `is_loose`."""
        draft = self.draft
        if not draft.inputs:
            return [Driving(None, [self._driver(0, "")] if len(draft.links) > 1 else [])]
        return [
            Driving(draft.kind(drive.driver), [*self._rows(index)], self._buttons(index, is_loose))
            for index, drive in enumerate(draft.drives)
        ]

    def _driver(self, index: int, driver: str) -> Group:
        draft = self.draft
        drivers = {} if driver else {"": "None yet"}
        upright = self._never_turning() - {driver}
        drivers |= self.link_labels([link for link in draft.links if link not in upright])
        drivers |= {name: f"Slider {named(name).text}" for name in draft.sliders}
        drivers |= {name: f"Wheel {named(name).text}" for name in draft.wheels}

        def choose(name: str) -> None:
            self.change(driving.choose_driver, name, index)

        return row(Choice(numbered("Driver", index), driver, choose, drivers), caption="Driver")

    def _never_turning(self) -> set[str]:
        """The frame, and the links that sliders keep parallel to it."""
        pairs = [{slider.guide, slider.block} for slider in self.draft.sliders.values()]
        links = {self.draft.frame}
        while joined := [pair for pair in pairs if len(pair & links) == 1]:
            links.update(*joined)
        return links

    def _rows(self, index: int) -> Iterator[Group]:
        draft, drive = self.draft, self.draft.drives[index]
        kind, points = draft.kind(drive.driver), draft.links.get(drive.driver, ())
        yield self._driver(index, drive.driver)
        pinned = [link for point in points for link in draft.holders(point)]
        bases = dict.fromkeys([draft.frame, *pinned, drive.relative_to or draft.frame])
        # A lone crank's angle is the frame's to measure, and its form stays short.
        is_crank = draft.frame in pinned and len(draft.inputs) == 1 and not drive.relative_to
        if kind == "angle" and not is_crank and len(bases) > 2:
            labels = self.link_labels([link for link in bases if link != drive.driver])
            name, base = numbered("Relative to", index), drive.relative_to or draft.frame
            choice = self.choice(name, base, labels, driving.set_reference, index)
            yield row(choice, caption="Relative to")
        label = f"Position {naming.symbol_of(draft, drive.driver, drive.relative_to).html}"
        name, position = numbered("Position", index), draft.position(drive)
        yield self.number(name, label, position, kind, resizing.set_position, drive)

    def _buttons(self, index: int, is_loose: bool) -> list[Button]:
        draft, buttons = self.draft, []
        if len(draft.inputs) > 1:
            buttons.append(self.button(f"Remove input {index + 1}", driving.remove_input, index))
        if is_loose and index == len(draft.inputs) - 1 and (loose := driving.undriven(draft)):
            buttons.append(self.button("Add an input", driving.add_input, loose[0]))
        return buttons
