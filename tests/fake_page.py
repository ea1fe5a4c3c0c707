"""A page for testing the dashboard without a browser."""

import asyncio
import inspect
from collections import defaultdict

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
