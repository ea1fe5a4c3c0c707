"""Newton and Euler: three equations for each link, and the matrix that they make."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from kinematics.errors import listing
from kinematics.forces.actions import Action
from kinematics.forces.reactions import Unknown
from kinematics.model.plane import Real
from kinematics.reading.symbols import Symbol, named
from kinematics.working.document import (
    Phrase,
    Sheet,
    Text,
    joined,
    listed,
    one_turn,
    stated,
    text,
    written,
)
from kinematics.working.formulas.expression import (
    ZERO,
    Expr,
    Product,
    Sum,
    Variable,
    plus_first,
    total,
)
from kinematics.working.formulas.functions import column, inverse, tan
from kinematics.working.problem.bodies import FORCE, Bodies, Push, axis_of, clean, only, unit_of

WIDEST_MATRIX = 9  # a wider one is shown in blocks of columns
TALLEST_MATRIX = 30
_PARTS = {"x": "x", "y": "y", "normal": "n", "tangential": "t"}


class Equations:
    """Each of `rows` is zero, and is linear in the `unknowns`."""

    def __init__(self, bodies: Bodies, known: Sequence[Push]) -> None:
        self.bodies, self.known = bodies, known
        self.rows: list[Expr] = []
        self.unknowns: dict[Variable, list[Action]] = {}  # with what one unit of each does
        self.replaced: dict[Variable, Expr] = {}  # by the force along a two-force member
        self._directions: dict[Variable, tuple[Expr, Expr, list[Variable]]] = {}
        self._solved: list[Variable] = []

    def name_unknowns(self, sheet: Sheet) -> None:
        bodies, equilibrium = self.bodies, self.bodies.analysis.equilibrium
        extra = []
        for unknown, value in zip(equilibrium.unknowns, equilibrium.values[0], strict=False):
            extra += self._add(unknown, -1 if value < 0 else 1)
        example = next(iter(self.unknowns.values()))[0]
        sheet.say(
            "{} is the force of link {} on link {}. {} is its opposite, so the equations use only "
            "one of each such pair. Couples are counter-clockwise.",
            *(bodies.force(example), str(example.source), example.link),
            bodies.force(example.and_reaction()[1]),
        )
        named_for: dict[tuple[str, str], list[Variable]] = {}
        for variable, (action, *_) in self.unknowns.items():
            named_for.setdefault((action.kind, action.name), []).append(variable)
        rows = [
            (_title(kind, name), joined(own, ", "), joined([*self._headings(own)], ", "))
            for (kind, name), own in named_for.items()
        ]
        sheet.table(("Where", "Unknowns", "Directions"), rows)
        for sentence, left, right in extra:
            sheet.say("{}", sentence)
            sheet.state(left, right)
            self.rows.append(left - right)

    def _headings(self, variables: list[Variable]) -> Iterator[Text]:
        for variable in (variable for variable in variables if variable in self._directions):
            x, y, angles = self._directions[variable]
            if angles:
                yield text("{}", stated(angles[0], self.bodies.values))
            else:
                yield text("{}", axis_of(x, y))

    def _named(self, actions: list[Action], part: str) -> Variable:
        first = actions[0]
        variable = (
            self.bodies.couple(first) if first.force is None else self.bodies.force(first, part)
        )
        if first.force is not None:
            self._directions[variable] = self.bodies.direction(variable, only(first.force))
        self.unknowns[variable] = actions
        return variable

    def _add(self, unknown: Unknown, sign: int) -> list[tuple[Text, Expr, Expr]]:
        """Returns the equation that teeth or a belt bring, in which `sign` is the force's."""
        bodies, first, squeeze = self.bodies, unknown.actions[0], unknown.squeeze
        if squeeze and first.kind == "belt":
            runs = [self._named([a for a in squeeze.actions if a.run == k], "") for k in (0, 1)]
            if squeeze.share is None:
                return []
            least = bodies.given(Symbol("F", "0"), squeeze.least, first.name)
            sentence = "The slack run of belt {} has the tension {}."
            return [
                (
                    text(sentence, first.name, stated(least, bodies.values, "N")),
                    runs[sign > 0],
                    least,
                )
            ]
        variable = self._named(unknown.actions, _PARTS.get(unknown.part, ""))
        if not (squeeze and squeeze.share):
            return []
        angle = Variable(Symbol("ψ"), angle=True, key=first.name)
        bodies.values[angle] = math.atan(squeeze.share)
        sentence = "The teeth of {} push apart, whichever way they drive. The pressure angle is {}."
        said = text(sentence, first.name, stated(angle, bodies.values))
        return [(said, self._named(squeeze.actions, "r"), sign * variable * tan(angle))]

    def pushes(self, link: str) -> Iterator[Push]:
        """Of the unknowns on a link."""
        for variable, actions in self.unknowns.items():
            for action in (action for action in actions if action.link == link):
                size = self.replaced.get(variable, variable) * (1 if action is actions[0] else -1)
                if action.force is None:
                    yield Push(action, couple=size)
                else:
                    x, y, _ = self._directions[variable]
                    yield Push(action, size * x, size * y)

    def on(self, link: str) -> list[Push]:
        return [*self.pushes(link), *(push for push in self.known if push.action.link == link)]

    def ends(self, link: str) -> list[str]:
        """The two joints of a two-force member."""
        actions = [push.action for push in self.on(link)]
        joints = list(dict.fromkeys(action.name for action in actions))
        is_bar = len(actions) == 4 and {action.kind for action in actions} == {"pin"}
        return joints if is_bar and len(joints) == 2 and only(actions[0].at - actions[2].at) else []

    def balance(self, sheet: Sheet, link: str) -> None:
        bodies, pushes = self.bodies, self.on(link)
        sums = [
            total(p.x for p in pushes),
            total(p.y for p in pushes),
            total(map(bodies.moment, pushes)),
        ]
        arms = (part for p in pushes if p.action.force is not None for part in bodies.arm(p.action))
        given = [stated(part, sheet.values, "m") for part in dict.fromkeys(arms)]
        sheet.say(
            "Sum the forces along x, the forces along y, and the moments about {}.{}",
            bodies.pivot(link)[0],
            text(" The arms are {}.", listed(given)) if given else "",
        )
        for row in (plus_first(row) for row in sums if row != ZERO):
            sheet.substitute(row, 0)
        if ends := self.ends(link):
            sentence = (
                "Link {} is a two-force member, so its forces lie along the line from {} to {}."
            )
            sheet.say(sentence, link, *(named(end).text for end in ends))
        elif _is_idle_block(pushes):
            sheet.say(
                "Block {} is a two-force member: the guide puts no couple on it, and the pin's "
                "force is square to the guide.",
                link,
            )
        if not (ends and self._along(sheet, link)):
            self.rows += sums

    def _along(self, sheet: Sheet, link: str) -> bool:
        """One tension takes the place of four components, unless a neighbour's has taken some."""
        own = [(v, a, a is of[0]) for v, of in self.unknowns.items() for a in of if a.link == link]
        if any(variable in self.replaced for variable, _, _ in own):
            return False
        tension = Variable(Symbol("N", link), key="tension", rank=FORCE)
        *along, angles = self.bodies.direction(tension, only(own[2][1].at - own[0][1].at))
        where = text(", at {}", stated(angles[0], sheet.values)) if angles else ""
        sheet.say("One unknown will do for it: its tension {}{}.", tension, where)
        for index, (variable, _, is_first) in enumerate(own):
            self.replaced[variable] = (
                tension * along[index % 2] * (1 if is_first == (index > 1) else -1)
            )
            sheet.state(variable, self.replaced[variable])
        self._solved.append(tension)
        return True

    def solve(self, sheet: Sheet) -> None:
        unknowns = [*self._solved, *(v for v in self.unknowns if v not in self.replaced)]
        left, right = self._matrix(unknowns)
        found = np.linalg.lstsq(left, right, rcond=1e-13)[0]
        found = found * (abs(found) > 1e-11 * abs(found).max())
        sheet.values.update(zip(unknowns, found[:, 0].tolist(), strict=True))
        sheet.values.update({v: form.value(sheet.values) for v, form in self.replaced.items()})
        a, b = (Variable(Symbol(letter), key="forces", bold=True) for letter in "Ab")
        sheet.values[a], sheet.values[b] = left, right
        counts = (str(len(self.rows)), str(len(unknowns)))
        if len(unknowns) > TALLEST_MATRIX:
            sheet.say(
                "These {} equations in {} unknowns are too many to show as a matrix.", *counts
            )
        else:
            sheet.say(
                "These are {} equations in {} unknowns. Put what is known on the right.", *counts
            )
            _show_matrix(sheet, left, unknowns, b)
        if open_joints := self.bodies.found.undetermined:
            sheet.say(
                "There are more unknowns than equations, so statics cannot give the forces at {}. "
                "The rest are the same in every solution.",
                listing(named(joint).text for joint in open_joints),
            )
        elif len(unknowns) == len(self.rows) <= TALLEST_MATRIX:
            sheet.say("Solve them. Forces are in N, and couples in N·m.")
            sheet.state(column(unknowns), inverse(a) * b, written(found))

    def _matrix(self, unknowns: list[Variable]) -> tuple[Real, Real]:
        whole, ones = np.zeros((len(self.rows), len(unknowns) + 1)), dict.fromkeys(unknowns, 1.0)
        values = self.bodies.values | ones
        for row, expression in zip(whole, self.rows, strict=True):
            parts: dict[int, list[Product]] = {}
            for term in expression.terms:
                place = next((unknowns.index(f) for f in term.factors if f in ones), -1)
                parts.setdefault(place, []).append(term)
            for place, terms in parts.items():
                row[place] = Sum(tuple(terms)).value(values)
        return whole[:, :-1], 0.0 - whole[:, -1:]

    def results(self, sheet: Sheet) -> None:
        bodies, values = self.bodies, sheet.values
        rows: list[list[Phrase | Text]] = []
        scale = max(abs(values[variable]) for variable in self.unknowns)
        firsts = {
            bodies.force(of[0]): of[0] for of in self.unknowns.values() if of[0].force is not None
        }
        for size, action in ((size, a) for size, a in firsts.items() if a.kind != "effort"):
            where = _title(action.kind, action.name)
            if action.name in bodies.found.undetermined:
                rows.append([where, text("{} is not determined", size), "", "", ""])
                continue
            own = [p for p in self.pushes(action.link) if bodies.force(p.action) == size]
            sums = total(push.x for push in own), total(push.y for push in own)
            x, y = (clean(part.value(values), scale) for part in sums)
            parts = [size, bodies.force(action, "x"), bodies.force(action, "y")]
            values.update(zip(parts, (abs(complex(x, y)), x, y), strict=True))
            direction = written(one_turn(math.atan2(y, x)), angle=True) if x or y else ""
            rows.append([where, stated(size, values, "N"), direction, written(x), written(y)])
        sheet.say("The force at each joint.")
        sheet.table(("Where", "Size", "Direction", "Along x", "Along y"), rows)
        sheet.say("What must drive, and the couples of any sliders.")
        for variable, (action, *_) in reversed(self.unknowns.items()):
            is_known = action.name not in bodies.found.undetermined
            if action.kind == "effort" or (action.force is None and is_known):
                sheet.show(stated(variable, values, unit_of(variable)))


def _show_matrix(sheet: Sheet, left: Real, unknowns: list[Variable], b: Variable) -> None:
    if len(unknowns) <= WIDEST_MATRIX:
        sheet.state(written(left) * column(unknowns), written(sheet.values[b]))
        return
    blocks = np.array_split(np.arange(len(unknowns)), math.ceil(len(unknowns) / WIDEST_MATRIX))
    names = [
        [Variable(Symbol(letter, str(k)), key="forces", bold=True) for letter in "Ax"]
        for k in range(1, len(blocks) + 1)
    ]
    sheet.state(total(a * x for a, x in names), b, written(sheet.values[b]))
    for (a, x), block in zip(names, blocks, strict=True):
        own = [unknowns[k] for k in block]
        sheet.values[a], sheet.values[x] = left[:, block], column(own).value(sheet.values)
        sheet.say("{} holds {}.", x, listed(own))
        sheet.state(a, written(left[:, block]))


def _title(kind: str, name: str) -> str:
    word = {"gear": "Gear pair", "effort": "Driver"}.get(kind, kind.capitalize())
    return f"{word} {named(name).text}"


def _is_idle_block(pushes: list[Push]) -> bool:
    """With only its pin and its guide acting on it, both at one place."""
    actions = [push.action for push in pushes]
    kinds = sorted(action.kind for action in actions)
    return kinds == ["pin", "pin", "slider", "slider"] and len({only(a.at) for a in actions}) == 1
