"""Data that the build computes, so that the page has it before Python starts."""

from app.dashboard.gallery import gallery
from app.figures import prebuilt as figures
from app.site.manual import manual
from kinematics import example


def files() -> dict[str, bytes]:
    """The assets by name."""
    return figures.files(example("four-bar")) | {"gallery.json": gallery(), "manual.json": manual()}
