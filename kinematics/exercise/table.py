"""All that can be asked about one mechanism, by key. A new kind of result is one more source."""

from collections.abc import Iterable, Iterator, Mapping

from kinematics.errors import suggestion
from kinematics.exercise.properties import property_askables
from kinematics.exercise.quantities import Askable, motion_askables, relative_askables
from kinematics.mechanism import Mechanism, model_of
from kinematics.motion import UnknownNameError


def _force_askables(mechanism: Mechanism) -> Iterator[Askable]:
    if model_of(mechanism).loading:
        from kinematics.exercise.forces import force_askables

        yield from force_askables(mechanism)


class Table(Mapping[str, Askable]):
    def __init__(self, mechanism: Mechanism, short: bool = False) -> None:
        self._spelled = model_of(mechanism).spelled
        self._driver = mechanism.driver
        # A later one is looked at only when the earlier ones lack a key.
        self._unread = [
            motion_askables(mechanism, short),
            relative_askables(mechanism),
            _force_askables(mechanism),
            property_askables(mechanism),
        ]
        self._read: dict[str, Askable] = {}

    def __getitem__(self, key: str) -> Askable:
        name, dot, rest = str(key).partition(".")
        spelled = self._spelled(name) + dot + rest
        spelled = f"{self._driver}.effort" if spelled == "effort" else spelled
        while spelled not in self._read and self._read_more():
            pass
        if spelled not in self._read:
            near = [known for known in self if known.startswith(f"{name}.")] or list(self)[:5]
            advice = suggestion(spelled[:100], self)
            advice = advice if len(advice) < 200 else f'Keys look like "{near[0]}".'
            problem = f'"{key!s:.100}" is no quantity of this mechanism. {advice}'
            raise UnknownNameError(problem, key=("exercise", "ask"))
        return self._read[spelled]

    def __iter__(self) -> Iterator[str]:
        while self._read_more():
            pass
        return iter(self._read)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def boxes(self, keys: Iterable[str]) -> list[Askable]:
        """One number each: a place is asked as x and y, and rates and forces in polar form."""
        found = []
        for askable in map(self.__getitem__, keys):
            if askable.shape != "vector":
                found.append(askable)
            else:
                is_polar = askable.measure.power or askable.is_force
                aspects = ("magnitude", "direction") if is_polar else ("x", "y")
                found += [self[f"{askable.key}.{aspect}"] for aspect in aspects]
        return list({askable.key: askable for askable in found}.values())

    def _read_more(self) -> bool:
        if not self._unread:
            return False
        for askable in self._unread.pop(0):
            self._read.setdefault(askable.key, askable)
        return True
