"""Small pieces of HTML that the tabs share. Whatever a user wrote is escaped here."""

from collections.abc import Iterable
from html import escape

from kinematics import Motion
from kinematics.model.notation import Quantity

from .display import Display


def symbol(display: Display, name: str, quantity: Quantity = "position") -> str:
    return f'<span class="math">{display.symbol(name, quantity).html}</span>'


def heading(display: Display, name: str) -> str:
    """The name of a link, slider or point in its colour, at the start of a table's row."""
    swatch = f'<span class="swatch" style="color: {display.colour(name)}"></span>'
    return f'<th scope="row">{swatch}{escape(display.title(name))}</th>'


def row(colour: str, name: str, cells: Iterable[str], style: str = "") -> str:
    swatch = colour and f'<span class="swatch" style="color: {colour}"></span>'
    heading = f'<th scope="row">{swatch}<span class="{style}">{name}</span></th>'
    return heading + "".join(f"<td>{cell}</td>" for cell in cells)


def table(head: str, rows: Iterable[str], kind: str = "", caption: str = "") -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    top = f"{caption and f'<caption>{caption}</caption>'}<thead>{head}</thead>"
    return body and f'<table class="{kind}">{top}<tbody>{body}</tbody></table>'


def columns(*titles: str) -> str:
    return f"<tr>{''.join(f'<th scope=col>{title}</th>' for title in titles)}</tr>"


def standing(display: Display, motion: Motion) -> str:
    """Where the inputs are, as equations."""
    return ", ".join(
        f"{symbol(display, name)} = {display.text(name, 'position', motion[name].position)}"
        for name in display.plan.inputs
    )
