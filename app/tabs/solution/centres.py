"""The table of instant centres, as a chapter of a sheet."""

from kinematics import Mechanism
from kinematics.mechanism import model_of
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Section, Sheet
from kinematics.working.formulas.expression import Variable

from ..vector_tables import centre_cells, named_centres


def centre_sections(mechanism: Mechanism) -> list[Section]:
    size, sheet = model_of(mechanism).plan.size, Sheet()
    rows = [
        (Variable(Symbol(name.base, name.subscript)), *centre_cells(centre, size))
        for name, centre in named_centres(mechanism, mechanism.solve()).items()
    ]
    sheet.say("At each centre two links have the same velocity. The axes are the frame's.")
    sheet.table(("Centre", f"x ({mechanism.unit})", f"y ({mechanism.unit})"), rows)
    return [sheet.section("Coordinates")] if rows else []
