"""Build the site if needed, serve it on localhost and open the browser."""

import contextlib
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..site.bundler import is_current
from ..site.cache import BuildError, cache_root
from ..site.server import Server
from . import build

# Browsers keep autosaves by address, so the same port is used whenever it is free.
USUAL_PORT = 8301


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, nargs="?", help="where the site goes (default: the cache)"
    )
    parser.add_argument("--port", type=int, help=f"default {USUAL_PORT}, or a free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    build.add_build_options(parser)


def run(options: Namespace) -> int:
    options.folder = options.folder or cache_root() / "site"
    with _listen(options.folder, options.port) as server:
        if not is_current(options.folder, options.single_file):
            build.run(options)
        print(f"Linkage Lab is at {server.url} (Ctrl+C stops it)", flush=True)
        if not options.no_browser:
            # A browser that runs in the terminal would otherwise wait for us, and we for it.
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0


def _listen(folder: Path, port: int | None) -> Server:
    try:
        return Server(folder, USUAL_PORT if port is None else port)
    except (OSError, OverflowError) as error:
        if port is None:
            return Server(folder)
        raise BuildError(f"Cannot serve on port {port}: {error}") from error
