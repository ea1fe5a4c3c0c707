"""Small pieces of HTML that the tabs share. The caller escapes whatever a user wrote."""

from collections.abc import Iterable

from kinematics import Motion
from kinematics.model.notation import Quantity

from .display import Display


def math(symbols: str) -> str:
    return f'<span class="math">{symbols}</span>'


def symbol(display: Display, name: str, quantity: Quantity = "position") -> str:
    return math(display.symbol(name, quantity).html)


def signed_sum(terms: Iterable[tuple[float, str]]) -> str:
    """Each term has the sign of its number, and is left out if that is zero.

    >>> signed_sum([(-2, "2 a"), (0, "b"), (1, "c")]), signed_sum([])
    ('−2 a + c', '0')
    """
    written = "".join(f" {'−' if number < 0 else '+'} {term}" for number, term in terms if number)
    return "−" + written[3:] if written.startswith(" −") else written[3:] or "0"


def heading(colour: str, name: str) -> str:
    """The start of a table's row, with a swatch if it has a colour."""
    swatch = colour and f'<span class="swatch" style="color: {colour}"></span>'
    return f'<th scope="row">{swatch}{name}</th>'


def row(colour: str, name: str, cells: Iterable[str]) -> str:
    return heading(colour, name) + "".join(f"<td>{cell}</td>" for cell in cells)


def table(head: str, rows: Iterable[str], kind: str = "", caption: str = "") -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    top = f"{caption and f'<caption>{caption}</caption>'}<thead>{head}</thead>"
    return body and f'<table class="{kind}">{top}<tbody>{body}</tbody></table>'


def columns(*titles: str) -> str:
    return f"<tr>{''.join(f'<th scope=col>{title}</th>' for title in titles)}</tr>"


def terms(facts: Iterable[tuple[str, str]]) -> str:
    """The inside of a `<dl>`, without the empty facts."""
    return "".join(f"<dt>{term}</dt><dd>{fact}</dd>" for term, fact in facts if fact)


def standing(display: Display, motion: Motion) -> str:
    """Where the inputs are, as equations."""
    return ", ".join(
        f"{symbol(display, name)} = {display.text(name, 'position', motion[name].position)}"
        for name in display.plan.inputs
    )
