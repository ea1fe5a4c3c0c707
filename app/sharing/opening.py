"""What the app shows first: a link's mechanism, or the autosaved work, or the four-bar."""

from collections.abc import Mapping

from kinematics import MechanismError, example
from kinematics.mechanism import description_of

from ..runtime.bridge import Page
from ..shell.notices import notify
from ..shell.state import State
from .links import follow


def opening_state(page: Page, opening: Mapping[str, str | None] | None) -> State:
    """`opening` may hold two fragments: that of the `link`, and that of the `saved` work."""
    state = State(description_of(example("four-bar")))
    if opening and (saved := opening.get("saved")):
        state = saved_state(page, saved, state) or state
    if opening and (link := opening.get("link")):
        state = linked_state(page, link, state) or state
    return state


def saved_state(page: Page, fragment: str, present: State) -> State | None:
    try:
        return follow(fragment, present).state
    except MechanismError:
        notify(page, "Your autosaved work is damaged, and could not be opened.", "error")
        return None


def linked_state(page: Page, fragment: str, present: State) -> State | None:
    """The state that a link asks for, if it can be read. The user is told what is wrong with it."""
    try:
        state, complaints = follow(fragment, present)
    except MechanismError as error:
        notify(page, f"{error} The page shows “{present.description.name}” instead.", "error")
        return None
    if complaints:
        notify(page, f"Part of this link was left out. {' '.join(complaints[:3])}", "error")
    page.send("sharing.coming", "link")
    return state
