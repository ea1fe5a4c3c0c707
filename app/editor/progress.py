"""Says what a drawing still lacks, or how it moves."""

import math
from collections import Counter
from typing import NamedTuple

from kinematics import Mechanism, MechanismError
from kinematics.drafting.closing_joints import freedoms
from kinematics.drafting.draft import Draft
from kinematics.drafting.meshing import noun_of
from kinematics.errors import listing
from kinematics.mechanism import model_of
from kinematics.model.gearing import doubts
from kinematics.reading.symbols import named

from ..shell.display import capitalised


class Progress(NamedTuple):
    sentence: str
    loose: tuple[str, ...] = ()  # the points to mark


def progress(draft: Draft, result: Mechanism | MechanismError) -> Progress:
    if isinstance(result, Mechanism) and not draft.is_closed:
        return Progress(
            "At these lengths the links do not meet as they were drawn. "
            "Type on, or press Done for another closure."
        )
    if isinstance(result, Mechanism):
        return _lone_crank(draft) or _moving(draft, result)
    if result.key[:1] in (("gears",), ("wheels",)):
        return Progress(str(result))
    if len(draft.links) == 1:
        if draft.points:
            return Progress("There is no moving link yet. Draw a bar from a pivot.")
        return Progress(
            f"The sheet is blank, and lengths are in {draft.start.unit}. "
            "Draw the crank first: it starts at a fixed pivot."
        )
    if adrift := _adrift(draft):
        verb = "is" if len(adrift) == 1 else "are"
        return Progress(
            f"{capitalised(listing(adrift, 'link'))} {verb} not joined to the frame. "
            "Add a pivot, or pin it to another link.",
            _free_ends(draft, adrift),
        )
    if draft.driver is None:
        return Progress("Nothing drives it yet. Take the Driver tool and choose a link or slider.")
    if pivot := _pivot_of_locked_rod(draft):
        return Progress(
            "A bar between a pivot and a fixed guide is locked. "
            f"If both of its ends slide, use Slider on {named(pivot).text} too.",
            (pivot,),
        )
    if not draft.is_closed:
        return Progress(f"The links do not meet yet. {result}")
    if is_loose(result) and (ends := _free_ends(draft, list(draft.links)[1:])):
        verb = "is a free end" if len(ends) == 1 else "are free ends"
        return Progress(
            f"{listing(ends)} {verb}, so the links are still loose. "
            "Add a bar, a pivot, a pin or a slider, or else a further input.",
            ends,
        )
    if is_loose(result):
        return _loose(draft)
    return Progress(str(result))


def is_loose(fault: MechanismError | None) -> bool:
    """Whether it has more freedoms than inputs."""
    return fault is not None and fault.key == ("links",)


def travel(mechanism: Mechanism) -> str:
    plan = model_of(mechanism).plan
    driver, (low, high) = named(mechanism.driver).text, mechanism.travel()
    rolls = mechanism.driver in model_of(mechanism).description.wheels
    noun, verb = ("wheel", "rolls") if rolls else ("slider", "slides")
    if plan.routes:
        driver = f"link {mechanism.driver}" if plan.turns else f"{noun} {driver}"
    if not math.isfinite(high - low):
        return f"{driver} {'turns fully' if plan.turns else f'{verb} freely'}"
    if plan.turns:
        return f"{driver} rocks from {math.degrees(low):.1f}° to {math.degrees(high):.1f}°"
    return f"{driver} {verb} from {low:.4g} to {high:.4g} {mechanism.unit}"


def _moving(draft: Draft, mechanism: Mechanism) -> Progress:
    model, sentences = model_of(mechanism), [f"It moves: {travel(mechanism)}."]
    if draft.gears or draft.wheels or len(draft.inputs) > 1:
        sentences.append(_counted(draft, len(draft.inputs)))
    if draft.gears and model.geometry:
        sentences += doubts(model.geometry, model.description, model.scope)
    return Progress(" ".join(sentences))


def _loose(draft: Draft) -> Progress:
    is_epicyclic = any(mesh.carrier != draft.frame for mesh in draft.geometry().gears.values())
    advice = "a ring, make a gear part of the frame" if is_epicyclic else "a link or a gear pair"
    counted = _counted(draft, max(freedoms(draft, {})[0], len(draft.inputs) + 1))
    return Progress(f"{counted} Add {advice}, or add a further input.")


def _counted(draft: Draft, free: int) -> str:
    """The frame is a link, and a pin through three links is two pins."""
    pins = sum(len(draft.holders(point)) - 1 for point in draft.points)
    counts = Counter(link=len(draft.links), pin=pins, slider=len(draft.sliders))
    counts.update(map(noun_of, draft.gears.values()))
    counts.update("rack" if draft.is_block(w.on) else "wheel" for w in draft.wheels.values())
    parts = listing(_many(count, noun) for noun, count in counts.items() if count)
    but = "for" if free == len(draft.inputs) else "but only"
    return f"{parts}: {_many(free, 'freedom')}, {but} {_many(len(draft.inputs), 'input')}."


def _many(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _lone_crank(draft: Draft) -> Progress | None:
    """A crank alone does move, but nobody means to stop there."""
    if len(draft.links) == 2 and not draft.tracks:
        ends = _free_ends(draft, list(draft.links)[1:])
        return Progress("One link turns so far. Draw the next from its free end.", ends)
    return None


def _pivot_of_locked_rod(draft: Draft) -> str | None:
    fixed = draft.links[draft.frame]
    guided = {slider.point for slider in draft.sliders.values() if slider.guide == draft.frame}
    bars = (link for link in draft.links.values() if link is not fixed and guided & link.keys())
    return next((point for bar in bars for point in bar if point in fixed), None)


def _adrift(draft: Draft) -> list[str]:
    joined = [draft.frame]
    for link in joined:
        pinned = [other for point in draft.links[link] for other in draft.holders(point)]
        sliders = [track for track in draft.tracks.values() if link in (track.guide, track.block)]
        neighbours = [*pinned, *(s.guide for s in sliders), *(s.block for s in sliders)]
        joined += [other for other in dict.fromkeys(neighbours) if other not in joined]
    return [link for link in draft.links if link not in joined]


def _free_ends(draft: Draft, links: list[str]) -> tuple[str, ...]:
    """The unpinned points of links that have fewer than two joints."""
    ends: list[str] = []
    for link in links:
        free = [point for point in draft.links[link] if len(draft.holders(point)) == 1]
        if len(draft.joints_of(link)) < 2 and not draft.is_geared(link):
            ends += free
    return tuple(ends)
