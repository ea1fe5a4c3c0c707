"""The turning-moment diagram, and the flywheel that evens it out."""

import numpy as np

from kinematics import MechanismError
from kinematics.forces import flywheel
from kinematics.mechanism import model_of
from kinematics.reading.symbols import Symbol

from ...shell import markup
from ...shell.display import figure
from ...shell.forms import Box, Group, read_number, row, typed
from ...shell.store import Store
from ..charts import DASHED, Chart
from .charts import against_input, curve
from .settings import COEFFICIENT
from .survey import Survey


class Sizing:
    """At the input's steady speed, with the inertia forces. It raises where there is no cycle."""

    def __init__(self, survey: Survey) -> None:
        store, self._survey = survey.store, survey
        self._wheel = flywheel(store.mechanism, store[COEFFICIENT])
        self._speed = model_of(store.mechanism).speed
        (self._mean,) = survey.over.cleaned(self._wheel.mean_effort, "torque")
        # An engine's diagram shows what it gives, which is the effort with its sign changed.
        self._gives = self._mean * self._speed < 0

    def chart(self) -> Chart:
        survey, wheel, sign = self._survey, self._wheel, -1 if self._gives else 1
        unit, colour = survey.units.of("torque"), survey.colour(survey.efforts[0])
        shown = (wheel.input >= survey.inputs[0] - 1e-9) & (wheel.input <= survey.inputs[-1] + 1e-9)
        rows = np.flatnonzero(shown)[::2]
        moments = sign * survey.over.cleaned(wheel.effort[rows], "torque")
        curves = [
            curve(Symbol("T"), moments, unit, colour),
            curve(Symbol("T", "mean"), np.full(len(rows), sign * self._mean), unit, dash=DASHED),
        ]
        title = f"Turning moment {'given' if self._gives else 'needed'}"
        return against_input(survey.display, title, "Torque", wheel.input[rows], curves)

    def facts(self) -> str:
        wheel, units, sign = self._wheel, self._survey.units, -1 if self._gives else 1

        def amount(value: float, quantity: str) -> str:
            return f"{figure(units.shown(value, quantity), digits=4)} {units.of(quantity)}"

        mean, more = sign * wheel.mean_effort * bool(self._mean), wheel.inertia - wheel.own_inertia
        facts = {
            "Mean turning moment": amount(mean + 0.0, "torque"),
            f"Mean power {'given' if self._gives else 'needed'}": amount(
                abs(mean * self._speed), "power"
            ),
            "Fluctuation of energy, Δ<i>E</i>": amount(wheel.fluctuation, "energy"),
            "Inertia needed, Δ<i>E</i> / <i>C</i><i>ω</i>²": amount(wheel.inertia, "inertia"),
            "The links’ own, on average": amount(wheel.own_inertia, "inertia"),
            "Flywheel to add": f"<b>{amount(more, 'inertia') if more > 0 else 'none'}</b>",
        }
        return f"<dl>{markup.terms(facts.items())}</dl>"


def coefficient_row(store: Store) -> Group:
    def enter(text: str) -> None:
        share = read_number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if not 1e-6 <= share <= 1:
            raise MechanismError("Type a share of the mean speed, such as 0.02 or 2%.")
        store.set(COEFFICIENT, share)

    return row(Box("Fluctuation of speed, C", typed(store[COEFFICIENT]), enter))
