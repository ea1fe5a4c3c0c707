"""The influence coefficients g and h, and how they give the present rates."""

from kinematics import Motion
from kinematics.model.notation import Quantity

from ..runtime.bridge import Page
from ..shell import markup
from ..shell.display import Display, with_unit
from ..shell.landmarks import plotted
from ..shell.settings import NOTATION, PLOTTED
from ..shell.store import Store
from .plots import show_plots


def attach(page: Page, store: Store) -> None:
    def explain() -> None:
        display, motion = store.display, store.present
        workings = "".join(working(display, motion, name) for name in plotted(store))
        caption = f"<h3>From <i>g</i> and <i>h</i>, at {markup.standing(display, motion)}</h3>"
        page.send("readout", {"id": "rates", "html": caption + workings})

    show_plots(page, store, "coefficients", "g", "h")
    store.watch(explain, "present", PLOTTED, NOTATION, tab="coefficients")


def working(display: Display, motion: Motion, name: str) -> str:
    """ẋ = g q̇ and ẍ = h q̇² + g q̈, in symbols and then in numbers."""
    driver = display.plan.driver

    def symbol(of: str, quantity: Quantity) -> str:
        return markup.symbol(display, of, quantity)

    def number(of: str, quantity: Quantity) -> str:
        value = getattr(motion[of], quantity)
        parts = (value.real, value.imag) if display.is_point(of) else (value,)
        return ", ".join(display.number(of, quantity, part) for part in parts)

    def result(quantity: Quantity) -> str:
        shown = f"({number(name, quantity)})" if display.is_point(name) else number(name, quantity)
        return f"<b>{with_unit(shown, display.unit(name, quantity))}</b>"

    g, h = symbol(name, "g"), symbol(name, "h")
    speed, acceleration = symbol(driver, "velocity"), symbol(driver, "acceleration")
    g_now, h_now = f"({number(name, 'g')})", f"({number(name, 'h')})"
    speed_now = f"({number(driver, 'velocity')})"
    acceleration_now = f"({number(driver, 'acceleration')})"

    def equation(quantity: Quantity, *steps: str) -> str:
        sides = " ".join(f"<span>= {step}</span>" for step in (*steps, result(quantity)))
        return f"<p>{symbol(name, quantity)} {sides}</p>"

    equations = equation("velocity", f"{g} {speed}", g_now + speed_now) + equation(
        "acceleration",
        f"{h} {speed}² + {g} {acceleration}",
        f"{h_now}{speed_now}² + {g_now}{acceleration_now}",
    )
    return f'<div class="rates" style="border-color: {display.colour(name)}">{equations}</div>'
