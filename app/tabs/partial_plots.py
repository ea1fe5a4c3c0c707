"""Which of several inputs' influence coefficients are plotted, and the buttons that choose."""

from html import escape

from ..shell import markup
from ..shell.display import Display
from ..shell.landmarks import plotted
from ..shell.partials import Partial, partials
from ..shell.settings import BY
from ..shell.state import write_names
from ..shell.store import Store

SWEEP = ("*",)
MOST_DASHES, MOST_CURVES = 3, 6


def plotted_partials(store: Store, order: int) -> list[Partial]:
    """None for the coefficient along the sweep."""
    display, names, by = store.display, plotted(store), _chosen(store)
    if by == SWEEP:
        return []
    if by and order == 2:
        return [Partial(display, (by[0], by[-1]))]
    found = [each for each in partials(display, order) if not by or each.drivers[0] in by]
    return found if _fit(display, names, found) else found[:1]


def _fit(display: Display, names: list[str], found: list[Partial]) -> bool:
    """In one plot, where dashes tell them apart. A point needs its dashes for x and y."""
    units = {each.unit(name) for each in found for name in names}
    is_few = len(found) <= MOST_DASHES and len(found) * len(names) <= MOST_CURVES
    return is_few and len(units) <= 2 and not any(map(display.is_point, names))


def _options(store: Store) -> dict[tuple[str, ...], str]:
    display, names = store.display, plotted(store)
    can_show_all = all(_fit(display, names, partials(display, order)) for order in (1, 2))
    options: dict[tuple[str, ...], str] = {(): "each input"} if can_show_all else {}
    for each in sorted(partials(display, 2), key=lambda each: len(set(each.drivers))):
        symbols = (display.symbol(name).html for name in dict.fromkeys(each.inputs))
        options[*dict.fromkeys(each.drivers)] = markup.math(", ".join(symbols))
    return options | {SWEEP: "the sweep"}


def _chosen(store: Store) -> tuple[str, ...]:
    options = _options(store)
    return store[BY] if store[BY] in options else next(iter(options))


def chooser(store: Store) -> str:
    chosen = _chosen(store)
    buttons = (
        f'<button type="button" data-by="{escape(write_names(by))}" '
        f'aria-pressed="{str(by == chosen).lower()}">{label}</button>'
        for by, label in _options(store).items()
    )
    return f'<div class="by" role="group" aria-label="Plot by">Plot by {"".join(buttons)}</div>'
