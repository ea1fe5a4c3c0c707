"""What each export holds. The page turns pictures into PNG and GIF, and saves the files."""

import io
from collections.abc import Iterable

import numpy as np

from kinematics.mechanism import model_of
from kinematics.table import Column

from ..figures.frames import frames
from ..figures.panes import panes, scene_of
from ..shell.files import BYTE_ORDER_MARK, as_xml
from ..shell.settings import IMAGINARY
from ..shell.store import Store
from ..tabs.chart_picture import plot_svg
from ..tabs.charts import TITLES, chart
from ..tabs.solution.settings import SHEET, picks_in
from .pictures import FIGURE_SIZES
from .script import script
from .tables import write_csv
from .vectors import centre_columns, vector_columns

COLUMNS = {"vectors": vector_columns, "centres": centre_columns}
# Every third frame, at 25 a second, is the pace of the page.
FRAME_STEP = 3
MOST_PICTURES = 360  # of an animation, which is three turns of a train that takes more


def content(store: Store, subject: str, form: str) -> str | list[str]:
    """The text of a file. For a picture that is SVG, and for an animation one SVG a frame."""
    if subject.startswith("forces") or (subject == "script" and model_of(store.mechanism).loading):
        return _of_forces(store, subject, form)
    if subject in ("cycle", *COLUMNS):
        results = COLUMNS[subject](store.display, store.cycle) if subject in COLUMNS else None
        return _cycle(store, results, form)
    if subject == "script":
        return script(store.mechanism)
    if subject == "solution":
        from ..tabs.solution.sheet import solution_sheet

        picks, short = picks_in(store.state), store.short
        return solution_sheet(store.mechanism, form, picks, short, store[IMAGINARY], store[SHEET])
    if plot := next((plot for plot in TITLES if subject == f"{plot}-plot"), None):
        shown = chart(store, plot)
        title, display = f"{store.mechanism.name:.40}: {shown.title}", store.display
        if plot in ("velocity", "acceleration"):
            title += f" at {display.text(store.mechanism.driver, 'velocity', store.now.speed, 4)}"
        return as_xml(plot_svg(shown, title))
    pane = subject.removesuffix("-polygon")
    motion = frames(store.mechanism) if form == "gif" else store.now
    scene = scene_of(pane, store.mechanism, motion, FIGURE_SIZES[pane], panes(store).look)
    if form == "gif":
        return [
            as_xml(scene.svg(frame)) for frame in range(0, scene.frames, FRAME_STEP)[:MOST_PICTURES]
        ]
    return as_xml(scene.svg())


def _of_forces(store: Store, subject: str, form: str) -> str:
    from .force_files import force_chart, force_columns, force_script

    if subject == "script":
        return script(store.mechanism) + force_script(store)
    if subject == "forces":
        return _cycle(store, force_columns(store), form)
    shown = force_chart(store, subject.removeprefix("forces-"))
    return as_xml(plot_svg(shown, f"{store.mechanism.name:.40}: {shown.title}"))


@np.errstate(invalid="ignore")  # rates are infinite at a limit of the travel
def _cycle(store: Store, results: Iterable[Column] | None, form: str) -> str:
    file = io.StringIO()
    write_csv(store.mechanism, store.cycle, file, form == "semicolons", results)
    return BYTE_ORDER_MARK * (not file.getvalue().isascii()) + file.getvalue()
