"""Fixed-point iteration: each loop is solved in turn for two unknowns, with the others held."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from kinematics.model.plan import Block
from kinematics.model.plane import Real, wrapped
from kinematics.model.poses import Poses
from kinematics.solver.blocks import close, closes
from kinematics.working.formulas.expression import Variable, matrix
from kinematics.working.methods.jacobian import SINGULAR, regularity
from kinematics.working.methods.newton import Iterate
from kinematics.working.problem.equations import Circuit, Group
from kinematics.working.problem.problem import Problem

MOST_SCHEMES = 12


class Scheme(NamedTuple):
    """Which unknowns each loop is solved for. At last, a sweep scales errors by `factor`."""

    turns: tuple[Group, ...]
    factor: float

    @property
    def title(self) -> str:
        return "; ".join(
            f"{turn.title} for {', '.join(unknown.symbol.text for unknown in turn.unknowns)}"
            for turn in self.turns
        )


def schemes(problem: Problem) -> list[Scheme]:
    """The quickest to converge comes first."""
    circuits = [(c, group.unknowns) for group in problem.groups for c in group.circuits]
    if 2 * len(circuits) != sum(len(group.unknowns) for group in problem.groups):
        return []
    found = islice(_pairings(problem, circuits, ()), MOST_SCHEMES)
    return sorted(
        (Scheme(turns, _factor(problem, turns)) for turns in found), key=lambda s: s.factor
    )


def _pairings(
    problem: Problem, left: Sequence[tuple[Circuit, list[Variable]]], turns: tuple[Group, ...]
) -> Iterator[tuple[Group, ...]]:
    if not left:
        yield turns
        return
    (circuit, unknowns), taken = left[0], {u for turn in turns for u in turn.unknowns}
    free = [u for u in unknowns if u not in taken and u.key in circuit.loop.variables]
    for pair in combinations(free, 2):
        turn = Group([circuit], list(pair))
        if regularity(problem, turn) > SINGULAR:
            yield from _pairings(problem, left[1:], (*turns, turn))


def _factor(problem: Problem, turns: Sequence[Group]) -> float:
    """The spectral radius of a sweep, which is a block Gauss-Seidel step."""
    whole = Group([t.circuits[0] for t in turns], [u for t in turns for u in t.unknowns])
    jacobian: Real = matrix(whole.jacobian).value(problem.given | problem.pose)
    owner = np.arange(len(jacobian)) // 2
    latest = jacobian * (owner[:, None] >= owner)
    return float(abs(np.linalg.eigvals(np.linalg.solve(latest, jacobian - latest))).max())


def sweep(problem: Problem, scheme: Scheme, iterate: Iterate) -> Iterate | None:
    for turn in scheme.turns:
        if (found := _nearest_root(problem, turn, iterate)) is None:
            return None
        iterate = iterate | found
    return iterate


def _nearest_root(problem: Problem, turn: Group, latest: Iterate) -> Iterate | None:
    unknowns = sorted(turn.unknowns, key=lambda unknown: not unknown.angle)
    block = Block((turn.circuits[0].loop,), tuple(str(unknown.key) for unknown in unknowns))
    poses = Poses(problem.plan.slides)
    values = problem.following.completed(problem.given | problem.pose | latest)
    for variable in problem.pose:
        poses.set_value(str(variable.key), np.full(2, values[variable]))
    with np.errstate(all="ignore"):
        close(block, poses, np.array([1, -1]))
        is_closed = closes(problem.plan, block, poses)
    gaps = {unknown: poses.value(str(unknown.key)) - latest[unknown] for unknown in unknowns}
    moves = {unknown: wrapped(gap) if unknown.angle else gap for unknown, gap in gaps.items()}
    far = sum(abs(move) / problem.scale(unknown) for unknown, move in moves.items())
    root = np.argmin(np.where(is_closed, far, np.inf))
    return {u: latest[u] + float(moves[u][root]) for u in unknowns} if is_closed[root] else None
