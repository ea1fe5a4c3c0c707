"""Python's side of the link to the page. No other module knows of Pyodide."""

import asyncio
import gc
import importlib
import inspect
import json
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

if TYPE_CHECKING:
    from .document import MirroredDocument

Handler = Callable[[Any], object]
Progress = Callable[[float], object]

# The parts of the build that a package needs. app/site/pruning.py says what they hold.
PARTS = {"widgets": ["features", "libraries", "widgets"], "scipy": ["libraries", "later", "scipy"]}
# Each takes a moment, and the page is answered between them.
WIDGET_MODULES = ("param", "bokeh.core.properties", "bokeh.models", "panel")


class Page(Protocol):
    """What the dashboard can do with the page that shows it."""

    def send(self, kind: str, payload: object = None) -> None:
        """Give the page a message. See `plain` for what becomes of arrays."""

    def on(self, kind: str, handler: Handler) -> None:
        """Call `handler(payload)` for each such message. A coroutine runs as a task."""

    def mount(self, element_id: str, viewable: Any) -> None:
        """Show a Panel object or a Bokeh figure in an element, in place of an earlier one."""

    def with_widgets(self, action: Callable[[], object]) -> None:
        """Call `action` once Panel and Bokeh have loaded. The page is not ready before that."""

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
        self._host = host
        self._handlers: dict[str, list[Handler]] = defaultdict(list)
        self._tasks: set[asyncio.Future[Any]] = set()
        self._document: MirroredDocument | None = None
        self._has_widgets = False
        self._awaiting_widgets: list[Callable[[], object]] = []
        asyncio.get_running_loop().set_exception_handler(
            lambda _, context: self._report(context.get("exception") or context["message"])
        )

    def send(self, kind: str, payload: object = None) -> None:
        self.flush()
        self._post(type="message", kind=kind, payload=payload)

    def on(self, kind: str, handler: Handler) -> None:
        self._handlers[kind].append(handler)

    def mount(self, element_id: str, viewable: Any) -> None:
        self._opened_document().mount(element_id, viewable)

    def with_widgets(self, action: Callable[[], object]) -> None:
        if self._has_widgets:
            action()
            return
        self._awaiting_widgets.append(action)
        if len(self._awaiting_widgets) == 1:
            self._post(type="completing")
            self._guarded(self._load_widgets)

    async def _load_widgets(self) -> None:
        try:
            await self.require("widgets", lambda done: self._progress(done / 2, "Downloading"))
            with lasting():
                for step, module in enumerate(WIDGET_MODULES):
                    self._progress(0.5 + 0.1 * step, "Loading")
                    await asyncio.sleep(0)
                    importlib.import_module(module)
                self._opened_document()
                self._has_widgets = True
                while self._awaiting_widgets:
                    self._guarded(self._awaiting_widgets.pop(0))
            self.flush()
        except OSError as error:  # a download's own sentence
            self._post(type="failure", message=str(error))
        except Exception as error:
            self._report(error, "failure")
        else:
            self._post(type="completed")

    def _progress(self, fraction: float, doing: str) -> None:
        self._post(type="progress", fraction=fraction, text=f"{doing} the controls and plots")

    def _opened_document(self) -> "MirroredDocument":
        from .document import MirroredDocument

        self._document = self._document or MirroredDocument(self._post)
        return self._document

    async def require(self, package: str, progress: Progress | None = None) -> None:
        from pyodide.ffi import JsException, create_proxy, to_js

        # Not in a `with`, which a proxy does not support in WebKit.
        report = create_proxy(progress or (lambda _: None))
        download = self._host.require(to_js(PARTS[package]), report)
        try:
            await download.done
        except JsException as error:
            raise OSError(error.message) from None
        finally:
            # The download outlives a cancelled task, and must not call a destroyed proxy.
            download.forget()
            report.destroy()

    def receive(self, kind: str, payload: Any) -> None:
        """Run the handlers of a message from the page."""
        payload = from_javascript(payload)
        if kind not in self._handlers and self._awaiting_widgets:  # its feature has yet to load
            self._awaiting_widgets.append(lambda: self._dispatch(kind, payload))
        else:
            self._dispatch(kind, payload)

    def _dispatch(self, kind: str, payload: Any) -> None:
        if kind not in self._handlers:
            self._report(LookupError(f"Nothing handles the page's message {kind!r}."))
        for handler in list(self._handlers.get(kind, ())):
            self._guarded(handler, payload)
        self._guarded(self.flush)

    def apply(self, patch: str) -> None:
        """Apply what the user did to widgets and plots."""
        # One at a time, because an earlier event may remove the model of a later one.
        for event, label in json.loads(patch):
            self._guarded(self._opened_document().apply, event, label)
        self._guarded(self.flush)

    def flush(self) -> None:
        """Send the changes made to widgets and plots."""
        if self._document:
            self._document.flush()

    def _guarded(self, action: Callable[..., object], *args: object) -> None:
        try:
            if inspect.isawaitable(result := action(*args)):
                task = asyncio.ensure_future(result)
                self._tasks.add(task)
                task.add_done_callback(self._finished)
        except Exception as error:
            self._report(error)

    def _finished(self, task: asyncio.Future[Any]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._report(error)

    def _report(self, error: BaseException | str, kind: str = "error") -> None:
        error = RuntimeError(error) if isinstance(error, str) else error
        details = "".join(traceback.format_exception(error))
        self._post(type=kind, message=f"{type(error).__name__}: {error}", details=details)

    def _post(self, **message: object) -> None:
        from pyodide.ffi import jsnull, to_js

        self._host.post(to_js(plain(message, jsnull), create_pyproxies=False))


@contextmanager
def lasting() -> Iterator[None]:
    """For a stage of the start. Nearly all objects made then are kept, so none are collected."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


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
