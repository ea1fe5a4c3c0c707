"""Each student's paper: their numbers, and the answers to what is asked."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from kinematics import Mechanism
from kinematics.exercise.quantities import Askable
from kinematics.exercise.variants import Terms, terms_of, variant
from kinematics.model.plane import TURN

from ..shell.display import NOISE, Display


class Student(NamedTuple):
    name: str  # which picks the numbers
    rest: str = ""  # whatever else their line of the class list holds

    @property
    def heading(self) -> str:
        return f"{self.name} {self.rest}".strip()


class Paper(NamedTuple):
    student: Student
    display: Display
    terms: Terms

    @property
    def mechanism(self) -> Mechanism:
        return self.display.mechanism

    def answer(self, askable: Askable) -> Any:
        """In the unit shown, and an angle from 0 up to 360°."""
        value = self.terms.marker.value(askable)
        if askable.shape == "word":
            return value
        value = 0.0 if askable.gap(value, 0) < NOISE * askable.scale else value
        return (value % TURN if askable.wraps else value) * askable.measure.factor

    def margin(self, askable: Askable) -> float:
        return self.terms.marker.margin(askable) * askable.measure.factor


def papers(mechanism: Mechanism, students: Iterable[Student], short: bool) -> Iterator[Paper]:
    for student in students:
        own = variant(mechanism, student.name)
        yield Paper(student, Display(own, short), terms_of(own, short))
