"""The unit in which each dimension of a mechanism is given."""

from kinematics.mechanism import Mechanism, model_of
from kinematics.reading.ratios import ratio_dimensions


def dimension_units(mechanism: Mechanism) -> dict[str, str]:
    """A ratio or a number of teeth has none."""
    model = model_of(mechanism)
    units = dict.fromkeys(model.scope.dimensions, mechanism.unit)
    units |= dict.fromkeys(model.angle_dimensions, "°")
    return units | dict.fromkeys(ratio_dimensions(model.description), "")
