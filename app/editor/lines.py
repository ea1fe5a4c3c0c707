"""The typed equations for the page: each typeset or with its mistake marked, and their loops."""

from kinematics import MechanismError
from kinematics.errors import listing
from kinematics.reading.description import Description
from kinematics.reading.pasted import read
from kinematics.reading.symbols import named
from kinematics.reading.syntax import Equation
from kinematics.reading.tokens import LoopError
from kinematics.reading.typed import Typed, WrittenLoop
from kinematics.reading.values import evaluate

from ..shell.display import capitalised

Line = dict[str, object]


def typeset(description: Description, known: tuple[str, ...], is_readable: bool) -> list[Line]:
    texts = description.loops
    try:
        typed = Typed.of(description) if is_readable else Typed.read(texts, variables=known)
        # The first of two parts is no mistake yet.
        loops = [] if typed.lacks_a_part else typed.loops(_values(description, typed))
    except MechanismError as error:
        found = read(texts, known)
        if isinstance(error, LoopError) and all(isinstance(each, Equation) for each in found):
            found = [error if _holds(each, error) else each for each in found]
        return [_line(each, texts) for each in found]
    lines = [_line(equation, texts) | _kind(equation, typed) for equation in typed.equations]
    return lines + [_joined(loop, typed) for loop in loops if len(loop.equations) == 2]


def _values(description: Description, typed: Typed) -> dict[str, float]:
    """Of the dimensions that have one so far."""
    kinds = {spelled: typed.names.get(name) for name, spelled in typed.dimensions.items()}
    return {
        name: evaluate(value, "angle" if kinds[name] else None, description.unit, {}, name)
        for name, value in description.dimensions.items()
        if value != ""
    }


def _holds(equation: Equation | LoopError, error: LoopError) -> bool:
    if isinstance(equation, LoopError):
        return False
    start, end = (
        LoopError("", equation.text, equation.index, at, at)
        for at in (equation.whole.start, equation.whole.end)
    )
    return (start.index, start.start) <= (error.index, error.start) <= (end.index, end.start)


def _line(found: Equation | LoopError, texts: tuple[str, ...]) -> Line:
    text = texts[found.index]
    if isinstance(found, Equation):
        return {"text": text, "tex": found.tex}
    pieces = text[: found.start], text[found.start : found.end], text[found.end :]
    return {"text": text, "pieces": pieces, "problem": capitalised(found.problem)}


def _kind(equation: Equation, typed: Typed) -> Line:
    """A line with no vector may be a slip for a loop, so say how it is read."""
    if equation not in typed.relation_lines:
        return {}
    return {"kind": f"a relation of {'angles' if typed.adds_angles(equation) else 'lengths'}"}


def _joined(loop: WrittenLoop, typed: Typed) -> Line:
    """A slip of sign can still make a loop, so say which loop it is."""
    numbers = sorted(typed.equations.index(equation) + 1 for equation in loop.equations)
    which = "Together they" if len(typed.equations) == 2 else "Equations {} and {}".format(*numbers)
    note = f"{which} are this loop"
    if clockwise := [named(name).text for name in loop.clockwise]:
        note += f", with {listing(clockwise)} measured clockwise"
    return {"text": note, "tex": loop.tex, "note": f"{note}:"}
