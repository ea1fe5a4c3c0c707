"""A whole worked solution as a file, for the Export menu and the command line."""

from app.dashboard.settings import IMAGINARY, NOTATION
from app.dashboard.state import State
from app.solution.latex import latex
from app.solution.markdown import markdown
from app.solution.printable import printable
from app.solution.settings import picks_in
from kinematics import Mechanism
from kinematics.working.problem import Picks
from kinematics.working.solution import PARTS, Solution

FORMATS = ("markdown", "latex", "html")


def solution_sheet(
    mechanism: Mechanism, form: str, picks: Picks, short: bool = False, imaginary: str = "i"
) -> str:
    solution, title = Solution(mechanism, picks, short), f"{mechanism.name}: worked solution"
    parts = {
        f"{n}. {heading}": solution.part(key) for n, (key, heading) in enumerate(PARTS.items(), 1)
    }
    if form == "html":
        return printable(title, parts, imaginary, mechanism, short)
    return (latex if form == "latex" else markdown)(title, parts, imaginary)


def export(state: State, form: str) -> str:
    """With the methods that were picked in the Solution tab."""
    mechanism, short = Mechanism(state.description), state[NOTATION] == "short"
    return solution_sheet(mechanism, form, picks_in(state), short, state[IMAGINARY])
