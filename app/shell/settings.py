"""The dashboard's own settings. Their keys appear in links, so they never change."""

from .state import choice, flag, names, number, text

TAB = choice(
    "tab", "motion", "coefficients", "values", "properties", "forces", "solution", "check", "design"
)
PLOTTED = names("plot", parts=".+")  # none leaves the choice to the dashboard
BY = names("by", parts=".+")  # the drivers whose partial coefficients are plotted; * is the sweep
OVERLAYS = names("show", ("paths", "labels"))
NOTATION = choice("notation", "course", "short")
IMAGINARY = choice("imaginary", "i", "j")
PLAYING = flag("play", True)
RATE = number("rate", 1.0, 0.01, 100)
COMPACT = flag("embed")
TALL = flag("tall")
REACH = text("reach")  # the point whose region is shown, where there are two inputs
REFERENCE = text("reference")  # the file of a held mechanism, packed as the `m` of a link is
