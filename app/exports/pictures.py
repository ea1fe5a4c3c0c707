"""How large each figure is in a file."""

from ..figures.view import Size

FIGURE_SIZES: dict[str, Size] = {
    "mechanism": (600, 450),
    "velocity": (450, 450),
    "acceleration": (450, 450),
    "free-bodies": (900, 560),
}
