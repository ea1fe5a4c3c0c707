"""Leads from a verdict to the step of the working in which its quantity is found."""

from kinematics.exercise.quantities import Askable
from kinematics.working.document import Section
from kinematics.working.formulas.expression import Equation, Variable
from kinematics.working.solution import Solution

from ..runtime.bridge import Page
from ..shell.settings import PLAYING, TAB
from ..shell.store import Store
from ..tabs.solution.settings import DRAWN, PART, PICKS, picks_in

PARTS = {"position": "position", "velocity": "rates", "acceleration": "rates"}


def show_step(page: Page, store: Store, askable: Askable) -> None:
    """A property is not worked out, so it leads to the Properties tab."""
    store.set(PLAYING, False)
    if askable.is_force:
        _show_forces(page, store)
        return
    if not askable.source:
        store.set(TAB, "properties")
        return
    name, quantity = askable.source
    display = store.display
    if is_point := display.is_point(name):
        store.set(PICKS["point"], (name,))
    part = "coefficients" if is_point else PARTS.get(quantity, "coefficients")
    solution = Solution(store.mechanism, picks_in(store.state), display.short)
    sections = solution.part(part)
    if is_point:
        index = len(sections) - 1
        letter = {"position": "r", "velocity": "v", "g": "v"}.get(quantity, "a")
        steps = [k for k, found in _found(sections[index]) if found.symbol.base == letter][:1]
    else:
        names = (name, *display.plan.relation(name).multiples)
        variables = [solution.problem.variable(each, quantity) for each in names]
        holding = ((k, v) for v in variables for k, s in enumerate(sections) if v in s.values)
        index, variable = next(holding, (0, None))
        if variable in solution.problem.following.followers:  # a loop may hold it before that
            index = next(k for k, s in enumerate(sections) if variable in s.title and k >= index)
        steps = [k for k, found in _found(sections[index]) if found == variable]
        if askable.key != f"{name}.{quantity}":  # a side of a polygon, tabulated at the end
            index = next((k for k, s in enumerate(sections) if s.figure and k >= index), index)
            steps = [len(sections[index].steps) - 1]
    store.set(PART, part)
    figures = sum(bool(section.figure) for section in sections[: index + 1])
    store.set(DRAWN, figures if sections[index].figure else 0)
    store.set(TAB, "solution")
    page.send("check.step", {"section": index, "step": steps[-1] if steps else 0})


def _show_forces(page: Page, store: Store) -> None:
    """They are all found at once, so it leads to the table of them."""
    sections = Solution(store.mechanism, picks_in(store.state)).part("forces")
    index = next((k for k, section in enumerate(sections) if section.title == ("Results",)), 0)
    store.set(PART, "forces")
    store.set(DRAWN, 0)
    store.set(TAB, "solution")
    page.send("check.step", {"section": index, "step": 0})


def _found(section: Section) -> list[tuple[int, Variable]]:
    """What each equation gives, with the number of its step."""
    return [
        (number, equation.sides[0])
        for number, step in enumerate(section.steps)
        for equation in step.shown
        if isinstance(equation, Equation) and isinstance(equation.sides[0], Variable)
    ]
