"""How wide a step will be in print. The page has no script that could measure it."""

import re
from html import unescape
from itertools import zip_longest
from typing import Any

# In ems of a formula, and on the generous side, since the reader's fonts are not known.
_LETTER, _OPERATOR_GAP, _CELL_GAP, _SCRIPT = 0.53, 0.25, 0.6, 0.72
_TOKENS = re.compile(r"<(/?)(\w+)[^>]*?(/?)>|([^<]+)")


def width(markup: str) -> float:
    """Of the widest thing in it that cannot be broken across lines.

    >>> width("<mfrac><mn>1</mn><mn>1000</mn></mfrac>") == width("<p>Words</p><mn>1000</mn>")
    True
    """
    open_elements: list[list[Any]] = [[]]
    for is_end, tag, is_empty, words in _TOKENS.findall(markup):
        if words:
            open_elements[-1].append(_LETTER * len(unescape(words)))
        elif is_end:
            inside = open_elements.pop()
            open_elements[-1] += _widths(tag, inside)
        elif not is_empty:
            open_elements.append([])
    return float(max(open_elements[0], default=0))


def _widths(tag: str, inside: list[Any]) -> list[Any]:
    """What an element adds to its parent: a width, or for rows a list of their cells' widths."""
    match tag:
        case "tr" | "mtr":
            return [inside]
        case "thead" | "tbody":
            return inside
        case "table" | "mtable":
            return [sum(max(cells) + _CELL_GAP for cells in zip_longest(*inside, fillvalue=0))]
        case "p" | "svg":
            return []
        case "div" | "span" | "mfrac" | "mover":
            return [max(inside, default=0)]
        case "msub" | "msup" | "msubsup":
            return [inside[0] + _SCRIPT * max(inside[1:], default=0)]
    return [sum(inside) + _OPERATOR_GAP * (tag == "mo")]
