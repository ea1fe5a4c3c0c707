"""A whole worked solution as a file, for the Export menu and the command line."""

from kinematics import Mechanism
from kinematics.working.problem.problem import Picks
from kinematics.working.solution import Solution

from ...shell.settings import IMAGINARY, NOTATION
from ...shell.state import State
from .latex import latex
from .markdown import markdown
from .printable import printable
from .settings import picks_in

FORMATS = ("markdown", "latex", "html")


def solution_sheet(
    mechanism: Mechanism, form: str, picks: Picks, short: bool = False, imaginary: str = "i"
) -> str:
    chapters = Solution(mechanism, picks, short).chapters()
    title = f"{mechanism.name}: worked solution"
    if form == "html":
        return printable(title, chapters, imaginary, mechanism, short)
    return (latex if form == "latex" else markdown)(title, chapters, imaginary)


def export(state: State, form: str) -> str:
    """With the methods that were picked in the Solution tab."""
    mechanism, short = Mechanism(state.description), state[NOTATION] == "short"
    return solution_sheet(mechanism, form, picks_in(state), short, state[IMAGINARY])
