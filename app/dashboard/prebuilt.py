"""Data that the build computes, so that the page has it before Python starts."""


def files() -> dict[str, bytes]:
    """The assets by name."""
    return {}
