"""Applies the dimensions and the input that a hand-written link gives, keeping the closure."""

from collections.abc import Mapping
from contextlib import suppress

from kinematics import Mechanism, MechanismError
from kinematics.errors import require
from kinematics.mechanism import description_of, model_of, moved_to, with_input
from kinematics.reading.description import Description

from ..shell.forms import file_value

# In the order in which they apply: a position is that of the new driver. `speed.5` is
# the speed of the input whose driver is 5.
INPUT_KEYS = ("driver", "position", "speed", "acceleration")


def changed(
    description: Description, dimensions: Mapping[str, str], driving: Mapping[str, str]
) -> tuple[Description, list[str]]:
    """Also gives the reason for each change that it refuses."""
    if not (dimensions or driving):
        return description, []
    try:
        mechanism = Mechanism(description)
    except MechanismError as error:
        return description, [str(error)]
    refusals = []
    try:
        if dimensions:  # together, since one alone may give a linkage that does not assemble
            mechanism = mechanism.replace(**{k: file_value(text) for k, text in dimensions.items()})
    except MechanismError as error:
        refusals.append(str(error))
    for key in sorted(driving, key=lambda key: (INPUT_KEYS.index(key.partition(".")[0]), key)):
        try:
            mechanism = _with(mechanism, key, driving[key])
        except MechanismError as error:
            refusals.append(str(error))
    return description_of(mechanism), refusals


def _with(mechanism: Mechanism, key: str, text: str) -> Mechanism:
    if key == "driver":
        return mechanism if text == mechanism.driver else mechanism.driven_by(text)
    field, _, name = key.partition(".")
    driver = model_of(mechanism).spelled(name) or mechanism.driver
    require(driver, mechanism.drivers, "a driver", key)
    if field == "driver":
        raise MechanismError(f'"{key:.40}" is not a known key. Only the first driver can change.')
    index = mechanism.drivers.index(driver)
    written = with_input(mechanism, index, **{field: file_value(text)})
    if field == "position":
        position = model_of(written).drives[index].position
        # One that is out of reach stays as it was asked for, and the page then says why.
        with suppress(MechanismError):
            return moved_to(mechanism, {driver: position} if name else position)
    return written
