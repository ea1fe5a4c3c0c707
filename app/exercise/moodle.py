"""The variants as a Moodle XML question bank: one question of embedded answers for each."""

import base64
import re
from collections.abc import Iterator, Sequence
from html import escape

from kinematics import Mechanism
from kinematics.exercise.quantities import Askable

from ..shell.files import as_xml
from .answers import title
from .papers import Paper, Student, papers
from .statement import figure, given, question

FIGURE = "mechanism.svg"
NO_SLIP = "No common slip gives this answer."


def question_bank(mechanism: Mechanism, students: Sequence[Student], short: bool) -> Iterator[str]:
    category = _text(f"$course$/{mechanism.name.replace('/', '//')}")
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n'
        f'<question type="category"><category>{category}</category></question>\n'
    )
    for paper in papers(mechanism, students, short):
        name = f"{mechanism.name}: {paper.student.heading}".removesuffix(": ")
        picture = base64.b64encode(as_xml(figure(paper.mechanism, short=short)).encode()).decode()
        yield (
            f'<question type="cloze">\n<name>{_text(name)}</name>\n'
            f'<questiontext format="html">{_text(_question(paper))}\n'
            f'<file name="{FIGURE}" path="/" encoding="base64">{picture}</file>\n'
            "</questiontext>\n</question>\n"
        )
    yield "</quiz>\n"


def _text(content: str) -> str:
    return f"<text>{escape(as_xml(content), quote=False)}</text>"


def _question(paper: Paper) -> str:
    picture = f'<p><img src="@@PLUGINFILE@@/{FIGURE}" alt="The mechanism and its dimensions"></p>'
    parts = [_inert(question(paper.terms.text)), picture, _inert(given(paper.display))]
    for askable in paper.terms.asked:
        symbol = f", {askable.symbol.html} =" if askable.symbol else ":"
        label = _inert(escape(title(paper.mechanism, askable)) + symbol)
        unit = escape(askable.measure.unit(paper.mechanism.unit))
        parts.append(f"<p>{label} {_gap(paper, askable)} {unit}</p>")
    return "".join(parts)


def _inert(markup: str) -> str:
    """These signs would open, divide or close an embedded answer."""
    return re.sub(r"[{}~\\]", lambda sign: f"&#{ord(sign[0])};", markup)


def _gap(paper: Paper, askable: Askable) -> str:
    """Moodle takes the first answer that fits, so the right one leads, and any other comes last."""
    right, factor = paper.answer(askable), askable.measure.factor
    if askable.shape == "word":
        options = ("=" * (choice == right) + choice for choice in askable.choices)
        return f"{{1:MULTICHOICE:{'~'.join(options)}}}"
    causes: dict[str, str] = {}
    for slip, value, margin, wraps in paper.terms.marker.suspects(askable):
        for span in _spans(value * factor, margin * factor, wraps):
            causes.setdefault(span, f"Most likely {slip.cause}")
    answers = [f"={span}" for span in _spans(right, paper.margin(askable), askable.wraps)]
    # Moodle takes one layer of escapes off feedback before it shows it as HTML.
    answers += [f"%0%{span}#{_inert(escape(escape(cause)))}" for span, cause in causes.items()]
    return f"{{1:NUMERICAL:{'~'.join(answers)}~%0%*#{NO_SLIP}}}"


def _spans(value: float, margin: float, wraps: bool) -> list[str]:
    """As `value:margin`. Moodle knows no turns, so an angle is listed for −360° to 360°."""
    values = [value]
    if wraps:
        turns = (value % 360 + shift for shift in (0, -360, 360, -720))
        values = [turn for turn in turns if abs(turn) <= 360 + margin]
    return [f"{each:.7g}:{margin:.3g}" for each in values]
