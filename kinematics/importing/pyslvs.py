"""Reads a Pyslvs expression, or the YAML project that holds one."""

import cmath
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from kinematics.errors import MechanismError
from kinematics.importing import uncommented
from kinematics.importing.drawing import Body, Drawing, Motor, Slide, last_place, leaders, number
from kinematics.reading.limits import MOST_INPUTS

FRAME = "ground"
_JOINT = re.compile(
    r"J\[(?P<kind>RP|R|P),(?:A\[(?P<angle>[^\]]*)\],)?(?:color\[[^\]]*\],)?"
    r"P\[(?P<x>[^\],]*),(?P<y>[^\],]*)\],L\[(?P<links>[\w,]*)\]\](?:,|(?=\]))"
)
DECIMALS = 4  # to which saving rounds


class Joint(NamedTuple):
    kind: str
    angle: float
    at: complex
    links: list[str]


def read(text: str) -> Drawing:
    text = text.replace("\xa0", " ")
    is_expression = re.match(r"M\s*\[", uncommented(text))
    expression, inputs, stored = (text, [], []) if is_expression else _project(text)
    joints = list(_joints(expression))
    rounding = last_place((joint.at for joint in joints), DECIMALS)
    drawing = Drawing("Pyslvs", "mm", rounding, Body([], FRAME))
    points = [drawing.point(f"P{index}", joint.at) for index, joint in enumerate(joints)]
    bodies = _bodies(drawing, dict(zip(points, joints, strict=True)))
    slides: dict[str, Slide] = {}
    for point, (kind, angle, _, links) in zip(points, joints, strict=True):
        if kind != "R" and len(links) > 1:
            block = bodies[links[1]] if kind == "P" else None
            slides[point] = drawing.slide(bodies[links[0]], block, point, cmath.rect(1, angle))
    for base, tip in inputs:
        if not (base in points and tip in points):
            raise MechanismError(
                f"This project's input from {base:.20} to {tip:.20} names a joint that it lacks."
            )
        both = (body for body in drawing.bodies if {base, tip} <= {*body.points})
        driver = slides.get(base) if base == tip else next(both, None)
        if isinstance(driver, Body):  # so that its angle is the direction from base to tip
            driver.points.sort(key=lambda point: (point != base, point != tip))
        drawing.motors.append(Motor(driver or drawing.frame, base))
    drawing.merge_parallel_slides()
    drawing.leave_out(stored, "the stored mechanism", "only the one in use is opened")
    return drawing


def _bodies(drawing: Drawing, joints: dict[str, Joint]) -> dict[str, Body]:
    """A slider's first link carries its line, and not its point."""
    names = dict.fromkeys([FRAME, *(link for joint in joints.values() for link in joint.links)])
    leader = leaders(names, (joint.links[1:] for joint in joints.values() if joint.kind == "P"))
    held: dict[str, list[str]] = {name: [] for name in leader.values()}
    for point, (kind, _, _, links) in joints.items():
        for link in links if kind == "R" or len(links) == 1 else links[1:]:
            held[leader[link]].append(point)
    drawing.fix(held.pop(FRAME))
    bodies = {FRAME: drawing.frame} | {name: drawing.body(held[name], name) for name in held}
    return {name: bodies[leader[name]] for name in names}


def _joints(expression: str) -> Iterator[Joint]:
    text, at, index = "".join(uncommented(expression).split()), 2, 0
    while text.startswith("M[") and (found := _JOINT.match(text, at)):
        kind, angle, x, y, links = found.groups()
        if kind != "R" and not angle:
            raise MechanismError(f"Slider P{index} of this Pyslvs expression needs an angle, A[…].")
        place = complex(*(number(value, f"A coordinate of P{index}") for value in (x, y)))
        slope = math.radians(number(angle or "0", f"The angle of P{index}"))
        yield Joint(kind, slope, place, [*dict.fromkeys(filter(None, links.split(",")))])
        at, index = found.end(), index + 1
    if text[at:] != "]":
        where = f'cannot be read from "{text[at:]:.40}" on' if text[at:] else "is cut short"
        raise MechanismError(
            f"This Pyslvs expression {where}, at joint P{index}. A joint looks like "
            "J[R, P[0, 0], L[ground, L1]]."
        )


def _project(text: str) -> tuple[str, list[list[str]], list[str]]:
    """The expression, the inputs' joints, and the names of the other mechanisms.

    Only the tree of nodes is built. No tag makes an object, and no alias is expanded.
    """
    import yaml

    def entries(node: object) -> dict[str, object]:
        pairs = node.value if isinstance(node, yaml.MappingNode) else []
        return {key.value: value for key, value in pairs if isinstance(key, yaml.ScalarNode)}

    def items(node: object) -> list[object]:
        if not isinstance(node, yaml.SequenceNode):
            raise MechanismError("The input of this Pyslvs project must be pairs, as in [[0, 1]].")
        return list(node.value)

    def joint(node: object) -> str:
        return f"P{node.value}" if isinstance(node, yaml.ScalarNode) else "a list"

    try:
        project = entries(yaml.compose(text, yaml.SafeLoader))
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f" at line {mark.line + 1}" if mark else ""
        raise MechanismError(f"This Pyslvs project is damaged{where}: it is not YAML.") from None
    expression = project.get("mechanism")
    if not isinstance(expression, yaml.ScalarNode) or not expression.tag.endswith(":str"):
        raise MechanismError('This Pyslvs project has no expression under "mechanism".')
    pairs = items(project["input"])[: MOST_INPUTS + 1] if "input" in project else []
    inputs = [[*map(joint, items(pair)), "", ""][:2] for pair in pairs]
    return expression.value, inputs, [f'"{name:.40}"' for name in entries(project.get("storage"))]
