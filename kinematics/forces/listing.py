"""Each result of a force analysis with its name and unit, for tables and for exercises."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from kinematics.forces.actions import Action
from kinematics.forces.naming import pair, symbol
from kinematics.forces.results import Forces, analysis_of
from kinematics.model.notation import WHOLE
from kinematics.model.plane import Numbers
from kinematics.reading.symbols import Symbol


class Result(NamedTuple):
    key: str
    owner: str  # such as "link 3"
    words: str  # such as "force at B"
    quantity: str  # what it measures, as `reading.amounts` calls it
    symbol: Symbol
    read: Callable[[Forces], Numbers]
    is_vector: bool = False
    is_return: bool = False  # the opposite of another result


def results(found: Forces) -> Iterator[Result]:
    model = analysis_of(found).links.model
    for driver, reference, *_ in model.drives:
        yield _effort(found, driver, reference)
    yield Result("power", WHOLE, "power", "power", Symbol("P"), attrgetter("power"))
    for joint, links in found.joints.items():
        for link in links:
            yield from _reactions(found, joint, link)
    for key, quantity, shown in (
        ("shaking_force", "force", Symbol("F", "s")),
        ("shaking_moment", "torque", Symbol("M", "s")),
        ("equivalent_inertia", "inertia", Symbol("I", "eq")),
    ):
        if quantity == "inertia" and not model.plan.turns:
            quantity, shown = "mass", Symbol("m", "eq")
        words = key.replace("_", " ")
        yield Result(key, WHOLE, words, quantity, shown, attrgetter(key), quantity == "force")


def _effort(found: Forces, driver: str, reference: str | None) -> Result:
    geometry = analysis_of(found).links.geometry
    if driver in geometry.shapes:
        owner, quantity = f"link {driver}", "torque"
        shown = Symbol("T", pair(reference or geometry.frame, driver))
    else:
        owner, quantity = f"{'slider' if driver in geometry.lines else 'wheel'} {driver}", "force"
        shown = Symbol("P", pair(*geometry.joints[driver].links))
    words = f"driving {quantity}"
    return Result(f"{driver}.effort", owner, words, quantity, shown, lambda of: of.efforts[driver])


def _reactions(found: Forces, joint: str, link: str) -> Iterator[Result]:
    geometry, (first, *others) = analysis_of(found).links.geometry, found.joints[joint]
    source = first if link != first else others[0] if len(others) == 1 else joint
    action = Action("pin", joint, link, None, source=source)
    for part in ("force", "couple") if joint in geometry.lines else ("force",):
        is_force = part == "force"
        yield Result(
            f"{link}/{joint}.{part}",
            f"link {link}",
            f"{part} at {joint}",
            "force" if is_force else "torque",
            symbol(geometry, action, couple=not is_force),
            partial(Forces.on if is_force else Forces.couple, link=link, joint=joint),
            is_vector=is_force,
            is_return=link == first and len(others) == 1,
        )
