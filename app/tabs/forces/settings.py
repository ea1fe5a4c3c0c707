"""The Forces tab's keys in a link. Those that the figures need too are in figures/panes.py."""

from ...shell.state import choice, number, text

VIEW = choice("force-view", "plots", "loads", "table", "flywheel", "free")
BEARING = text("force-joint")  # the key of the result in the polar plot
COEFFICIENT = number("flywheel-coefficient", 0.02, 1e-6, 1)
FREE_START = choice("free-start", "rest", "speed")
FREE_EFFORT = text("free-effort", "0")  # as a file would have it
FREE_DURATION = number("free-duration", 0, 0, 3600)  # in seconds; 0 leaves it to the app
