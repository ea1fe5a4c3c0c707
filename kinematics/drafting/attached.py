"""Keeps a draft's masses, loads and exercise true while the links that they refer to change."""

from dataclasses import replace

from kinematics.drafting.draft import Draft
from kinematics.model.inputs import Drive
from kinematics.reading.description import Description, Exercise, Load, Place, Row, Value
from kinematics.reading.renaming import parts_named_in, parts_of


def name_the_only_point(draft: Draft, link: str) -> None:
    """A mass or a force on a link with one point need not name it, until there are two."""
    if len(draft.links[link]) == 1:
        refer_to(draft, link, None, next(iter(draft.links[link])))


def refer_to(draft: Draft, link: str, point: str | None, place: str | Place) -> None:
    if link in draft.masses and draft.masses[link].centre == point:
        draft.masses[link] = replace(draft.masses[link], centre=place)
    for name, load in draft.loads.items():
        if (load.link, load.at) == (link, point) and (point or load.force is not None):
            draft.loads[name] = replace(load, at=place)


def keep_in_place(draft: Draft, link: str, before: Draft) -> None:
    """After a link has got other axes than it had `before`."""
    scope = draft.scope()

    def moved(place: str | Place | None) -> str | Place | None:
        if place is None or isinstance(place, str):
            return place
        return draft.literal(draft.local(link, before.world(link, scope.place(place, link))))

    def turned(value: Value, drive: Drive, times: int = 1) -> Value:
        turn = times * (draft.position(drive) - before.position(drive))
        return draft.tidy(scope.number(value, "angle", link) + turn, "angle") if turn else value

    if link in draft.masses:
        draft.masses[link] = replace(draft.masses[link], centre=moved(draft.masses[link].centre))
    for name, load in draft.loads.items():
        if load.link == link:
            load = replace(load, at=moved(load.at))
            if load.axes == "link" and load.angle is not None:
                load = replace(load, angle=turned(load.angle, Drive(link), -1))
        if load.between and link in load.between and load.free_angle is not None:
            load = replace(load, free_angle=turned(load.free_angle, Drive(*load.between[::-1])))
        for drive in [Drive(load.against)] if load.against else draft.drives[:1]:
            rows = (Row(turned(row.position, drive), row.factor) for row in load.table)
            load = replace(load, table=tuple(rows))
        draft.loads[name] = load


def keep_tables_on(draft: Draft, lead: Drive) -> None:
    """Before another input leads. A load's table is against the first, unless it says otherwise."""
    for name, load in list(draft.loads.items()):
        if load.table and load.against is None:
            draft.loads[name] = replace(load, against=lead.driver)
            if lead.relative_to:  # which no table can name
                _lose_load(draft, name)


def forget_missing(draft: Draft) -> None:
    for link in [link for link in draft.masses if link not in draft.links]:
        del draft.masses[link]
        draft.lost.append(f"the mass of link {link}")
    parts = set(parts_of(draft.parts()))
    for name in [name for name, load in draft.loads.items() if not _parts_of(load) <= parts]:
        _lose_load(draft, name)
    if exercise := draft.start.exercise:
        draft.start = replace(draft.start, exercise=_without_missing(draft, exercise, parts))


def _parts_of(load: Load) -> set[str]:
    return parts_named_in(Description(loads={"": load}), ["loads"])


def _lose_load(draft: Draft, name: str) -> None:
    draft.lost.append(f"{'spring' if draft.loads.pop(name).between else 'load'} {name}")


def _without_missing(draft: Draft, exercise: Exercise, parts: set[str]) -> Exercise:
    gone = set(parts_of(draft.start)) - parts
    unused = draft.start.dimensions.keys() - draft.dimensions_for(draft.parts()).keys()

    def stays(key: str) -> bool:
        named = parts_named_in(Description(exercise=Exercise(ask=(key,))), ["exercise"])
        return not named & gone and key.removeprefix("dimensions.") not in unused

    vary = exercise.vary or {}
    draft.lost += [f"{key} from the exercise" for key in (*exercise.ask, *vary) if not stays(key)]
    ranges = {key: vary[key] for key in vary if stays(key)}
    return replace(exercise, ask=tuple(filter(stays, exercise.ask)), vary=exercise.vary and ranges)
