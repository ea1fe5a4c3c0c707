"""A short Python program that prints the numbers that the page shows."""

import re

from kinematics import Mechanism, dumps

_SCRIPT = '''\
"""Solves a mechanism from Linkage Lab. It needs the Python package linkage-lab."""

import kinematics

FILE = """\\
{file}"""

mechanism = kinematics.loads(FILE)

# At the file's input. Angles are radians, and a point is the complex number x + yj.
now = mechanism.solve()
print(f"Lengths in {{mechanism.unit}}, angles in rad, time in s")
print("name: position, velocity, acceleration, g, h")
for name, track in now.items():
    values = (track.position, track.velocity, track.acceleration, track.g, track.h)
    print(f"{{name}}:", ", ".join(f"{{value:.10g}}" for value in values))
{partials}
# Over the whole cycle each of these is an array, to plot against cycle.input.
cycle = mechanism.cycle(360)
'''
_PARTIALS = """
# By each input, and by each pair of them. Above, g and h are along the sweep of all the inputs.
for name, track in now.items():
    for by, value in (*track.partial_g.items(), *track.partial_h.items()):
        print(f"{name} by {by}: {value:.10g}")
"""


def script(mechanism: Mechanism) -> str:
    # Whatever the file holds must not end the string that it stands in.
    file = dumps(mechanism).replace("\\", "\\\\").replace("\0", "\\0")
    partials = _PARTIALS if mechanism.drivers[1:] else ""
    return _SCRIPT.format(file=re.sub('"(?="")', r'\\"', file), partials=partials)
