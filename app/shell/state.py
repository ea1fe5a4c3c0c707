"""The app's one value: a mechanism's description, and the settings of the view."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar
from urllib.parse import unquote

from kinematics.errors import suggestion
from kinematics.reading.description import Description
from kinematics.reading.renaming import new_names

T = TypeVar("T")

SETTINGS: dict[str, "Setting[Any]"] = {}


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    """A key of the view, with its text form. `read` raises ValueError for text that it refuses."""

    key: str
    default: T
    read: Callable[[str], T]
    write: Callable[[T], str] = str
    parts: str = ""  # in a list of entries, the pattern of those names that follow a renaming

    def __post_init__(self) -> None:
        SETTINGS[self.key] = self


@dataclass(frozen=True)
class State:
    description: Description
    # The text of each setting that differs from its default, which is how a link holds it.
    view: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, setting: Setting[T]) -> T:
        try:
            return setting.read(self.view[setting.key])
        except (KeyError, ValueError):
            return setting.default

    def having(self, setting: Setting[T], value: T) -> "State":
        view = {**self.view, setting.key: setting.write(value)}
        if value == setting.default:
            del view[setting.key]
        return replace(self, view=view)

    def describing(self, description: Description) -> "State":
        """If that renames parts, the settings follow. So they do on undo, and in the text view."""
        renaming, view = new_names(self.description, description), dict(self.view)
        for key in view.keys() & SETTINGS.keys() if renaming else ():
            if pattern := SETTINGS[key].parts:
                entries = (
                    re.sub(pattern, lambda name: renaming.get(name[0], name[0]), entry)
                    for entry in read_names(view[key])
                )
                view[key] = write_names(tuple(entries))
        return State(description, view)


def choice(key: str, *choices: str) -> Setting[str]:
    """One of some words, of which the first is the default."""

    def read(word: str) -> str:
        if word not in choices:
            raise ValueError(f'{key} cannot be "{word}". {suggestion(word, choices)}')
        return word

    return Setting(key, choices[0], read)


def flag(key: str, default: bool = False) -> Setting[bool]:
    def read(digit: str) -> bool:
        if digit not in ("0", "1"):
            raise ValueError(f"{key} must be 0 or 1.")
        return digit == "1"

    return Setting(key, default, read, lambda value: str(int(value)))


def names(key: str, default: tuple[str, ...] = (), parts: str = "") -> Setting[tuple[str, ...]]:
    return Setting(key, default, read_names, write_names, parts)


def read_names(written: str) -> tuple[str, ...]:
    return tuple(unquote(name) for name in written.split(",") if name)


def write_names(listed: tuple[str, ...]) -> str:
    """Names between commas. A comma within a name is escaped as in an address."""
    return ",".join(name.replace("%", "%25").replace(",", "%2C") for name in listed)


def text(key: str, default: str = "") -> Setting[str]:
    return Setting(key, default, str)


def number(key: str, default: float, low: float, high: float) -> Setting[float]:
    def read(written: str) -> float:
        try:
            if low <= float(written) <= high:
                return float(written)
        except ValueError:
            pass
        raise ValueError(f"{key} must be a number from {low:g} to {high:g}.")

    return Setting(key, default, read, lambda value: repr(value).removesuffix(".0"))
