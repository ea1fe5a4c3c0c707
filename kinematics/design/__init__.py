"""Dimensions from the motion that is wanted. Angles are radians, and points complex numbers.

Every function returns a `Design`, whose errors and defects come from solving its mechanism.
Only `fit` imports SciPy, and not before it is called.
"""

from kinematics.design.defects import Design
from kinematics.design.fitting import fit
from kinematics.design.freudenstein import from_angles
from kinematics.design.function_generator import from_function
from kinematics.design.quick_return import from_time_ratio

__all__ = ["Design", "fit", "from_angles", "from_function", "from_time_ratio"]
