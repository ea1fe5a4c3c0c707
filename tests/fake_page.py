"""A page for testing the dashboard without a browser."""

import asyncio
import inspect
from collections import defaultdict

import panel as pn

from app.runtime.bridge import plain


class FakePage:
    def __init__(self):
        self.sent = []
        self.mounted = {}
        self.required = []
        self.handlers = defaultdict(list)

    def send(self, kind, payload=None):
        self.sent.append((kind, plain(payload)))

    def on(self, kind, handler):
        self.handlers[kind].append(handler)

    def mount(self, element_id, viewable):
        self.mounted[element_id] = viewable

    def with_widgets(self, action):
        action()

    async def require(self, package, progress=None):
        self.required.append(package)
        if progress:
            progress(1.0)

    def receive(self, kind, payload=None):
        """Act as the page. Outside an event loop, an async handler is run to its end."""
        assert self.handlers[kind], f"nothing handles {kind!r}"
        for handler in list(self.handlers[kind]):
            if inspect.iscoroutine(result := handler(payload)):
                try:
                    self.task = asyncio.get_running_loop().create_task(result)
                except RuntimeError:
                    asyncio.run(result)

    def last(self, kind):
        """The payload of the latest message of this kind."""
        return [payload for sent, payload in self.sent if sent == kind][-1]

    def widgets(self, kind=pn.widgets.Widget):
        """Those that can be seen in the forms, in their order."""
        forms = [view for view in self.mounted.values() if isinstance(view, pn.Row)]
        return [widget for widget in _shown(forms) if isinstance(widget, kind)]

    def widget(self, label, kind=pn.widgets.Widget):
        return next(widget for widget in self.widgets(kind) if widget.label == label)

    def enter(self, label, value=None):
        """Type in a box, pick from a list, set a tick or press a button."""
        widget = self.widget(label)
        if isinstance(widget, pn.widgets.Button):
            widget.clicks += 1
        elif isinstance(widget, pn.widgets.CheckBoxGroup):
            widget.value = [True] * value
        else:
            widget.value = value

    def texts(self, style):
        """The HTML of each caption, heading or message."""
        texts = self.widgets(pn.widgets.StaticText)
        return [text.value for text in texts if style in text.css_classes]


def _shown(views):
    for view in views:
        if view.styles.get("display") != "none":
            yield from _shown(view) if isinstance(view, pn.Row) else [view]
