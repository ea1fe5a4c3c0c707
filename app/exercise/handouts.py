"""What a lecturer gets for a class list. Each handout comes in pieces, about one a student."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from pathlib import Path

from kinematics import Mechanism, MechanismError
from kinematics.exercise.quantities import Askable
from kinematics.exercise.ranges import folded, targets
from kinematics.exercise.variants import exercise_of
from kinematics.mechanism import description_of, model_of

from ..shell.files import BYTE_ORDER_MARK, as_xml, csv_text, html_start
from ..shell.forms import typed
from .answers import title
from .moodle import question_bank
from .papers import Paper, Student, papers
from .statement import figure, given, question

MOST_STUDENTS = 2000
LONGEST_LINE = 1000
HEADING = re.compile(
    r"(?:students?|(?:sur|user)?names?|first|last|full|given|family|id|number|no|e-?mail|address"
    r"|login|roll|[\W_])+"
)
STYLE = Path(__file__).with_name("sheets.css").read_text(encoding="utf-8")


def class_list(mechanism: Mechanism, text: str) -> list[Student]:
    """One on each line. Of several columns, the first picks the numbers."""
    rows = map(_columns, map(as_xml, text.splitlines()))
    filled = ([cell for cell in row if folded(cell)] for row in rows)
    students = [Student(row[0], " ".join(row[1:])) for row in filled if row]
    students = students[_has_heading(students) :]
    if len(students) > MOST_STUDENTS:
        problem = f"The class list is too long: the limit is {MOST_STUDENTS:,} students."
    elif students or not exercise_of(mechanism).vary:
        return students or [Student("")]
    else:
        problem = "The class list is empty. Give one name or number on each line."
    raise MechanismError(problem, key=("exercise", "students"))


def _has_heading(rows: list[Student]) -> bool:
    """Its first cell has only a heading's words, or no digit where all below it have one."""
    numbered = [bool(re.search(r"\d", row.name)) for row in rows]
    if not rows or numbered[0]:
        return False
    return bool(HEADING.fullmatch(folded(rows[0].name))) or (len(rows) > 2 and all(numbered[1:]))


def _columns(line: str) -> list[str]:
    """The first divider in a line holds for it. The comma in "Lovelace, Ada" is none."""
    found = re.search(r'[\t;]|(?<=[\d"]),|,(?! )', re.sub('"[^"]*"', '""', line))
    divider = found[0] if found else "\t"
    cells = csv.reader([line[:LONGEST_LINE]], delimiter=divider, skipinitialspace=True)
    return [cell.strip() for cell in next(cells)]


def answer_key(
    mechanism: Mechanism, students: Sequence[Student], short: bool, comma: bool = False
) -> Iterator[str]:
    """CSV. With `comma`, numbers have a decimal comma and semicolons between them."""
    for number, paper in enumerate(papers(mechanism, students, short)):
        cells: dict[str, str | float] = {"Student": paper.student.name}
        cells |= {"Details": paper.student.rest} if any(s.rest for s in students) else {}
        cells |= _varied(mechanism, paper)
        for askable in paper.terms.asked:
            unit = askable.measure.unit(mechanism.unit)
            heading = _heading(title(mechanism, askable), unit)
            cells[heading] = paper.answer(askable)
            if askable.shape != "word":
                cells[f"{heading} tolerance"] = float(f"{paper.margin(askable):.3g}")
        rows = [list(cells)] * (not number) + [list(cells.values())]
        text = csv_text(([_cell(cell, comma) for cell in row] for row in rows), comma)
        yield BYTE_ORDER_MARK * (not number) + text


def _varied(mechanism: Mechanism, paper: Paper) -> Iterator[tuple[str, str | float]]:
    description, model = description_of(paper.mechanism), model_of(mechanism)
    for key in exercise_of(mechanism).vary or ():
        target = targets(model)[key]
        if target.input is None:
            value = description.dimensions[target.name]
        else:
            value = getattr(description.inputs[target.input], target.name)
        yield _heading(key, "" if isinstance(value, str) else target.unit(model)), value


def _heading(words: str, unit: str) -> str:
    return f"{words} ({unit.replace('°', 'deg').replace('²', '^2')})" if unit else words


def _cell(content: str | float, comma: bool) -> str:
    """A spreadsheet would take text that starts with one of these signs for a formula."""
    if isinstance(content, str):
        return re.sub(r"(?:^|(?<=[,;]))(?=\s*[-+=@＝＋－＠])", "'", content)
    return typed(content, 7).replace(".", "," if comma else ".")


def sheets(mechanism: Mechanism, students: Sequence[Student], short: bool) -> Iterator[str]:
    """One page to print for each student, with no answer on it."""
    name = escape(mechanism.name)
    yield html_start(mechanism.name, f"<style>{STYLE}</style>") + "<body>\n"
    for paper in papers(mechanism, students, short):
        blanks = "".join(_blank(paper, askable) for askable in paper.terms.asked)
        yield (
            f"<article><header><h1>{name}</h1><p>{escape(paper.student.heading)}</p></header>"
            f"{question(paper.terms.text)}<figure>{figure(paper.mechanism, short=short)}</figure>"
            f'<div class="columns"><section><h2>Given</h2>{given(paper.display)}</section>'
            f'<section><h2>Find</h2><table class="find">{blanks}</table></section></div>'
            "</article>\n"
        )
    yield "</body></html>\n"


def _blank(paper: Paper, askable: Askable) -> str:
    symbol = f"{askable.symbol.html} =" if askable.symbol else ""
    unit = escape(askable.measure.unit(paper.mechanism.unit))
    words = escape(title(paper.mechanism, askable))
    cells = f'<td>{words}</td><td class="math">{symbol}</td><td class="blank"></td><td>{unit}</td>'
    return f"<tr>{cells}</tr>"


HANDOUTS: dict[str, Callable[[Mechanism, Sequence[Student], bool], Iterator[str]]] = {
    "key": answer_key,
    "key-semicolons": partial(answer_key, comma=True),
    "sheets": sheets,
    "moodle": question_bank,
}
