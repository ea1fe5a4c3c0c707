"""The Bokeh document that the page mirrors. No other module knows of Panel's internals."""

# ruff: noqa: SLF001

import asyncio
from collections.abc import Callable, Iterator
from typing import Any

import panel
from bokeh.core.json_encoder import serialize_json
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import ModelChangedEvent
from bokeh.io.doc import set_curdoc

# Marks the changes that came from the page, which must not go back to it.
FROM_PAGE: Any = "page"


class MirroredDocument:
    """It calls `post` with each message for static/runtime/widgets.js."""

    def __init__(self, post: Callable[..., None]) -> None:
        self._post = post
        self._mounted: dict[str, tuple[Any, Any]] = {}
        self._changes: list[Any] = []
        # Without a server session Panel runs callbacks at once, and never debounces them.
        self._document = Document()
        set_curdoc(self._document)
        panel.state.curdoc = self._document
        panel.state._loaded[self._document] = panel.state._connected[self._document] = True
        # The page has its own sign that Python is busy, and Panel's costs 3 ms for each edit.
        type(panel.state)._add_busy_event = type(panel.state)._remove_busy_event = lambda *_: None
        post(type="document", json=serialize_json(self._document.to_json().content, pretty=False))
        self._document.on_change(self._collect)

    def mount(self, element_id: str, viewable: Any) -> None:
        if element_id in self._mounted:
            earlier, root = self._mounted.pop(element_id)
            earlier._cleanup(root)
            panel.state._views.pop(root.ref["id"], None)
            self._document.remove_root(root)
        if not isinstance(viewable, panel.viewable.Viewable):
            viewable = panel.panel(viewable)
        # Inside a layout, a pane can swap its model without the root changing.
        if not isinstance(viewable, panel.layout.Panel):
            viewable = panel.Column(viewable, sizing_mode=viewable.sizing_mode, margin=0)
        root = viewable._get_model(self._document)
        viewable._preprocess(root)
        panel.state._views[root.ref["id"]] = (viewable, root, self._document, None)
        self._mounted[element_id] = viewable, root
        self._document.add_root(root)
        self.flush()
        self._post(type="mount", element=element_id, root=root.id)

    def apply(self, event: Any, label: str | None) -> None:
        """A form may have given a widget to another quantity since the user changed it."""
        self.flush()  # Bokeh takes a patch as proof that the page has every model made so far
        widget: Any = label and self._document.get_model_by_id(event["model"]["id"])
        if not widget or widget.title == label:
            self._document.apply_json_patch({"events": [event]}, setter=FROM_PAGE)
            return
        attribute = event["attr"]
        put_back = ModelChangedEvent(self._document, widget, attribute, getattr(widget, attribute))
        self._collect(put_back)
        form = next(root for _, root in self._mounted.values() if widget in root.references())
        for meant in _shown(form):
            if type(meant) is type(widget) and meant.title == label:
                setattr(meant, attribute, event["new"])
                break

    def _collect(self, change: Any) -> None:
        if change.setter == FROM_PAGE or not hasattr(change, "to_serializable"):
            return
        if not self._changes:
            asyncio.get_running_loop().call_soon(self.flush)
        if not any(earlier.combine(change) for earlier in reversed(self._changes)):
            self._changes.append(change)

    def flush(self) -> None:
        """Send the changes made since the last flush as one patch."""
        changes = [change for change in self._changes if self._still_matters(change)]
        self._changes = []
        if changes:
            models = self._document.models
            serializer = Serializer(references=models.synced_references)
            patch = serializer.serialize(changes)
            models.flush_synced(lambda model: not serializer.has_ref(model))
            buffers = {buffer.id: buffer.to_bytes() for buffer in patch.buffers}
            self._post(type="patch", json=serialize_json(patch, pretty=False), buffers=buffers)

    def _still_matters(self, change: Any) -> bool:
        return not hasattr(change, "attr") or change.model.document is self._document


def _shown(model: Any) -> Iterator[Any]:
    if model.styles.get("display") != "none":
        yield model
        for child in getattr(model, "children", ()):
            yield from _shown(child)
