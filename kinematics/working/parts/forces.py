"""Forces: what is known, each link's balance, the matrix, and the same effort by virtual work."""

from collections.abc import Iterator

import numpy as np

from kinematics.forces.free_bodies import free_bodies
from kinematics.forces.naming import symbol
from kinematics.forces.results import Forces
from kinematics.motion import Motion, batch_of
from kinematics.working.document import Figure, Mark, Section
from kinematics.working.methods import known_forces
from kinematics.working.methods.equilibrium import Equations
from kinematics.working.methods.virtual_work import virtual_work
from kinematics.working.problem.bodies import Bodies, Push
from kinematics.working.problem.problem import Problem

ARROW = 0.22  # of the mechanism's size


def sections(problem: Problem) -> Iterator[Section]:
    bodies = Bodies(problem)
    if batch_of(problem.motion).limits:
        sheet = bodies.sheet()
        sheet.say(
            "The input is at a limit of its travel. Here it has no leverage, so the effort and the "
            "joint forces that hold a load on the other links are unbounded. Move off the limit."
        )
        yield sheet.section("A singular position")
        return
    known: list[Push] = []
    for title, find, is_there in (
        ("Inertia forces and weights", known_forces.masses, bodies.analysis.inertial),
        ("Loads", known_forces.loads, problem.model.description.loads),
    ):
        if is_there:
            sheet = bodies.sheet()
            known += (push for push in find(bodies, sheet) if push.is_there)
            yield sheet.section(title)
    equilibrium = bodies.analysis.equilibrium
    if equilibrium.singular.any():
        sheet = bodies.sheet()
        sheet.say(
            "The links' equations have no single solution here, and a load that would fold them "
            "makes the joint forces unbounded. Virtual work still gives the effort."
        )
        yield sheet.section("A singular position")
    else:
        yield from _newton_euler(bodies, Equations(bodies, known))
    efforts = [unknown.actions[0] for unknown in equilibrium.unknowns if unknown.part == "effort"]
    for effort in efforts:
        # Its own values, so that each route keeps the result that it found.
        bodies.values = dict(bodies.values)
        virtual_work(bodies, sheet := bodies.sheet(), known, effort)
        yield sheet.section("Virtual work{}", f": driver {effort.name}" * (len(efforts) > 1))


def _newton_euler(bodies: Bodies, equations: Equations) -> Iterator[Section]:
    equations.name_unknowns(sheet := bodies.sheet())
    yield sheet.section("The unknowns")
    moving = list(bodies.geometry.shapes)[1:]
    for link in sorted(moving, key=lambda link: not equations.ends(link)):
        equations.balance(sheet := bodies.sheet(), link)
        sheet.figure = _figure(bodies.problem, link)
        yield sheet.section("Link {}", link)
    equations.solve(sheet := bodies.sheet())
    yield sheet.section("The matrix")
    equations.results(sheet := bodies.sheet())
    yield sheet.section("Results")


def _figure(problem: Problem, link: str) -> Figure:
    def marks(motion: Motion) -> list[Mark]:
        assert problem.model.geometry
        found = []
        for action in free_bodies(Forces(problem.model, motion))[link]:
            if action.force is not None:
                with np.errstate(all="ignore"):
                    size = np.where(abs(action.force) > 1e-9, abs(action.force), np.nan)
                    reach = ARROW * problem.plan.size * action.force / size
                if np.isfinite(reach).any():
                    label = symbol(problem.model.geometry, action)
                    found.append(Mark("arrow", action.at, np.nan_to_num(reach), label, link))
        return found

    return Figure(f"Which way the forces on link {link} act", marks)
