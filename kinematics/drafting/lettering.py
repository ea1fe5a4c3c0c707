"""The ways in which textbooks letter a linkage's points. Each gives every point's new name."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, count

from kinematics.drafting.naming import JOINTS
from kinematics.reading.description import Description
from kinematics.reading.renaming import parts_of


def in_order(description: Description) -> list[str]:
    """The joints, link by link from the first that moves, and then the other points."""
    frame, *moving = description.links.values()
    points = dict.fromkeys(chain(*(sorted(k, key=lambda p: p not in frame) for k in moving), frame))
    return sorted(points, key=lambda point: not _is_joint(description, point))


def round_the_chain(description: Description) -> dict[str, str]:
    """A B C D"""
    return _lettered(description, in_order(description))


def pivots_by_joint(description: Description) -> dict[str, str]:
    """A₀ A B B₀"""
    names = _moving_points(description)
    taken = set(parts_of(description)) - {*names, *(pivots := _pivots(description))}
    taken.update(names.values())
    for pivot, link in pivots.items():
        joints = (p for p in description.links[link] if p in names and _is_joint(description, p))
        kept = [pivot] * bool(re.fullmatch("[A-Z]0", pivot))
        wanted = chain(kept, (f"{letter}0" for letter in chain(map(names.get, joints), _letters())))
        taken.add(name := next(name for name in wanted if name not in taken))
        names[pivot] = name
    return names


def pivots_by_link(description: Description) -> dict[str, str]:
    """O₂ A B O₄"""
    numbers = {k: k if k.isdecimal() else index for index, k in enumerate(description.links, 1)}
    pivots = {pivot: f"O{numbers[link]}" for pivot, link in _pivots(description).items()}
    return _moving_points(description) | pivots


SCHEMES: dict[str, Callable[[Description], dict[str, str]]] = {
    "A₀ A B B₀": pivots_by_joint,
    "O₂ A B O₄": pivots_by_link,
    "A B C D": round_the_chain,
}


def _is_joint(description: Description, point: str) -> bool:
    return sum(point in link for link in description.links.values()) > 1


def _pivots(description: Description) -> dict[str, str]:
    """Each with the first link that turns on it."""
    frame, *moving = description.links
    found: dict[str, str] = {}
    for link in moving:
        for point in description.links[link]:
            if point in description.links[frame]:
                found.setdefault(point, link)
    return found


def _moving_points(description: Description) -> dict[str, str]:
    """They keep their letters, unless the pivots had some of the alphabet."""
    frame = next(iter(description.links.values()))
    moving = [point for point in in_order(description) if point not in frame]
    is_lettered = all(re.fullmatch(r"[A-Z]\d?", point) for point in moving)
    if is_lettered and not any(re.fullmatch("[A-N]", pivot) for pivot in _pivots(description)):
        return {point: point for point in moving}
    return _lettered(description, moving)


def _lettered(description: Description, points: list[str]) -> dict[str, str]:
    """A point that is no joint keeps a name that is not in the way, such as P or O."""
    needed = set(JOINTS[: len(description.points)])
    kept = {p: p for p in points if not _is_joint(description, p) and p not in needed}
    others = [point for point in points if point not in kept]
    taken = set(parts_of(description)) - set(others) - _pivots(description).keys()
    return kept | dict(zip(others, (k for k in _letters() if k not in taken), strict=False))


def _letters() -> Iterator[str]:
    return chain(JOINTS, (f"P{number}" for number in count(1)))
