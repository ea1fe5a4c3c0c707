"""Sections of working as HTML with MathML, for an element of the class "working"."""

from collections.abc import Iterable
from html import escape
from pathlib import Path

from kinematics.working.document import Residuals, Section, Step, Table, Text
from kinematics.working.formulas.expression import Equation
from kinematics.working.formulas.typeset import MathML

from .residuals import residual_plot

# It travels with the markup, because the printable page needs it as much as the app does.
STYLE = f"<style>{Path(__file__).with_name('working.css').read_text(encoding='utf-8')}</style>"


def sections_html(sections: Iterable[Section]) -> str:
    return STYLE + "".join(
        f"<section><h3>{text_html(section.title, 'i')}</h3>"
        f"{steps_html(section.steps, 'i')}</section>"
        for section in sections
    )


def steps_html(steps: Iterable[Step], imaginary: str) -> str:
    return "".join(
        f'<div class="step"><p>{text_html(sentence, imaginary)}</p>'
        f'<div class="shown">{"".join(_shown(item, imaginary) for item in shown)}</div></div>'
        for sentence, shown in steps
    )


def text_html(text: Text, imaginary: str) -> str:
    setter = MathML(imaginary)
    return "".join(
        escape(phrase) if isinstance(phrase, str) else f"<math>{setter.inline(phrase)}</math>"
        for phrase in text
    )


def _shown(item: Equation | Table | Residuals, imaginary: str) -> str:
    if isinstance(item, Residuals):
        return residual_plot(item)
    if isinstance(item, Table):
        head = "".join(f'<th scope="col">{text_html(cell, imaginary)}</th>' for cell in item.head)
        rows = "".join(
            f"<tr>{''.join(f'<td>{text_html(cell, imaginary)}</td>' for cell in row)}</tr>"
            for row in item.rows
        )
        return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
    # Browsers break no line inside a formula, so each term is a formula of its own.
    sides = (
        "".join(f'<math displaystyle="true">{piece}</math>' for piece in side)
        for side in MathML(imaginary).sides(item)
    )
    return f'<div class="equation">{"".join(f"<span>{side}</span>" for side in sides)}</div>'
