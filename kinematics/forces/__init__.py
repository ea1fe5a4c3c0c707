"""Force analysis, in SI: joint forces, driving efforts, the flywheel and free motion."""

from kinematics.forces.cycles import Flywheel, cycle, flywheel
from kinematics.forces.dynamics import FreeMotion, free_motion
from kinematics.forces.results import Forces, solve

__all__ = ["Flywheel", "Forces", "FreeMotion", "cycle", "flywheel", "free_motion", "solve"]
