"""The drawing sheet: turns what the user does on it into edits, and shows the result."""

from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from typing import Any

import numpy as np

from kinematics import Mechanism, MechanismError
from kinematics.drafting import building, removing, resizing
from kinematics.drafting.draft import BLANK, Draft
from kinematics.drafting.opening import lay_out, open_draft
from kinematics.errors import listing
from kinematics.model.plane import Complex
from kinematics.reading.description import Description
from kinematics.reading.limits import MOST_LINKS, MOST_POINTS

from ..figures.view import Margins, View
from ..runtime.bridge import Page
from ..shell.notices import notify
from ..shell.store import Store
from ..shell.unit_choice import noting_entries
from ..shell.widgets import Form
from . import tools
from .input_rows import InputRows
from .inspector import Inspector
from .picture import extent_of, paths_of, picture
from .progress import is_loose, progress
from .sections import last_sections

MARGINS = Margins(70, 70, 70)
# How much of the world a blank sheet shows across its shorter side.
BLANK_SPAN = defaultdict(lambda: 22.0, mm=220, m=2.2)


class Sheet:
    def __init__(self, page: Page, store: Store, form: Form) -> None:
        self._page, self._store, self._form = page, store, form
        self._draft = open_draft(BLANK)
        self._unreadable: MechanismError | None = None
        self._paths: dict[str, Complex] = {}
        self._selected: str | None = None
        self._view: View | None = None
        self._keeps_view = False
        # While lengths are typed one by one, another closure may fit. The sheet keeps its own.
        self._left_open: deque[Description] = deque(maxlen=20)
        page.on("editor.view", self._look)
        page.on("editor.select", lambda pick: self._select(self._part_at(pick)))
        page.on("editor.use", self._use)
        page.on("editor.drag", self._drag)
        page.on("editor.drop", self._drop)
        page.on("editor.delete", self._delete)

    def render(self) -> None:
        description, self._unreadable = self._store.description, None
        mechanism = None if self._store.fault else self._store.good
        try:
            if mechanism and description in self._left_open:
                draft, mechanism = lay_out(description), None
            else:
                draft = open_draft(description, mechanism)
        except MechanismError as error:
            draft, self._unreadable = open_draft(BLANK), error
        before, self._draft, self._paths = self._draft.start, draft, paths_of(draft, mechanism)
        if self._selected not in {*self._parts, *draft.dimensions}:
            self._selected = None
        is_same = (before.name, before.unit) == (description.name, description.unit)
        if self._view and not (self._keeps_view or (is_same and self._is_in_view(self._view))):
            self._view = self._fitted(self._view.size)
        self._show()

    @property
    def _parts(self) -> set[str]:
        return {*self._draft.pose, *self._draft.points, *self._draft.gears}

    def _show(self) -> None:
        inspector, fault = Inspector(self._draft, self._change), self._store.fault
        inputs = InputRows(self._draft, self._change).inputs(is_loose(fault))
        sections = (
            inspector.selection(self._selected, self._select),
            inspector.dimensions(),
            *last_sections(self._store, inputs),
        )
        self._form.show(*noting_entries(self._store, sections))
        # Last, so that the picture never invites typing in the boxes of what was selected before.
        self._draw(self._draft, self._paths, self._store.fault or self._store.mechanism)

    def _draw(
        self, draft: Draft, paths: dict[str, Complex], result: Mechanism | MechanismError
    ) -> None:
        if self._view:
            sentence, loose = progress(draft, result)
            news = {
                "sentence": str(self._unreadable or sentence),
                "loose": loose,
                "works": isinstance(result, Mechanism) and draft.is_closed and not loose,
            }
            self._page.send(
                "editor.sheet", picture(draft, self._view, paths, self._selected) | news
            )

    def _look(self, message: dict[str, Any]) -> None:
        """Pan and zoom. With no centre, fit the drawing."""
        size = message["size"][0], message["size"][1]
        if "centre" in message:
            self._view = View(complex(*message["centre"]), message["scale"], size)
        else:
            self._view = self._fitted(size)
        if not self._store.description.loops:
            self._draw(self._draft, self._paths, self._store.fault or self._store.mechanism)

    def _fitted(self, size: tuple[float, float]) -> View:
        extent = extent_of(self._draft)
        points = np.concatenate([extent, *self._paths.values()])
        points = points[np.isfinite(points)]
        if len(extent) > 1 and np.ptp(points.real) + np.ptp(points.imag):
            margins = Margins(*(min(margin, min(size) / 9) for margin in MARGINS))
            view = View.holding(points, size, margins)
            # What is unfinished needs room for the rest.
            is_begun = len(self._draft.links) < 4 and len(extent) < 6
            room = 0.4 if is_begun else 0.75 if self._store.fault else 1
            return view._replace(scale=view.scale * room)
        scale = min(size) / BLANK_SPAN[self._draft.start.unit]
        origin = points[0] if len(points) else 0
        return View(origin + complex(*size) * 0.17 / scale, scale, size)

    def _is_in_view(self, view: View) -> bool:
        """Whether the drawing is all there, and not tiny."""
        if len(extent := extent_of(self._draft)) < 2:
            return False
        seen = view.pixels(np.array(extent))
        spans = zip((seen.real, seen.imag), view.size, strict=True)
        is_inside = all(at.min() > 10 and at.max() < length - 10 for at, length in spans)
        return is_inside and max(np.ptp(seen.real), np.ptp(seen.imag)) > 60

    def _part_at(self, pick: dict[str, Any]) -> str | None:
        if (part := pick.get("disc", {}).get("part")) in self._parts:
            return str(part)
        return tools.part_at(self._draft, tools.spot_of(self._draft, pick))

    def _select(self, part: str | None) -> None:
        self._selected = part or None
        self._show()

    def _change(self, edit: Callable[..., str | None], *arguments: object) -> None:
        """One undo step. What the edit returns, it has made or renamed, and that is selected."""
        if self._unreadable:
            raise MechanismError(f"Mend this in the text view first. {self._unreadable}")
        draft = deepcopy(self._draft)
        made = edit(draft, *arguments)
        removing.forget_missing(draft)
        if len(draft.links) > MOST_LINKS or len(draft.points) > MOST_POINTS:
            raise MechanismError(f"The limit is {MOST_LINKS} links and {MOST_POINTS} points.")
        description = draft.description()
        self._selected = made or self._selected
        if not draft.is_closed:
            self._left_open.append(description)
        if description == self._store.description:
            self._show()
        else:
            self._store.edit(description)
        if draft.lost:
            notify(self._page, f"That also removed {listing(draft.lost)}. Undo brings all back.")

    def _change_by_hand(self, edit: Callable[..., str | None], *arguments: object) -> None:
        """The paper must not move under the pointer, and a refusal has no box to stand beside."""
        self._keeps_view = True
        try:
            self._change(edit, *arguments)
        except MechanismError as refusal:
            self._show()
            self._page.send("editor.refused", str(refusal))
        finally:
            self._keeps_view = False

    def _use(self, message: dict[str, Any]) -> None:
        self._change_by_hand(tools.use, message["tool"], message["picks"])

    def _delete(self, _: None) -> None:
        if self._selected in self._parts:
            self._change_by_hand(removing.remove, self._selected)

    def _drag(self, message: dict[str, Any]) -> None:
        """Only the sheet follows a drag. The rest of the app hears of it on the drop."""
        if message["point"] not in self._draft.points:
            return
        with suppress(MechanismError):
            draft = deepcopy(self._draft)
            resizing.move_point(draft, message["point"], complex(*message["to"]["at"]))
            description = draft.description()
            try:
                mechanism = Mechanism(description)
                mechanism.solve()
            except MechanismError as fault:
                self._draw(draft, {}, fault)
            else:
                self._draw(draft, paths_of(draft, mechanism), mechanism)

    def _drop(self, message: dict[str, Any]) -> None:
        def drop(draft: Draft, point: str) -> str:
            onto = message["to"].get("point")
            resizing.move_point(draft, point, complex(*message["to"]["at"]))
            is_joint = onto in draft.points and onto != point
            return building.merge(draft, point, onto) if is_joint else point

        if message["point"] in self._draft.points:
            self._change_by_hand(drop, message["point"])
