"""The influence coefficients g and h, and how they give the present rates."""

from collections import Counter
from collections.abc import Iterator

from kinematics import Motion
from kinematics.model.notation import Quantity

from ..runtime.bridge import Page
from ..shell import markup
from ..shell.display import Display, with_unit
from ..shell.landmarks import plotted
from ..shell.partials import Partial, partials
from ..shell.settings import BY, NOTATION, PLOTTED
from ..shell.store import Store
from .partial_plots import chooser
from .plots import show_plots


def attach(page: Page, store: Store) -> None:
    def explain() -> None:
        display, motion = store.display, store.present
        workings = "".join(working(display, motion, name) for name in plotted(store))
        caption = f"<h3>From <i>g</i> and <i>h</i>, at {markup.standing(display, motion)}</h3>"
        buttons = chooser(store) if display.plan.sweep else ""
        page.send("readout", {"id": "rates", "html": buttons + caption + workings})

    show_plots(page, store, "coefficients", "g", "h")
    store.watch(explain, "present", PLOTTED, NOTATION, BY, tab="coefficients")


def working(display: Display, motion: Motion, name: str) -> str:
    """ẋ = Σ g q̇ and ẍ = ΣΣ h q̇ q̇ + Σ g q̈, in symbols and then in numbers."""

    def equation(quantity: Quantity, terms: list[tuple[str, str]]) -> str:
        result = _number(display, motion, name, quantity)
        result = f"({result})" if display.is_point(name) else result
        # A long sum may break after each of its terms.
        between = " +</span> <span>" if display.plan.sweep else " + "
        steps = [between.join(parts) for parts in zip(*terms, strict=True)]
        steps.append(f"<b>{with_unit(result, display.unit(name, quantity))}</b>")
        sides = " ".join(f"<span>= {step}</span>" for step in steps)
        return f"<p>{markup.symbol(display, name, quantity)} {sides}</p>"

    def terms(order: int, rate: Quantity) -> list[tuple[str, str]]:
        return list(_terms(display, motion, name, order, rate))

    equations = equation("velocity", terms(1, "velocity")) + equation(
        "acceleration", terms(2, "velocity") + terms(1, "acceleration")
    )
    return f'<div class="rates" style="border-color: {display.colour(name)}">{equations}</div>'


def _terms(
    display: Display, motion: Motion, name: str, order: int, rate: Quantity
) -> Iterator[tuple[str, str]]:
    """Each coefficient of an order times its inputs' rates. A mixed one counts twice, and of
    several, those that are zero are left out."""
    quantity: Quantity = "g" if order == 1 else "h"
    every = partials(display, order) or [Partial(display, display.mechanism.drivers * order)]
    moving = [each for each in every if set(each.numbers(motion, name)) != {"0"}]
    for partial in moving or every[:1]:
        own = partial.symbol(name) if display.plan.sweep else display.symbol(name, quantity)
        twice = "2" * (len(set(partial.inputs)) - 1)
        symbols = twice + markup.math(own.html)
        numbers = f"{twice}({', '.join(partial.numbers(motion, name))})"
        for each, power in Counter(partial.inputs).items():
            symbols += f" {markup.symbol(display, each, rate)}{'²' * (power - 1)}"
            numbers += f"({_number(display, motion, each, rate)}){'²' * (power - 1)}"
        yield symbols, numbers


def _number(display: Display, motion: Motion, name: str, quantity: Quantity) -> str:
    value = getattr(motion[name], quantity)
    parts = (value.real, value.imag) if display.is_point(name) else (value,)
    return ", ".join(display.number(name, quantity, part) for part in parts)
