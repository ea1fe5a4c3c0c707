"""What the Forces tab exports, in its units, and static if it is set so."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from kinematics import MechanismError
from kinematics.table import Column, in_ascii

from ..figures.panes import STATIC
from ..shell.store import Store
from ..tabs.charts import Chart
from ..tabs.forces import free
from ..tabs.forces.charts import CHARTS, inertia_chart
from ..tabs.forces.flywheel import Sizing
from ..tabs.forces.polar import Polar
from ..tabs.forces.settings import COEFFICIENT, FREE_START, VIEW
from ..tabs.forces.survey import Survey, read
from .forces import title_of
from .tables import cell_text

_SCRIPT = """
from kinematics import forces

# {analysis} forces, at the file's input. They come in SI, and a force is a complex number.
found = forces.solve(mechanism{rates})
FORCE, TORQUE = {force!r}, {torque!r}  # one {units[0]} and one {units[1]}, in SI
SLIDES = {slides!a}  # the drivers whose effort is a force
print("Forces in {units[0]}, torques in {units[1]}")
for driver, effort in found.efforts.items():
    print(f"effort of {{driver}}: {{effort / (FORCE if driver in SLIDES else TORQUE):.10g}}")
for joint, links in found.joints.items():
    for link in links:
        force, couple = found.on(link, joint) / FORCE, found.couple(link, joint) / TORQUE
        print(f"{{joint}} on {{link}}: {{force:.10g}}, couple {{couple:.10g}}")
print(f"shaking force: {{found.shaking_force / FORCE:.10g}}")
over_cycle = forces.cycle(mechanism, 360{rates})
"""
_FLYWHEEL = """
print("In SI:", forces.flywheel(mechanism, {coefficient!r}))
"""
_FREE = """
# Free motion, in SI. Plot run.speed against run.time.
run = forces.free_motion(mechanism, {seconds!r}, effort={effort!r}{start})
print(f"speed after {{run.time[-1]:g}} s: {{run.speed[-1]:.10g}}")
"""


def force_columns(store: Store) -> Iterator[Column]:
    """At the inputs of `store.cycle`. A vector has its size and its components."""
    survey = Survey(store)
    shown = survey.at(store.cycle)
    for result in survey.results:
        values, unit = read(result, shown), _plain(survey.units.of(result.quantity))
        parts = {"": values}
        if result.is_vector:
            parts = {"": np.abs(values), " x": values.real, " y": values.imag}
        title = cell_text(title_of(result)) + " static" * store[STATIC]
        yield from (Column(f"{title}{axis} ({unit})", part, 0) for axis, part in parts.items())


def force_chart(store: Store, name: str) -> Chart:
    """Its title says which analysis it is."""
    survey = Survey(store)
    if name == "inertia":
        return inertia_chart(survey)
    if name == "moment":
        return Sizing(survey).chart()
    chart = Polar(survey).chart() if name == "bearing" else CHARTS[name](survey)
    speed = store.display.text(store.mechanism.driver, "velocity", store.now.speed, 4)
    return chart._replace(title=chart.title + (", static" if store[STATIC] else f" at {speed}"))


def force_script(store: Store) -> str:
    """To follow the script for the motion."""
    survey, is_static = Survey(store), store[STATIC]
    units, slides = survey.units, survey.over.model.slides
    force, torque = (units.size(quantity) for quantity in ("force", "torque"))
    text = _SCRIPT.format(
        analysis="Static" if is_static else "Dynamic",
        rates=", speed=0, acceleration=0" * is_static,
        force=force,
        torque=torque,
        units=[_plain(units.of(quantity)) for quantity in ("force", "torque")],
        slides=[driver for driver in store.mechanism.drivers if driver in slides],
    )
    with suppress(MechanismError):
        Sizing(survey)
        text += _FLYWHEEL.format(coefficient=store[COEFFICIENT])
    if store[VIEW] == "free" and not store.mechanism.drivers[1:]:
        start = ", speed=0" * (store[FREE_START] == "rest")
        text += _FREE.format(seconds=free.duration(store), effort=free.effort(store), start=start)
    return text


def _plain(unit: str) -> str:
    return in_ascii(unit).replace("·", " ")
