"""Makes a linkage match the figure in a book: its letters, its coupler points and its angles."""

import html
from collections.abc import Callable
from functools import partial

from kinematics import MechanismError
from kinematics.drafting import axes, building, lettering, naming, removing
from kinematics.drafting.amending import amended
from kinematics.drafting.draft import Draft
from kinematics.drafting.opening import open_draft
from kinematics.reading.renaming import parts_named_in, renamed
from kinematics.reading.sections import SECTIONS
from kinematics.reading.symbols import named

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.forms import Box, Button, Choice, Control, Group, Item, Text, row, unlabelled
from ..shell.store import Store
from ..shell.widgets import Form


class Names:
    def __init__(self, page: Page, store: Store) -> None:
        self._store, self._form, self._is_open = store, Form(page, "names"), False
        store.watch(self._show, "description", "previewed")

    def set_open(self, is_open: bool) -> None:
        self._is_open = is_open
        self._show()

    def _show(self) -> None:
        if not self._is_open:
            return
        try:
            self._form.show(*self._rows(self._draft()))
        except MechanismError as error:
            self._form.show(Text(f"<small>{html.escape(str(error))}</small>"))

    def _draft(self) -> Draft:
        description = edits.on_show(self._store)
        if description.loops:
            raise MechanismError("Typed loops have the names that you typed. Change them in Draw.")
        return open_draft(description, self._store.shown if edits.is_working(self._store) else None)

    def _rows(self, draft: Draft) -> list[Item]:
        points, moving = lettering.in_order(draft.start), list(draft.links)[1:]
        schemes = [Button(name, partial(self._letter, name)) for name in lettering.SCHEMES]
        boxes = [self._box(f"Name of point {n}", point) for n, point in enumerate(points, 1)]
        sliders = [*draft.sliders, *draft.start.wheels]
        slides = [self._box(f"Name of slider {n}", name) for n, name in enumerate(sliders, 1)]
        return [
            row(*schemes, style="line schemes"),
            _caption("Points and slides" if slides else "Points"),
            row(*boxes, *slides, style="line letters"),
            _caption("Links, and the lines of their angles"),
            Group([self._link_row(draft, link) for link in draft.links]),
            _caption("Coupler points"),
            row(self._adder(moving), *self._removers(draft), style="line couplers"),
        ]

    def _box(self, label: str, part: str) -> Control:
        def rename(new: str) -> None:
            now = edits.on_show(self._store)
            self._store.edit(renamed(now, *naming.swapping(now, part, new)))

        return unlabelled(Box(label, part, rename))

    def _link_row(self, draft: Draft, link: str) -> Group:
        number = list(draft.links).index(link) + 1
        items: list[Item] = [self._box(f"Name of link {number}", link)]
        if choice := axis_choice(f"Angle of link {number}", draft, link, self._redraft):
            items.append(unlabelled(choice))
        else:
            kind = "frame" if link == draft.frame else "block" if draft.is_block(link) else "link"
            points = " ".join(named(point).html for point in draft.links[link])
            items.append(Text(f"<small>{kind}</small> {points}"))
        return Group(items, style="line link-name")

    def _adder(self, links: list[str]) -> Control:
        choices = {"": "Add one to…"} | {link: f"Link {link}" for link in links}
        add = partial(self._redraft, building.add_coupler_point)
        return unlabelled(Choice("Add a coupler point", "", add, choices))

    def _removers(self, draft: Draft) -> list[Button]:
        """For each point that nothing else needs, and that is not the last end of a bar."""
        needed = parts_named_in(draft.parts(), SECTIONS.keys() - {"links"})
        return [
            Button(f"Remove {named(point).text}", partial(self._redraft, removing.remove, point))
            for name, link in list(draft.links.items())[1:]
            if len(link) > (1 if draft.slides_on(name) else 2)
            for point in link
            if point not in needed and len(draft.holders(point)) == 1
        ]

    def _letter(self, scheme: str) -> None:
        now = edits.on_show(self._store)
        letters = lettering.SCHEMES[scheme](now)
        self._store.edit(renamed(now, *naming.with_followers(now, letters)))

    def _redraft(self, edit: Callable[..., object], *arguments: str) -> None:
        self._store.edit(amended(self._draft(), edit, *arguments))


def axis_choice(name: str, draft: Draft, link: str, change: Callable[..., None]) -> Choice | None:
    """`change(edit, *arguments)` makes the edit. A link with no two points to go by has none."""
    pairs = axes.axes(draft, link)
    if not pairs:
        return None
    ends = {f"from {named(a).text} to {named(b).text}": (a, b) for a, b in pairs}
    present = next((label for label in ends if pairs[ends[label]]), "along its own x axis")

    def choose(label: str) -> None:
        change(axes.set_axis, link, *ends[label])

    return Choice(name, present, choose, {label: label for label in ends})


def _caption(words: str) -> Text:
    return Text(words, style="subheading")
