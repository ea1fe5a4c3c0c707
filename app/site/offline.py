"""The files that make the hosted site an installable app that works offline."""

import base64
import hashlib
import json

from .page import STATIC, bundle

INSTALL = ("manifest.json", "icon-192.png", "icon-512.png")


def offline_files(build_id: str, files: dict[str, bytes]) -> dict[str, bytes]:
    """The app's manifest and icons, and a service worker that lists them and `files`."""
    own = {name: (STATIC / "site" / name).read_bytes() for name in INSTALL}
    build = json.dumps({"id": build_id, "files": _hashes(files), "optional": _hashes(own)})
    worker = bundle("site/service-worker.js", f"--define:BUILD={build}")
    return own | {"service-worker.js": worker.encode()}


def _hashes(files: dict[str, bytes]) -> dict[str, str]:
    return {name: _integrity(content) for name, content in files.items()}


def _integrity(content: bytes) -> str:
    return f"sha256-{base64.b64encode(hashlib.sha256(content).digest()).decode()}"
