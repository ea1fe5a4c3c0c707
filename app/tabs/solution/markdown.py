"""A worked solution as Markdown, with its formulas in TeX between dollar signs."""

import re
from collections.abc import Iterator, Sequence

from kinematics.working.solution import Chapter

from .tex import Dialect


def markdown(title: str, chapters: Sequence[Chapter], imaginary: str) -> str:
    dialect = Dialect("# %s", "## %(number)s. %(title)s", "### %s", "$$\n%s\n$$", _table, _escaped)
    return dialect.written(title, chapters, imaginary) + "\n"


def _table(cells: list[list[str]]) -> Iterator[str]:
    head, *rows = cells
    yield "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def _escaped(words: str) -> str:
    words = re.sub(r"[\\`*_\[\]#|$~]", r"\\\g<0>", re.sub(r"\s+", " ", words))
    return words.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
