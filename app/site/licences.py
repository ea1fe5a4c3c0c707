"""The licences of the third-party software that the site holds, as one text."""

from pathlib import Path

from .library import members
from .tools import HERE, node_modules

IN_WHEELS = r"(?!panel/dist/)(.*/)?[^/]*(LICEN[CS]E|COPYING|NOTICE)[^/]*"
RULE = "=" * 80


def licences(wheels: list[Path]) -> bytes:
    """Those kept here for software that comes without, then those that the packages carry."""
    texts = {path.stem: path.read_bytes() for path in sorted((HERE / "third_party").glob("*.txt"))}
    packages = node_modules()
    carried = [*packages.glob("*/LICENSE*"), *packages.glob("@*/*/LICENSE*")]
    texts |= {path.parent.name: path.read_bytes() for path in sorted(carried)}
    for wheel in wheels:
        texts |= dict(members(wheel, IN_WHEELS))
    sections = (f"{RULE}\n{name}\n{RULE}\n\n".encode() + text for name, text in texts.items())
    return b"\n\n".join([b"Linkage Lab includes the following third-party software.", *sections])
