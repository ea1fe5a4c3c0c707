"""Print a link that opens a mechanism in the app."""

from argparse import ArgumentParser, Namespace
from importlib import import_module
from urllib.parse import quote

from kinematics import Mechanism, MechanismError, dumps
from kinematics.errors import require
from kinematics.exercise.variants import require_workable
from kinematics.mechanism import description_of

from .. import features
from ..sharing.links import VERSION, follow, fragment_of
from ..shell.packing import pack
from ..shell.seal import LINK_KEYS, is_sealed
from ..shell.state import State
from . import add_mechanism, placed, print_about
from .serve import USUAL_PORT


def configure(parser: ArgumentParser) -> None:
    add_mechanism(parser)
    parser.add_argument(
        "--site",
        metavar="ADDRESS",
        default=f"http://localhost:{USUAL_PORT}/",
        help="where the app is hosted (default: that of `linkage-lab serve`)",
    )
    parser.add_argument(
        "--set",
        metavar="KEY=VALUE",
        action="append",
        default=[],
        help="a key of a link, such as a2=3.5, tab=motion or embed=1; give it once for each",
    )


def run(options: Namespace) -> int:
    def report(mechanism: Mechanism) -> str:
        state = _state(placed(mechanism, options.at), options.set)
        site = quote(options.site.strip().partition("#")[0], safe="%/:?&=@+~[]")
        return f"{site if '://' in site else f'https://{site}'}#{fragment_of(state)}\n"

    return print_about(options.file, report)


def _state(mechanism: Mechanism, settings: list[str]) -> State:
    """What the page would open. It passes over a key that it cannot use, but a command must not."""
    for module in (*features.SETTINGS, *features.ALWAYS):  # they declare the keys
        import_module(module, features.__package__)
    description, keys = description_of(mechanism), [pair.partition("=") for pair in settings]
    if is_sealed(description):
        require_workable(mechanism)
        for key, _, _ in keys:
            require(key, sorted(LINK_KEYS), "a key that an exercise takes", "--set")
    pairs = (f"&{quote(key)}={quote(text)}" for key, _, text in keys)
    fragment = f"v={VERSION}&m={pack(dumps(mechanism))}{''.join(pairs)}"
    state, complaints = follow(fragment, State(description))
    if complaints:
        raise MechanismError(f"--set: {' '.join(complaints)}")
    Mechanism(state.description).solve()
    return state
