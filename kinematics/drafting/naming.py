"""Names as the course gives them (A0, B, link 3, a3, β3, s14), and changes of name."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, count
from typing import TypeVar

from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.model.notation import paired
from kinematics.reading.description import Place, Value
from kinematics.reading.limits import LONGEST_NAME
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.units import DEGREES, MILLIMETRES, spelled
from kinematics.reading.values import Kind

Entry = TypeVar("Entry")

JOINTS = "ABCDEFGHKLMNPQRSTUVWXYZ"
# α is left out: it is the angular acceleration.
STEMS = {"length": tuple("abcdfkl"), "angle": ("beta", "gamma", "delta", "phi", "psi")}


def link_name(draft: Draft) -> str:
    return _first_free(draft, map(str, count(2)))


def joint_name(draft: Draft, neighbours: Iterable[str] = ()) -> str:
    """The joint next to the pivot B0 is B."""
    own = [name[0] for name in neighbours if re.fullmatch("[A-Z]0", name)]
    return _first_free(draft, chain(own, JOINTS, _numbered("P")))


def pivot_name(draft: Draft, neighbours: Iterable[str] = ()) -> str:
    letters = [name for name in neighbours if re.fullmatch("[A-Z]", name)]
    return _first_free(draft, chain((f"{joint}0" for joint in (*letters, *JOINTS)), _numbered("O")))


def slider_name(draft: Draft, guide: str, block: str) -> str:
    return _first_free(draft, chain([f"s{guide}{block}"], _numbered("s")))


def dimension_name(draft: Draft, link: str, kind: Kind) -> str:
    number = link if link.isdecimal() else str(list(draft.links).index(link) + 1)
    names = chain((stem + number for stem in STEMS[kind]), _numbered(STEMS[kind][0] + number))
    return _first_free(draft, names)


def symbol_of(draft: Draft, variable: str) -> Symbol:
    """For a link's angle or a slider's slide."""
    is_slide = variable in draft.sliders
    return named(variable) if is_slide else Symbol("θ", paired(draft.frame, variable))


def rename(draft: Draft, old: str, new: str) -> str:
    """Rename a link, point or slider. Two of one kind swap their names."""
    _check(new)
    kinds = (draft.links, draft.points, draft.sliders)
    if any(new in kind and old not in kind for kind in kinds):
        raise MechanismError(f'"{new}" is taken. Links, points and sliders each need their own.')
    names = {new: old, old: new}
    dimensions = {}
    if old in draft.links:
        names |= _following_sliders(draft, names)
        dimensions = _following_dimensions(draft, names)
    relabel(draft, names, dimensions)
    return new


def rename_dimension(draft: Draft, old: str, new: str) -> str:
    _check(new)
    if not new.isidentifier() or spelled(new) in MILLIMETRES | DEGREES:
        raise MechanismError(
            f'"{new}" cannot name a dimension. Start with a letter, as in r2, and avoid units.'
        )
    relabel(draft, {}, {new: old, old: new})
    return new


def relabel(draft: Draft, parts: Mapping[str, str], dimensions: Mapping[str, str]) -> None:
    """Change all these names at once, wherever they stand."""

    def part(name: str) -> str:
        return parts.get(name, name)

    def keyed(table: Mapping[str, Entry]) -> dict[str, Entry]:
        return {part(name): entry for name, entry in table.items()}

    def value(text: Value) -> Value:
        if not isinstance(text, str):
            return text
        return re.sub(r"(?<![\w.])[^\W\d]\w*", lambda word: dimensions.get(word[0], word[0]), text)

    def place(at: Place) -> Place:
        return type(at)(*map(value, at))

    draft.dimensions = {dimensions.get(name, name): v for name, v in draft.dimensions.items()}
    draft.links = {
        part(name): {part(point): place(at) for point, at in link.items()}
        for name, link in draft.links.items()
    }
    draft.sliders = {
        part(name): replace(
            slider,
            guide=part(slider.guide),
            block=part(slider.block),
            point=part(slider.point),
            origin=part(slider.origin) if isinstance(slider.origin, str) else place(slider.origin),
            angle=value(slider.angle),
        )
        for name, slider in draft.sliders.items()
    }
    draft.points, draft.origins = keyed(draft.points), keyed(draft.origins)
    draft.pose, draft.driver = keyed(draft.pose), draft.driver and part(draft.driver)
    driving = draft.start.input
    driving = replace(driving, speed=value(driving.speed), acceleration=value(driving.acceleration))
    draft.start = replace(draft.start, input=driving)


def _check(name: str) -> None:
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise MechanismError(f"A name has from 1 to {LONGEST_NAME} printable characters.")


def _numbered(stem: str) -> Iterator[str]:
    return (f"{stem}{number}" for number in count(1))


def _first_free(draft: Draft, names: Iterable[str]) -> str:
    taken = {*draft.links, *draft.points, *draft.sliders, *draft.dimensions}
    return next(name for name in names if name not in taken)


def _following_sliders(draft: Draft, links: Mapping[str, str]) -> dict[str, str]:
    """When link 3 becomes link 4, s13 becomes s14."""
    names = {
        name: f"s{links.get(s.guide, s.guide)}{links.get(s.block, s.block)}"
        for name, s in draft.sliders.items()
        if name == f"s{s.guide}{s.block}"
    }
    taken = {*draft.links, *draft.points, *draft.sliders} - names.keys()
    is_clear = len({*names.values()} - taken) == len(names)
    return names if is_clear and all(map(str.isdecimal, links)) else {}


def _following_dimensions(draft: Draft, links: Mapping[str, str]) -> dict[str, str]:
    """And a3 becomes a4."""
    names = {}
    for name in draft.dimensions:
        found = re.fullmatch(r"([^\W\d]+)(\d+)", name)
        if found and found[2] in draft.links and links.get(found[2], "").isdecimal():
            names[name] = found[1] + links[found[2]]
    return {} if (draft.dimensions.keys() - names.keys()) & {*names.values()} else names
