"""What LaTeX and Markdown share: the order of a sheet, and formulas in TeX that fit a page."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from kinematics.working.document import Table, Text
from kinematics.working.formulas.expression import Equation
from kinematics.working.formulas.typeset import Tex
from kinematics.working.solution import Chapter

LINE_WIDTH = 80  # in letters


class Dialect(NamedTuple):
    """The templates of one markup."""

    title: str
    chapter: str
    section: str
    equation: str
    table: Callable[[list[list[str]]], Iterable[str]]
    escaped: Callable[[str], str]

    def written(self, title: str, chapters: Sequence[Chapter], imaginary: str) -> str:
        setter = Tex(imaginary)

        def line(text: Text) -> str:
            return "".join(
                self.escaped(each) if isinstance(each, str) else f"${setter.inline(each).strip()}$"
                for each in text
            )

        def blocks(chapter: Chapter) -> Iterator[str]:
            yield self.chapter % chapter._asdict()
            for section in chapter.sections:
                yield self.section % line(section.title)
                for sentence, shown in section.steps:
                    yield line(sentence)
                    for item in shown:
                        if isinstance(item, Equation):
                            yield self.equation % _broken(item, setter)
                        elif isinstance(item, Table):
                            yield from self.table(
                                [[*map(line, r)] for r in (item.head, *item.rows)]
                            )

        body = (block for chapter in chapters for block in blocks(chapter))
        return "\n\n".join([self.title % self.escaped(title), *body])


def _broken(equation: Equation, setter: Tex) -> str:
    """In lines that fit a page: broken before an equals sign if that is enough, or else a term."""
    lines = [""]
    for place, side in enumerate(setter.sides(equation)):
        whole = "".join(side)
        is_after_name = place == 1 and _width(lines[-1]) < 12
        if place and not is_after_name and _width(lines[-1] + whole) > LINE_WIDTH:
            lines.append(r"\quad")
        for index, piece in enumerate(side):
            if index and _width(lines[-1] + piece) > LINE_WIDTH:
                lines.append(r"\qquad")
            lines[-1] += piece
    if len(lines) == 1:
        return lines[0].strip()
    return "\\begin{aligned}\n&" + " \\\\\n&".join(lines) + "\n\\end{aligned}"


def _width(tex: str) -> float:
    """Roughly, in letters."""
    tex = re.sub(
        r"\\begin{(.matrix)}(.*?)\\end{\1}", lambda m: max(m[2].split(r"\\"), key=len), tex
    )
    letters = re.sub(r"\\math..|\\dfrac|\\,|[{}_^]", "", tex)
    return len(re.sub(r"\\[a-zA-Z]+ ?", "x", letters)) * (0.7 if r"\dfrac" in tex else 0.9)
