"""Print the worked solution of a mechanism."""

from argparse import ArgumentParser, Namespace

from kinematics import Mechanism, MechanismError
from kinematics.errors import listing, require
from kinematics.mechanism import model_of
from kinematics.working.methods.rate_equations import WAYS
from kinematics.working.parts.position import METHODS
from kinematics.working.problem.problem import Picks
from kinematics.working.solution import Solution

from ..tabs.solution.settings import SHEET
from ..tabs.solution.sheet import CONTENTS, FORMATS, solution_sheet
from . import add_mechanism, add_notation, placed, print_about

NAMED = {
    "eliminate": "a link, slider or variable to eliminate first",
    "disconnect": "a pin, slider or wheel to disconnect, once for each loop",
    "point": "the point whose velocity and acceleration are found",
}


def configure(parser: ArgumentParser) -> None:
    add_mechanism(parser)
    parser.add_argument("--format", choices=FORMATS, default="markdown", type=str.lower)
    parser.add_argument("--method", choices=("all", *METHODS), default="all", help="for position")
    parser.add_argument("--rates", choices=("all", *WAYS), default="all", help="for the rates")
    for key, meaning in NAMED.items():
        parser.add_argument(f"--{key}", metavar="NAME", action="append", default=[], help=meaning)
    parser.add_argument(
        "--part", choices=CONTENTS, action="append", help="only these; give it once for each"
    )
    add_notation(parser)
    parser.add_argument("--imaginary", choices=("i", "j"), default="i")


def run(options: Namespace) -> int:
    return print_about(options.file, lambda mechanism: _sheet(mechanism, options))


def _sheet(mechanism: Mechanism, options: Namespace) -> str:
    mechanism = placed(mechanism, options.at)
    picks = {key: getattr(options, key) for key in NAMED}
    picks["eliminate"] = [model_of(mechanism).spelled(name) for name in options.eliminate]
    picks |= {"method": [options.method], "rates": [options.rates]}
    _check(mechanism, picks)
    is_short = options.notation == "short"
    contents = options.part or SHEET.default
    return solution_sheet(mechanism, options.format, picks, is_short, options.imaginary, contents)


def _check(mechanism: Mechanism, picks: Picks) -> None:
    """The tab passes over a pick that does not apply, but a command must not."""
    solution = Solution(mechanism, picks)
    problem = solution.problem
    for name in picks["disconnect"]:
        require(name, problem.joints.all if problem.joints else (), "a joint", "--disconnect")
    cut = {circuit.joint.name for circuit in problem.circuits if circuit.joint}
    if picks["disconnect"] and cut != set(picks["disconnect"]):
        raise MechanismError(
            "--disconnect: these joints must leave no loop, and no link loose. "
            f"One choice that does is {listing(sorted(cut) or ['none'])}."
        )
    for name in picks["eliminate"]:
        require(name, problem.plan.variables[1:], "an unknown of the loops", "--eliminate")
    for key, part in (("method", "position"), ("point", "coefficients")):
        for name in set(picks[key]) - {"all"}:
            offered = [c for s in solution.part(part) for c in s.choices if c.key == key]
            if known := [option for choice in offered for option in choice.options]:
                require(name, known, f"a {key} that applies to this mechanism", f"--{key}")
