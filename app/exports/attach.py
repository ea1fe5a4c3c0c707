"""Answers the Export dialog. What makes the exports is imported when one is first asked for."""

from kinematics import MechanismError

from ..runtime.bridge import Page
from ..shell.edits import is_working
from ..shell.store import Store


def attach(page: Page, store: Store) -> None:
    def export(request: dict[str, str]) -> None:
        from .contents import content

        if not is_working(store):
            page.send("export", {"refusal": f"There are no results to export. {store.fault}"})
            return
        try:
            made = content(store, request["subject"], request["form"])
        except MechanismError as error:
            page.send("export", {"refusal": str(error)})
        else:
            page.send("export", {**request, "name": store.mechanism.name, "content": made})

    page.on("export", export)
