"""Force analysis, in SI: joint forces, driving efforts, the flywheel and free motion."""

from kinematics.forces.results import Forces, solve

__all__ = ["Forces", "solve"]
