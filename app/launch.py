"""What static/runtime/worker.js calls to start the dashboard in the browser."""

import gc
import sys
from typing import Any

from .runtime import imports
from .runtime.bridge import WorkerPage, from_javascript


async def launch(host: Any, opening: Any) -> WorkerPage:
    """The worker hands the page's messages to the result."""
    sys.meta_path.insert(0, imports.LaterModules(host.unpackLater))
    imports.stand_in()
    host.progress(0.7, "Loading Panel and Bokeh")
    page = WorkerPage(host)
    from .main import start

    host.progress(0.95, "Solving the mechanism")
    start(page, from_javascript(opening))
    page.flush()
    # The worker turns the collector off for the start, when nearly all objects made are kept.
    gc.freeze()
    gc.enable()
    return page
