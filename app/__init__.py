"""The dashboard, the notebook's views, the command line and the site bundler of Linkage Lab."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .notebook import explain, show

__all__ = ["explain", "show"]


def __getattr__(name: str) -> object:
    """They load when they are first used, since build.py comes here before NumPy is installed."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import notebook

    return getattr(notebook, name)


def __dir__() -> list[str]:
    return __all__
