"""Python's side of the link to the page. No other module knows of Pyodide or Panel's internals."""

import asyncio
import importlib
import inspect
import json
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Protocol

import numpy as np

Handler = Callable[[Any], object]
Progress = Callable[[float], object]

# Marks the changes that came from the page, which must not go back to it.
FROM_PAGE: Any = "page"


class Page(Protocol):
    """What the dashboard can do with the page that shows it."""

    def send(self, kind: str, payload: object = None) -> None:
        """Give the page a message. See `plain` for what becomes of arrays."""

    def on(self, kind: str, handler: Handler) -> None:
        """Call `handler(payload)` for each such message. A coroutine runs as a task."""

    def mount(self, element_id: str, viewable: Any) -> None:
        """Show a Panel object or a Bokeh figure in an element, in place of an earlier one."""

    async def require(self, package: str, progress: Progress | None = None) -> None:
        """Make an on-demand package importable, reporting the fraction downloaded."""


def plain(value: Any, null: object = None) -> Any:
    """A payload as JavaScript gets it: arrays flat and typed, complex numbers as x then y.

    >>> plain({"at": 3 + 4j, "path": np.array([[1j], [2]]), "ok": np.True_})
    {'at': [3.0, 4.0], 'path': array([0., 1., 2., 0.]), 'ok': True}
    """
    if isinstance(value, np.ndarray) and value.ndim and value.dtype.kind in "biufc":
        flat = np.ascontiguousarray(value).ravel()
        if flat.dtype.kind == "c":
            return flat.view(flat.real.dtype)
        if flat.dtype.kind == "b":
            return flat.view(np.uint8)
        return flat.astype(np.int32) if flat.dtype.kind in "iu" and flat.itemsize == 8 else flat
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist(), null)
    if isinstance(value, Mapping):
        return {str(key): plain(item, null) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, null) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, str | int | float | bytes):
        return value
    if value is None:
        return null
    raise TypeError(f"A {type(value).__name__} cannot be sent to the page.")


class WorkerPage:
    """The real page, reached through `host`, an object of static/runtime/worker.js."""

    def __init__(self, host: Any) -> None:
        import panel
        from bokeh.document import Document
        from bokeh.io.doc import set_curdoc

        self._host = host
        self._handlers: dict[str, list[Handler]] = defaultdict(list)
        self._mounted: dict[str, tuple[Any, Any]] = {}
        self._changes: list[Any] = []
        self._tasks: set[asyncio.Future[Any]] = set()
        # Without a server session Panel runs callbacks at once, and never debounces them.
        self._document = Document()
        set_curdoc(self._document)
        panel.state.curdoc = self._document
        panel.state._loaded[self._document] = panel.state._connected[self._document] = True
        self._post(type="document", json=self._json(self._document.to_json().content))
        self._document.on_change(self._collect)
        asyncio.get_running_loop().set_exception_handler(
            lambda _, context: self._report(context.get("exception") or context["message"])
        )

    def send(self, kind: str, payload: object = None) -> None:
        self.flush()
        self._post(type="message", kind=kind, payload=payload)

    def on(self, kind: str, handler: Handler) -> None:
        self._handlers[kind].append(handler)

    def mount(self, element_id: str, viewable: Any) -> None:
        import panel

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

    async def require(self, package: str, progress: Progress | None = None) -> None:
        from pyodide.ffi import JsException, create_proxy

        with create_proxy(progress or (lambda _: None)) as report:
            # The download outlives a cancelled task, and must not call a destroyed proxy.
            download = self._host.require(package, report)
            try:
                await download.done
            except JsException as error:
                raise OSError(error.message) from None
            finally:
                download.forget()
        importlib.invalidate_caches()

    def receive(self, kind: str, payload: Any) -> None:
        """Run the handlers of a message from the page."""
        payload = from_javascript(payload)
        if kind not in self._handlers:
            self._report(LookupError(f"Nothing handles the page's message {kind!r}."))
        for handler in list(self._handlers.get(kind, ())):
            self._guarded(handler, payload)
        self._guarded(self.flush)

    def apply(self, patch: str) -> None:
        """Apply what the user did to widgets and plots."""
        # One at a time, because an earlier event may remove the model of a later one.
        for event, label in json.loads(patch):
            self._guarded(self._apply, event, label)
        self._guarded(self.flush)

    def _apply(self, event: Any, label: str | None) -> None:
        """A form may have given a widget to another quantity since the user changed it."""
        from bokeh.document.events import ModelChangedEvent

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

    def _guarded(self, action: Callable[..., object], *args: object, **named: object) -> None:
        try:
            if inspect.isawaitable(result := action(*args, **named)):
                task = asyncio.ensure_future(result)
                self._tasks.add(task)
                task.add_done_callback(self._finished)
        except Exception as error:
            self._report(error)

    def _finished(self, task: asyncio.Future[Any]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._report(error)

    def _report(self, error: BaseException | str) -> None:
        error = RuntimeError(error) if isinstance(error, str) else error
        details = "".join(traceback.format_exception(error))
        self._post(type="error", message=f"{type(error).__name__}: {error}", details=details)

    def _collect(self, change: Any) -> None:
        if change.setter == FROM_PAGE or not hasattr(change, "to_serializable"):
            return
        if not self._changes:
            asyncio.get_running_loop().call_soon(self._guarded, self.flush)
        if not any(earlier.combine(change) for earlier in reversed(self._changes)):
            self._changes.append(change)

    def flush(self) -> None:
        """Send the changes made since the last flush as one patch."""
        from bokeh.core.serialization import Serializer

        changes = [change for change in self._changes if self._still_matters(change)]
        self._changes = []
        if changes:
            models = self._document.models
            serializer = Serializer(references=models.synced_references)
            patch = serializer.serialize(changes)
            models.flush_synced(lambda model: not serializer.has_ref(model))
            buffers = {buffer.id: buffer.to_bytes() for buffer in patch.buffers}
            self._post(type="patch", json=self._json(patch), buffers=buffers)

    def _still_matters(self, change: Any) -> bool:
        return not hasattr(change, "attr") or change.model.document is self._document

    @staticmethod
    def _json(content: Any) -> str:
        from bokeh.core.json_encoder import serialize_json

        return serialize_json(content, pretty=False)

    def _post(self, **message: object) -> None:
        from pyodide.ffi import jsnull, to_js

        self._host.post(to_js(plain(message, jsnull), create_pyproxies=False))


def _shown(model: Any) -> Iterator[Any]:
    if model.styles.get("display") != "none":
        yield model
        for child in getattr(model, "children", ()):
            yield from _shown(child)


def from_javascript(value: Any) -> Any:
    from pyodide.ffi import JsProxy, jsnull

    if isinstance(value, JsProxy):
        value = value.to_py()
    if isinstance(value, dict):
        return {key: from_javascript(item) for key, item in value.items()}
    if isinstance(value, list):
        return [from_javascript(item) for item in value]
    if isinstance(value, memoryview):
        return value.tobytes() if value.itemsize == 1 else value.tolist()
    return None if value is jsnull else value
