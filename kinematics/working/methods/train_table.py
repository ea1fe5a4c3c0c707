"""The table method for a gear train: hold the arm and turn one gear, then turn the whole."""

from collections.abc import Iterator
from typing import NamedTuple

from kinematics.errors import listing
from kinematics.working.document import Phrase, Section, Sheet, Text, listed, text
from kinematics.working.formulas.expression import ONE, ZERO, Equation, Expr, Values, Variable
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.relations import Rule, fraction


class Train(NamedTuple):
    """Gears that mesh on one arm, and the turns of each while it is held and the first has one."""

    arm: str
    turns: dict[str, Expr]


def trains(problem: Problem) -> Iterator[Train]:
    waiting = [(rule.mesh, rule) for rule in problem.following.rules if rule.mesh]
    while waiting:
        arm = waiting[0][0].carrier
        gears = _ratios(
            [rule for mesh, rule in waiting if mesh.carrier == arm], waiting[0][0].links[0]
        )
        own = [rule for mesh, rule in waiting if mesh.carrier == arm and mesh.links[0] in gears]
        waiting = [(mesh, rule) for mesh, rule in waiting if rule not in own]
        # One pair on the frame, among loops, is no train.
        if _speed(problem, arm) != ZERO or own[1:] or not problem.groups:
            yield Train(arm, _ratios(own, min(gears, key=lambda gear: _lateness(problem, gear))))


def _ratios(rules: list[Rule], first: str) -> dict[str, Expr]:
    """Each as one fraction, in which an idler's teeth cancel."""
    found = {first: (ONE, ONE)}
    for link in (queue := [first]):
        for rule in rules:
            a, b = rule.mesh.links if rule.mesh else ("", "")
            steps = {a: (b, rule.top, rule.bottom), b: (a, rule.bottom, rule.top)}
            if link in steps and (other := steps[link][0]) not in found:
                found[other] = (found[link][0] * steps[link][1], found[link][1] * steps[link][2])
                queue.append(other)
    return {link: top / bottom for link, (top, bottom) in found.items()}


def _variable(problem: Problem, link: str) -> Variable | None:
    name = problem.plan.turnings[link].variable
    return problem.variable(name) if name else None


def _speed(problem: Problem, link: str) -> Expr:
    variable = _variable(problem, link)
    return problem.rate(variable, 1) if variable else ZERO


def _rank(problem: Problem, link: str) -> int:
    """In the order in which the speeds become known, from those of the links that are fixed."""
    variable = _variable(problem, link)
    return problem.following.order.index(variable) if variable else -1


def _lateness(problem: Problem, gear: str) -> tuple[bool, bool, int]:
    """The one to turn is a sun, or else another gear that moves."""
    assert problem.joints
    shapes, frame = problem.joints.geometry.shapes, problem.joints.geometry.frame
    return (
        _rank(problem, gear) < 0,
        shapes[frame].keys().isdisjoint(shapes[gear]),
        _rank(problem, gear),
    )


def _called(link: str) -> str:
    return f"the {link}" if link.isalpha() and len(link) > 2 else f"link {link}"


def table_sections(problem: Problem, values: Values) -> Iterator[Section]:
    for train in trains(problem):
        if all(_speed(problem, link).is_known(values) for link in (train.arm, *train.turns)):
            table = _Table(problem, train)
            table.tabulate()
            table.solve(values)
            yield table.sheet.section(
                "The table method, for {}", listing(map(_called, train.turns))
            )


class _Table:
    """Each link's speed is y + ratio · x, where y is the arm's."""

    def __init__(self, problem: Problem, train: Train) -> None:
        self.problem, self.train = problem, train
        self.sheet = Sheet(dict(problem.dimensions.values))
        self.is_epicyclic = _speed(problem, train.arm) != ZERO
        self.x, self.y = problem.helper("x"), problem.helper("y") if self.is_epicyclic else ZERO
        self.turns = {train.arm: ZERO} | train.turns
        self.ratios = {link: form.value(self.sheet.values) for link, form in self.turns.items()}
        self.links = list(self.turns if self.is_epicyclic else train.turns)

    def total(self, link: str) -> Expr:
        return self.y + fraction(self.ratios[link]) * self.x

    def _entry(self, link: str) -> Phrase:
        symbols, number = self.turns[link], fraction(self.ratios[link])
        return number if symbols.is_known({}) else Equation((symbols, number))

    def tabulate(self) -> None:
        x, y, links, first = self.x, self.y, self.links, _called(next(iter(self.train.turns)))
        rows: list[list[Phrase | Text]] = [
            [f"Turn {first} once", *map(self._entry, links)],
            [text("Times {}", x), *(self.total(link) - y for link in links)],
        ]
        if self.is_epicyclic:
            arm = _called(self.train.arm)
            self.sheet.say(
                "Hold {} and turn {} once, as in an ordinary train. Scale that to a speed {}. "
                "Then lock the train, turn all of it at a speed {}, and add.",
                *(arm if arm == "the arm" else f"the arm, {arm},", first, x, y),
            )
            rows[0][0] = f"Arm held, turn {first} once"
            rows += [["Turn all together", *[y] * len(links)], ["Total", *map(self.total, links)]]
        else:
            self.sheet.say(
                "The axes are fixed. Turn {} once, and go from mesh to mesh: each gear's turns are "
                "its train value. Then scale them to a speed {}.",
                *(first, x),
            )
        head = (_called(link).removeprefix("the ") for link in links)
        self.sheet.table(["Motion", *(name[0].upper() + name[1:] for name in head)], rows)

    def _source(self, link: str) -> str:
        if (variable := _variable(self.problem, link)) is None:
            return f"{_called(link)} is fixed"
        how = "is given" if variable in self.problem.inputs else "was found above"
        return f"the speed of {_called(link)} {how}"

    def solve(self, values: Values) -> None:
        """From the two speeds that are known first."""
        problem, sheet, ratios, x, y = self.problem, self.sheet, self.ratios, self.x, self.y
        first, *later = sorted(ratios, key=lambda link: _rank(problem, link))
        second = next(link for link in later if abs(ratios[link] - ratios[first]) > 1e-12)
        one, other = sorted((first, second), key=lambda link: link != self.train.arm)
        speeds = {link: _speed(problem, link) for link in (one, other)}
        sheet.values |= {s: values[s] for s in speeds.values() if isinstance(s, Variable)}
        known = [link for link in speeds if link in self.links]
        sheet.say("To fix {}: {}.", listed([x, y][: len(known)]), listed(map(self._source, known)))
        for link in (link for link in known if self.total(link) not in (x, y)):
            sheet.state(self.total(link), speeds[link])
        gain = fraction(1 / (ratios[other] - ratios[one]))
        sheet.define(x, gain * (speeds[other] - speeds[one]), unit="rad/s")
        if self.is_epicyclic:
            sheet.define(y, speeds[one] - fraction(ratios[one]) * x, unit="rad/s")
        sheet.say("The last row then gives the other speeds. Accelerations follow the same table.")
        for link in (link for link in self.links if link not in known):
            if (speed := _speed(problem, link)) != ZERO:
                sheet.define(speed, self.total(link), unit="rad/s")
