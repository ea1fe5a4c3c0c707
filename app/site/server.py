"""A plain file server for this computer alone. The site needs nothing more of any host."""

import contextlib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Files(SimpleHTTPRequestHandler):
    """Serves a folder quietly."""

    def guess_type(self, path: object) -> str:
        # Windows takes types from its registry, where scripts are often listed as plain text.
        return "text/javascript" if str(path).endswith(".js") else super().guess_type(str(path))

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # The tab was closed during a download.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """A line for each request would bury the address that the user needs."""


class Server(ThreadingHTTPServer):
    """Listens on localhost. Port 0 means any free one."""

    request_queue_size = 64

    def __init__(self, folder: Path, port: int = 0, handler: type[Files] = Files) -> None:
        super().__init__(("127.0.0.1", port), partial(handler, directory=str(folder)))
        self.url = f"http://localhost:{self.server_port}/"
