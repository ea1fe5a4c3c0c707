"""The palette is in the shell."""

from ..shell.palette import INK, link_colours

__all__ = ["INK", "link_colours"]
