"""Data that the build computes, so that the page has it before Python starts."""

from kinematics import example

from ..figures import prebuilt as figures
from .gallery import gallery
from .manual import manual


def files() -> dict[str, bytes]:
    """The assets by name."""
    return figures.files(example("four-bar")) | {"gallery.json": gallery(), "manual.json": manual()}
