"""The Solution tab's keys in a link."""

from ...shell.state import State, choice, names, number

_PARTS = ("loops", "position", "iteration", "rates", "coefficients", "forces")
PART = choice("part", *_PARTS)
SHEET = names("sheet", (*_PARTS, "figures"))  # what an exported solution holds
# Which of the part's figures is on the mechanism, counted from 1. None is 0.
DRAWN = number("drawn", 1, 0, 1000)
# Each holds entries such as `freudenstein`, or `2:freudenstein` for the second block alone.
_LAST = "[^:]+$"
PICKS = {
    key: names(key, parts=parts)
    for key, parts in {
        "disconnect": "[^/:]+",
        "method": "",
        "eliminate": _LAST,
        "guess": "^.+(?=:)",
        "tolerance": "",
        "scheme": "",
        "backwards": _LAST,
        "rates": "",
        "point": _LAST,
    }.items()
}


def picks_in(state: State) -> dict[str, tuple[str, ...]]:
    return {key: state[setting] for key, setting in PICKS.items()}
