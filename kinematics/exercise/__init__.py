"""Marks a student's answers, and gives each student of a class their own numbers.

>>> import kinematics
>>> verdicts = check(kinematics.example("four-bar"), {"3.velocity": 0.083, "4.velocity": -3.37})
>>> verdicts["3.velocity"].right, verdicts["4.velocity"].slip
(True, 'sign')
"""

from kinematics.exercise.marking import Verdict, check
from kinematics.exercise.variants import variant

__all__ = ["Verdict", "check", "variant"]
