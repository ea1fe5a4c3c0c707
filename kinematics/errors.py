"""The one way in which the package refuses."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches


class MechanismError(ValueError):
    """A refusal, whose message names the cause and the key, link or line at fault."""

    def __init__(self, message: str, *, key: tuple[str, ...] = (), line: int | None = None) -> None:
        super().__init__(message)
        self.key = key
        self.line = line


def listing(names: Iterable[str], noun: str = "") -> str:
    """Names as a phrase: `links 3, 4 and 5`."""
    *most, last = names
    phrase = f"{', '.join(most)} and {last}" if most else last
    return f"{noun}{'s' if most else ''} {phrase}" if noun else phrase


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    names = {candidate.lower(): candidate for candidate in known}
    if nearest := get_close_matches(name.lower(), names, n=1):
        return f'Did you mean "{names[nearest[0]]}"?'
    return f"The choices are {listing(names.values())}." if names else "There are none."


def require(name: str, known: Collection[str], what: str, *key: str) -> None:
    if name not in known:
        problem = f'{".".join(key)}: "{name}" is not {what}. {suggestion(name, known)}'
        raise MechanismError(problem, key=key)
