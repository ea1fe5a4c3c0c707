"""Says what a drawing still lacks, or how it moves."""

import math
from typing import NamedTuple

from kinematics import Mechanism, MechanismError
from kinematics.drafting.draft import Draft
from kinematics.errors import listing
from kinematics.mechanism import model_of
from kinematics.reading.symbols import named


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
        return _lone_crank(draft) or Progress(f"It moves: {travel(result)}.")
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
            f"{_capital(listing(adrift, 'link'))} {verb} not joined to the frame. "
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
    if result.key == ("links",) and (ends := _free_ends(draft, list(draft.links)[1:])):
        verb = "is a free end" if len(ends) == 1 else "are free ends"
        return Progress(
            f"{listing(ends)} {verb}, so the links are still loose. "
            "Add a bar, a pivot, a pin or a slider.",
            ends,
        )
    return Progress(str(result))


def travel(mechanism: Mechanism) -> str:
    plan = model_of(mechanism).plan
    driver, (low, high) = named(mechanism.driver).text, mechanism.travel()
    if plan.routes:
        driver = f"link {mechanism.driver}" if plan.turns else f"slider {driver}"
    if not math.isfinite(high - low):
        return f"{driver} {'turns fully' if plan.turns else 'slides freely'}"
    if plan.turns:
        return f"{driver} rocks from {math.degrees(low):.1f}° to {math.degrees(high):.1f}°"
    return f"{driver} slides from {low:.4g} to {high:.4g} {mechanism.unit}"


def _capital(phrase: str) -> str:
    return phrase[0].upper() + phrase[1:]


def _lone_crank(draft: Draft) -> Progress | None:
    """A crank alone does move, but nobody means to stop there."""
    if len(draft.links) == 2 and not draft.sliders:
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
        sliders = [draft.sliders[name] for name in draft.slides_on(link)]
        neighbours = [*pinned, *(s.guide for s in sliders), *(s.block for s in sliders)]
        joined += [other for other in dict.fromkeys(neighbours) if other not in joined]
    return [link for link in draft.links if link not in joined]


def _free_ends(draft: Draft, links: list[str]) -> tuple[str, ...]:
    """The unpinned points of links that have fewer than two joints."""
    ends: list[str] = []
    for link in links:
        free = [point for point in draft.links[link] if len(draft.holders(point)) == 1]
        if len(draft.links[link]) - len(free) + len(draft.slides_on(link)) < 2:
            ends += free
    return tuple(ends)
