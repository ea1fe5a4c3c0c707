"""What the working draws on the mechanism: vectors, or a construction's circles and lines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Numbers, cross, dot, phasor
from kinematics.motion import Motion
from kinematics.working.document import Figure, Mark
from kinematics.working.formulas.expression import Variable
from kinematics.working.formulas.functions import cis
from kinematics.working.formulas.vectors import Vector, Vectors
from kinematics.working.problem.equations import Circuit
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.terms import SymbolicTerm


class Placed(NamedTuple):
    vector: Vector
    tail: Numbers
    head: Numbers
    direction: Numbers  # of its angle, which a negative length does not change
    owner: str


def _placed(
    problem: Problem, out: Sequence[SymbolicTerm], back: Sequence[SymbolicTerm], motion: Motion
) -> list[Placed]:
    """Head to tail: out along one side of an equation, and back along the other."""
    terms = [(written, written.vectors) for written in out]
    terms += [(written, -Vectors(reversed(written.vectors))) for written in reversed(back)]
    first = (out or back)[0].term.start
    tail, found, given = motion[first].position if first else 0j, [], problem.dimensions.values
    for written, vectors in terms:
        angle, slide = written.term.angle, written.term.slide
        turn = phasor(motion[angle].position) if angle else 1
        for vector in vectors:
            direction = cis(vector.phase).value(given) * turn
            length = vector.size.value(given) * (motion[slide].position if slide else 1)
            owner = written.term.link or angle or slide or ""
            found.append(Placed(vector, tail, tail + length * direction, direction, owner))
            tail = found[-1].head
    return found


def vector_figure(
    problem: Problem, caption: str, left: Sequence[SymbolicTerm], right: Sequence[SymbolicTerm] = ()
) -> Figure:
    def marks(motion: Motion) -> list[Mark]:
        arrows, angles = [], {}
        for vector, tail, head, _, owner in _placed(problem, left, right, motion):
            if vector.is_negative:
                vector, tail, head = -vector, head, tail
            if vector.size.value(problem.dimensions.values):
                label = vector.length.symbol if isinstance(vector.length, Variable) else None
                arrows.append(Mark("arrow", tail, head - tail, label, owner))
            if vector.turn and (vector.turn not in angles or vector.angle == vector.turn):
                direction = phasor(motion[str(vector.turn.key)].position)
                angles[vector.turn] = Mark("angle", tail, direction, vector.turn.symbol, owner)
        return [*arrows, *angles.values()]

    return Figure(caption, marks)


def loop_figure(problem: Problem, circuit: Circuit) -> Figure:
    caption = f"The vectors and angles of loop {circuit.number}"
    return vector_figure(problem, caption, circuit.left, circuit.right)


def construction(
    problem: Problem, circuit: Circuit, unknowns: Sequence[Variable], lead: Variable
) -> Figure:
    """Each unknown lets a joint move on a circle or a line. It lies where the two meet.

    The base of the triangle points the way that the term with `lead` does.
    """
    slides = [unknown for unknown in unknowns if not unknown.angle]

    def marks(motion: Motion) -> list[Mark]:
        moving = _holding(unknowns, _placed(problem, circuit.left, circuit.right, motion))
        lines = [_holding([slide], moving)[0] for slide in slides]
        if len(lines) == 2:
            return [Mark("line", line.tail, line.direction, owner=line.owner) for line in lines]
        is_turning = bool(lines) and lines[0].vector.turn in unknowns
        found = _tangent(moving, lines[0]) if is_turning else _loci(moving, unknowns, lines)
        if lines and not is_turning:
            return found
        tail, span = moving[0].tail, sum(each.head - each.tail for each in moving)
        if _holding([lead], moving)[0].vector.is_negative:
            tail, span = tail + span, -span
        found.append(Mark("arrow", tail, span, problem.helper("d").symbol))
        return found if lines else [*found, Mark("angle", tail, span, problem.helper("φ").symbol)]

    return Figure(f"The construction for loop {circuit.number}", marks)


def _holding(unknowns: Sequence[Variable], placed: list[Placed]) -> list[Placed]:
    """From the first that follows a known vector, since the loop may start in their midst."""
    holds = [each.vector.holds(*unknowns) for each in placed]
    start = next((k for k in range(len(placed)) if holds[k] and not holds[k - 1]), 0)
    return [placed[k] for k in (*range(start, len(placed)), *range(start)) if holds[k]]


def _loci(moving: list[Placed], unknowns: Sequence[Variable], lines: list[Placed]) -> list[Mark]:
    first = next(filter(moving[0].vector.holds, unknowns))
    near = [each for each in moving if each.vector.holds(first)]
    far = [each for each in moving if not each.vector.holds(first)]
    origin = moving[0].tail
    joint = origin + sum(each.head - each.tail for each in near)
    end = joint + sum(each.head - each.tail for each in far)
    loci = [
        Mark("line", joint, part[0].direction, owner=part[0].owner)
        if lines and part[0] is lines[0]
        else Mark("circle", centre, abs(joint - centre), owner=part[0].owner)
        for part, centre in ((near, origin), (far, end))
    ]
    # The other closure is the mirror image in the line of centres, or across the slide.
    centre = next(locus.at for locus in loci if locus.shape == "circle")
    axis = 1j * lines[0].direction if lines else phasor(np.angle(end - origin))
    mirrored = centre + axis**2 * np.conjugate(joint - centre)
    return [*loci, Mark("point", joint), Mark("point", mirrored)]


def _tangent(moving: list[Placed], line: Placed) -> list[Mark]:
    """A turning line passes one end, and touches the circle of its offset about the other."""
    ends = (moving[0].tail, moving[-1].head)
    centre = max(ends, key=lambda end: np.nansum(abs(cross(line.direction, end - line.tail))))
    foot = line.tail + line.direction * dot(line.direction, centre - line.tail)
    return [
        Mark("line", line.tail, line.direction, owner=line.owner),
        Mark("circle", centre, abs(foot - centre), owner=line.owner),
    ]
