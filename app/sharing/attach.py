"""Answers the page's Open, Save and Share, and tells it the work that it should keep."""

import warnings
from dataclasses import replace
from typing import Any

from kinematics import MechanismError
from kinematics.loading import described
from kinematics.reading.decoding import decode
from kinematics.reading.description import Description
from kinematics.reading.toml import located
from kinematics.reading.writer import write

from ..runtime.bridge import Page
from ..shell.notices import notify
from ..shell.seal import is_sealed
from ..shell.settings import PLAYING
from ..shell.store import Store
from .links import fragment_of
from .opening import linked_state, saved_state


def attach(page: Page, store: Store) -> None:
    def follow_link(fragment: str) -> None:
        if state := linked_state(page, fragment, store.state):
            store.open(state)

    def resume(work: dict[str, Any]) -> None:
        if state := saved_state(page, work["fragment"], store.state):
            page.send("sharing.coming", work)
            store.open(state)

    def save(_: None) -> None:
        page.send(
            "sharing.file", {"name": store.description.name, "text": write(store.description)}
        )

    def draw_code(link: str) -> None:
        from .qr import qr_code

        page.send("sharing.code", {"link": link, "code": qr_code(link)})

    page.on("sharing.link", follow_link)
    page.on("sharing.resume", resume)
    page.on("sharing.open", lambda file: open_file(page, store, file))
    page.on("sharing.save", save)
    page.on("sharing.code", draw_code)
    report_work(page, store)


def open_file(page: Page, store: Store, file: dict[str, Any]) -> None:
    """A file that reads but does not solve is opened all the same, since it may be half built."""
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", UnicodeWarning)
            description, notes = described(decode(file["data"]))
        if not (description.links or description.loops):
            raise MechanismError("It has neither [links] nor loops.")
    except MechanismError as error:
        notify(page, f"{file['name']} was not opened. {error}", "error")
        return
    stem = file["name"].rpartition(".")[0]
    if stem and not description.source:  # other programs keep the name only as the file's
        description = replace(description, name=stem)
    store.set(PLAYING, False)
    store.open(description)
    if notes:
        notify(page, "\n".join([f"{file['name']} is open.", *notes]), "warning")
    for doubt in doubts:
        notify(page, str(doubt.message), "error")
    if is_sealed(description):
        page.send("student.own")  # a student is sent the link, and only the lecturer has the file
    elif fault := store.fault:
        notify(page, f"{file['name']}: {located(fault, description.source)}", "error")


def report_work(page: Page, store: Store) -> None:
    openings, opened = store.openings, store.description

    def report() -> None:
        nonlocal openings, opened
        if is_other := openings != store.openings:
            openings, opened = store.openings, store.description
        work = {
            "fragment": fragment_of(store.state),
            "name": store.description.name,
            "edited": _without_pose(store.description) != _without_pose(opened),
        }
        page.send("sharing.work", {"work": work, "isOther": is_other})

    store.watch(report, "state", "openings")


def _without_pose(description: Description) -> Description:
    return replace(description, input=replace(description.input, position=None), guess={})
