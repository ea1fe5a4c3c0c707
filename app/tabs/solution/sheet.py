"""A worked solution as a file, for the Export menu and the command line."""

from collections.abc import Collection

from kinematics import Mechanism
from kinematics.working.problem.problem import Picks
from kinematics.working.solution import PARTS, Chapter, Solution, parts_of

from .centres import centre_sections
from .latex import latex
from .markdown import markdown
from .printable import printable
from .settings import SHEET

FORMATS = ("markdown", "latex", "html")
CONTENTS = (*SHEET.default, "centres")


def solution_sheet(
    mechanism: Mechanism,
    form: str,
    picks: Picks,
    short: bool = False,
    imaginary: str = "i",
    contents: Collection[str] = SHEET.default,
) -> str:
    title, chapters = title_of(mechanism), chapters_of(mechanism, picks, short, contents)
    if form == "html":
        return printable(title, chapters, imaginary, mechanism, short, "figures" in contents)
    return (latex if form == "latex" else markdown)(title, chapters, imaginary)


def title_of(mechanism: Mechanism) -> str:
    return f"{mechanism.name}: worked solution"


def chapters_of(
    mechanism: Mechanism, picks: Picks, short: bool, contents: Collection[str]
) -> list[Chapter]:
    """`contents` are some of CONTENTS. The parts are numbered as they come."""
    solution = Solution(mechanism, picks, short)
    keys = parts_of(mechanism) if len(contents) > 1 else PARTS  # alone, a part says why it is empty
    parts = [(key, PARTS[key].title, solution.part(key)) for key in keys if key in contents]
    if "centres" in contents:
        parts.append(("centres", "Instant centres", centre_sections(mechanism)))
    parts = [(key, title, sections) for key, title, sections in parts if sections]
    return [Chapter(key, n, title, steps) for n, (key, title, steps) in enumerate(parts, 1)]
