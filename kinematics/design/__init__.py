"""Dimensions from the motion that is wanted. Angles are radians, and points complex numbers.

Every function returns a `Design`, whose errors and defects come from solving its mechanism.
Only `fit` imports SciPy, and not before it is called.
"""

from kinematics.design.angles import from_angles
from kinematics.design.fitting import fit
from kinematics.design.function import from_function
from kinematics.design.quick_return import from_time_ratio
from kinematics.design.result import Design

__all__ = ["Design", "fit", "from_angles", "from_function", "from_time_ratio"]
