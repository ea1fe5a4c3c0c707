"""Names as the course gives them (A0, B, link 3, a3, β3, s14), and changes of name."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, count
from typing import TypeAlias, TypeVar

from kinematics.drafting.draft import Draft, tables_of
from kinematics.errors import MechanismError
from kinematics.model.notation import paired, relative
from kinematics.reading.description import Description
from kinematics.reading.limits import LONGEST_NAME
from kinematics.reading.renaming import parts_of, renamed
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.units import DEGREES, MILLIMETRES, spelled

Entry = TypeVar("Entry")
Names: TypeAlias = Mapping[str, str]  # the new, by the old

JOINTS = "ABCDEFGHKLMNPQRSTUVWXYZ"
# α is left out: it is the angular acceleration.
STEMS = {
    "length": tuple("abcdfkl"),
    "angle": ("beta", "gamma", "delta", "phi", "psi"),
    "teeth": ("N", "n", "z"),
    "radii": ("r", "R"),
    "phase": ("phi", "psi"),
}


def link_name(draft: Draft) -> str:
    return _first_free(draft, map(str, count(2)))


def joint_name(draft: Draft, neighbours: Iterable[str] = ()) -> str:
    """The joint next to the pivot B0 is B."""
    own = [name[0] for name in neighbours if re.fullmatch("[A-Z]0", name)]
    return _first_free(draft, chain(own, JOINTS, _numbered("P")))


def pivot_name(draft: Draft, neighbours: Iterable[str] = ()) -> str:
    letters = [name for name in neighbours if re.fullmatch("[A-Z]", name)]
    return _first_free(draft, chain((f"{joint}0" for joint in (*letters, *JOINTS)), _numbered("O")))


def origin_name(draft: Draft) -> str:
    return _first_free(draft, chain("O", _numbered("O")))


def slider_name(draft: Draft, guide: str, block: str) -> str:
    return _first_free(draft, chain([f"s{guide}{block}"], _numbered("s")))


def pair_name(draft: Draft, stem: str) -> str:
    return _first_free(draft, _numbered(stem))


def dimension_name(draft: Draft, link: str, kind: str) -> str:
    number = link if link.isdecimal() else str(list(draft.links).index(link) + 1)
    names = chain((stem + number for stem in STEMS[kind]), _numbered(STEMS[kind][0] + number))
    return _first_free(draft, names)


def symbol_of(draft: Draft, variable: str, relative_to: str | None = None) -> Symbol:
    """For a link's angle or a slide."""
    if variable in draft.tracks:
        return named(variable)
    pair = relative(relative_to, variable) if relative_to else paired(draft.frame, variable)
    return Symbol("θ", pair)


def rename(draft: Draft, old: str, new: str) -> str:
    relabel(draft, *swapping(draft.parts(), old, new))
    return new


def swapping(description: Description, old: str, new: str) -> tuple[Names, Names]:
    """For a link, point or slider to have a new name. Two of one kind swap their names."""
    _check(new)
    joints = (description.sliders, description.gears, description.wheels)
    kinds = (description.links, description.points, *joints)
    if not any(new in kind and old in kind for kind in kinds):
        return with_followers(description, {old: new})
    return with_followers(description, {new: old, old: new})


def with_followers(description: Description, names: Names) -> tuple[Names, Names]:
    """The new names of parts and of dimensions: those named for a link follow its number."""
    for name, times in Counter(names.get(part, part) for part in parts_of(description)).items():
        if times > 1:
            raise MechanismError(
                f'"{name}" is taken. Links, points and sliders each need their own.'
            )
    links = {old: new for old, new in names.items() if old in description.links}
    sliders = _following_sliders(description, links)
    return {**sliders, **names}, _following_dimensions(description, links)


def rename_dimension(draft: Draft, old: str, new: str) -> str:
    _check(new)
    if not new.isidentifier() or spelled(new) in MILLIMETRES | DEGREES:
        raise MechanismError(
            f'"{new}" cannot name a dimension. Start with a letter, as in r2, and avoid units.'
        )
    relabel(draft, {}, {new: old, old: new})
    return new


def relabel(draft: Draft, parts: Names, dimensions: Names) -> None:
    """Change all these names at once, wherever they stand."""

    def keyed(table: Mapping[str, Entry]) -> dict[str, Entry]:
        return {parts.get(name, name): entry for name, entry in table.items()}

    new = renamed(draft.parts(), parts, dimensions)
    draft.start = renamed(draft.start, parts, dimensions)
    vars(draft).update(tables_of(new), inputs=list(new.inputs[: len(draft.inputs)]))
    draft.links = {name: dict(link) for name, link in new.links.items() if isinstance(link, dict)}
    draft.points, draft.origins = keyed(draft.points), keyed(draft.origins)
    draft.pose = keyed(draft.pose)


def _check(name: str) -> None:
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise MechanismError(f"A name has from 1 to {LONGEST_NAME} printable characters.")


def _numbered(stem: str) -> Iterator[str]:
    return (f"{stem}{number}" for number in count(1))


def _first_free(draft: Draft, names: Iterable[str]) -> str:
    taken = {*parts_of(draft.parts()), *draft.points, *draft.dimensions}
    return next(name for name in names if name not in taken)


def _following_sliders(description: Description, links: Names) -> dict[str, str]:
    """When link 3 becomes link 4, s13 becomes s14."""
    names = {
        name: f"s{links.get(s.guide, s.guide)}{links.get(s.block, s.block)}"
        for name, s in description.sliders.items()
        if name == f"s{s.guide}{s.block}"
    }
    taken = set(parts_of(description)) - names.keys()
    is_clear = len({*names.values()} - taken) == len(names)
    return names if is_clear and all(map(str.isdecimal, [*links, *links.values()])) else {}


def _following_dimensions(description: Description, links: Names) -> dict[str, str]:
    """And a3 becomes a4."""
    names = {}
    for name in description.dimensions:
        found = re.fullmatch(r"([^\W\d]+)(\d+)", name)
        if found and found[2] in description.links and links.get(found[2], "").isdecimal():
            names[name] = found[1] + links[found[2]]
    return {} if (description.dimensions.keys() - names.keys()) & {*names.values()} else names
