"""Data that the build computes, so that the page has it before Python starts."""

from app.figures import prebuilt as figures
from kinematics import example


def files() -> dict[str, bytes]:
    """The assets by name."""
    return figures.files(example("four-bar"))
