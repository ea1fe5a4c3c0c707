"""From another program's text to a description, and what its user should be told."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from kinematics.errors import MechanismError
from kinematics.importing import bare
from kinematics.importing.describing import drafted
from kinematics.importing.drawing import Drawing
from kinematics.importing.driving import drive
from kinematics.mechanism import Mechanism, branch_of, description_of, model_of
from kinematics.model.special import ROUNDING
from kinematics.reading.description import Description
from kinematics.reading.reader import read
from kinematics.reading.writer import write
from kinematics.snapping import Snapped, snapped

# In last decimal places: how far the lengths of one loop can be out, all together.
SLACK = 5
COARSEST = 0.01  # of a link's length: a gap above this is taken to be meant


def imported(text: str, reader: str) -> tuple[Description, list[str]]:
    drawing = _drawing(bare(text), reader)
    draft, names = drafted(drawing)
    drive(draft, drawing, names)
    # Reading it back applies every limit of a file, so that what opens can be saved and shared.
    description = replace(read(write(draft.description())), source="")
    mechanism = Mechanism(description)
    if exact := _exact(mechanism, drawing):
        drawing.notes.insert(0, f"{exact.what} It was made exact by changing {exact.changed}.")
        mechanism = exact.mechanism
    if _share_a_limit(mechanism):
        drawing.notes.append(
            "The inputs move together, so all of them turn back when one meets a limit. To follow "
            "one through its own travel, set the speed of the others to 0."
        )
    return description_of(mechanism), drawing.notes


def _drawing(text: str, reader: str) -> Drawing:
    if reader == "pmks":
        from kinematics.importing.pmks import read
    elif reader == "pyslvs":
        from kinematics.importing.pyslvs import read
    else:
        from kinematics.importing.linkage2 import read
    return read(text)


def _share_a_limit(mechanism: Mechanism) -> bool:
    """In its own program, each input would go on regardless of the others."""
    with suppress(MechanismError):
        running = [drive for drive in model_of(mechanism).drives if drive.speed]
        return len(running) > 1 and any(map(math.isfinite, mechanism.travel()))
    return False


def _exact(mechanism: Mechanism, drawing: Drawing) -> Snapped | None:
    """A linkage that moves is changed by no more than its program's rounding can explain."""
    slack, angles = SLACK * drawing.rounding, model_of(mechanism).angle_dimensions
    lengths = [
        length
        for body in drawing.bodies
        for one, other in combinations(body.points[:6], 2)
        if (length := abs(drawing.places[one] - drawing.places[other]))
    ] or [slack / ROUNDING]
    shares = [min(slack / length, COARSEST) for length in (min(lengths), max(lengths))]
    with suppress(MechanismError):
        branch_of(mechanism)
        for found in filter(None, (snapped(mechanism, share) for share in dict.fromkeys(shares))):
            if all(abs(c.new - c.old) <= slack for c in found.changes if c.name not in angles):
                return found
        return None
    return next(filter(None, (snapped(mechanism, s) for s in sorted({*shares, ROUNDING}))), None)
