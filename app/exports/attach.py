"""Answers the Export dialog. What makes the exports is imported when one is first asked for."""

from ..runtime.bridge import Page
from ..shell.store import Store


def attach(page: Page, store: Store) -> None:
    def export(request: dict[str, str]) -> None:
        from .contents import content

        if store.fault and not store.previewed:
            page.send("export", {"refusal": f"There are no results to export. {store.fault}"})
        else:
            made = content(store, request["subject"], request["form"])
            page.send("export", {**request, "name": store.mechanism.name, "content": made})

    page.on("export", export)
