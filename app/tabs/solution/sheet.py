"""A whole worked solution as a file, for the Export menu and the command line."""

from kinematics import Mechanism
from kinematics.working.problem.problem import Picks
from kinematics.working.solution import Solution

from .latex import latex
from .markdown import markdown
from .printable import printable

FORMATS = ("markdown", "latex", "html")


def solution_sheet(
    mechanism: Mechanism, form: str, picks: Picks, short: bool = False, imaginary: str = "i"
) -> str:
    chapters = Solution(mechanism, picks, short).chapters()
    title = f"{mechanism.name}: worked solution"
    if form == "html":
        return printable(title, chapters, imaginary, mechanism, short)
    return (latex if form == "latex" else markdown)(title, chapters, imaginary)
