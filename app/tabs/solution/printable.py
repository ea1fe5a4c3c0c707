"""A worked solution as one page with its figures, which needs no script and no other file."""

from collections.abc import Iterator, Sequence
from functools import partial
from html import escape
from pathlib import Path

from kinematics import Mechanism
from kinematics.working.document import Figure
from kinematics.working.solution import Chapter

from ...figures.annotations import Annotation
from ...figures.dimensioned import dimensioned
from ...figures.drawing import mechanism_scene
from ...figures.look import Look
from ...figures.polygons import polygon_scene
from ...shell.files import html_start
from .constructions import drawn
from .markup import STYLE, steps_html, text_html
from .widths import width

FIGURE_SIZE = (380, 270)
LARGE_SIZE = (470, 360)
POLYGON_SIZE = (380, 320)
COLUMN = 29  # ems of a formula, on A4 paper
LEAST_ZOOM = 0.72
PAGE_STYLE = f"<style>{Path(__file__).with_name('print.css').read_text(encoding='utf-8')}</style>"


def printable(
    title: str,
    chapters: Sequence[Chapter],
    imaginary: str,
    mechanism: Mechanism,
    short: bool,
    has_figures: bool = True,
) -> str:
    body = [_figure(dimensioned(mechanism, LARGE_SIZE, short=short), style="large")] * has_figures
    captions = set()
    for key, number, heading, sections in chapters:
        body.append(f"<h2>{number}. {heading}</h2>")
        for section in sections:
            body.append(f"<h3>{text_html(section.title, imaginary)}</h3>")
            if has_figures and (figure := section.figure) and figure.caption not in captions:
                captions.add(figure.caption)
                body.append(_figure(_marked(figure, mechanism, short), figure.caption))
            body += (_fitted(steps_html([step], imaginary)) for step in section.steps)
        body += _closing_figures(key, mechanism, short) if has_figures else ()
    return "\n".join(
        [
            html_start(title, PAGE_STYLE + STYLE),
            f'<body><main class="working"><h1>{escape(title)}</h1>',
            *body,
            "</main></body></html>\n",
        ]
    )


def _marked(figure: Figure, mechanism: Mechanism, short: bool) -> str:
    """Fitted to the pose and its arrows, unless circles or lines need the room of the cycle."""
    marks = figure.marks(mechanism.solve())
    ends = [at + reach * k for shape, at, reach, *_ in marks if shape == "arrow" for k in (0, 1)]
    is_close = not any(mark.shape in ("circle", "line") for mark in marks)
    annotation = Annotation(partial(drawn, figure, mechanism), holds=ends, faded=True)
    look = Look(("labels",), annotations=(annotation,), short=short, pose_only=is_close)
    return mechanism_scene(mechanism, size=FIGURE_SIZE, look=look).svg()


def _fitted(step: str) -> str:
    """What is a little too wide for a column is set smaller. What is far too wide takes both."""
    wanted = max(width(step), 1)
    is_wide = wanted * LEAST_ZOOM > COLUMN
    zoom = min((2 * COLUMN + 3 if is_wide else COLUMN) / wanted, 1)
    return f'<div class="{"wide" * is_wide}" style="--zoom: {zoom:.2f}">{step}</div>'


def _closing_figures(part: str, mechanism: Mechanism, short: bool) -> Iterator[str]:
    if part == "rates":
        yield _figure(polygon_scene(mechanism, "velocity", size=POLYGON_SIZE).svg())
        yield _figure(polygon_scene(mechanism, "acceleration", size=POLYGON_SIZE).svg())
    if part == "centres":
        look = Look(("labels", "centres"), short=short)
        yield _figure(mechanism_scene(mechanism, size=LARGE_SIZE, look=look).svg(), style="large")


def _figure(svg: str, caption: str = "", style: str = "") -> str:
    caption = caption and f"<figcaption>{escape(caption)}</figcaption>"
    return f'<figure class="{style}">{svg}{caption}</figure>'
