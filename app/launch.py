"""What static/runtime/worker.js calls to start the dashboard in the browser."""

import sys
from typing import Any

from .runtime import imports


async def launch(host: Any, opening: Any) -> object:
    """The worker hands the page's messages to the result."""
    sys.meta_path.insert(0, imports.LaterModules(host.unpackNow))
    imports.stand_in()
    from .main import start
    from .runtime.bridge import WorkerPage, from_javascript, lasting

    host.progress(0.9, "Solving the mechanism")
    page = WorkerPage(host)
    with lasting():
        start(page, from_javascript(opening))
    return page
