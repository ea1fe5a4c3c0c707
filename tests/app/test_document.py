"""The patches that keep the page's copy of the Bokeh document whole."""

import asyncio

import panel
import pytest
from bokeh import models

from app.runtime import document


@pytest.fixture(autouse=True)
def restored_panel(monkeypatch):
    """A document changes Panel for the whole process."""
    monkeypatch.setattr(document, "set_curdoc", lambda _: None)
    for name in ("_add_busy_event", "_remove_busy_event"):
        monkeypatch.setattr(type(panel.state), name, getattr(type(panel.state), name))
    yield
    panel.state.curdoc = None


def test_a_widget_made_between_two_of_the_users_changes_is_described_to_the_page():
    posted, box = [], models.TextInput()
    row = models.Row(children=[box])
    box.on_change(
        "value", lambda attr, old, new: row.children.append(models.Div(text="Which ton?"))
    )

    async def type_ahead():
        mirrored = document.MirroredDocument(lambda **message: posted.append(message))
        mirrored.mount("form", row)
        for attribute in ("value", "value_input"):
            change = {"kind": "ModelChanged", "model": {"id": box.id}, "attr": attribute}
            mirrored.apply(change | {"new": "2 tons"}, None)
        mirrored.flush()

    asyncio.run(type_ahead())
    assert "Which ton?" in posted[-1]["json"]
