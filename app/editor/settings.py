"""The editor's key in a link."""

from ..shell.state import choice

DRAW = choice("draw", "off", "on", "text")  # "text" shows the file beside the drawing
