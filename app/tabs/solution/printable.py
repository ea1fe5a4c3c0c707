"""A worked solution as one page with its figures, which needs no script and no other file."""

from collections.abc import Sequence
from functools import partial
from html import escape

from kinematics import Mechanism
from kinematics.working.solution import Chapter

from ...figures.annotations import Annotation
from ...figures.drawing import mechanism_scene
from ...figures.look import Look
from ...figures.polygons import polygon_scene
from .constructions import drawn
from .markup import STYLE, steps_html, text_html

FIGURE_SIZE = (440, 300)
POLYGON_SIZE = (330, 330)
PAGE_STYLE = """<style>
body { max-width: 46em; margin: 2em auto; padding: 0 1em; font: 15px system-ui, sans-serif; }
h2 { margin: 1.4em 0 0; break-after: avoid; }
figure { margin: 0.6em 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
@media print { body { margin: 0; max-width: none; font-size: 9.5pt; } }
</style>"""


def printable(
    title: str, chapters: Sequence[Chapter], imaginary: str, mechanism: Mechanism, short: bool
) -> str:
    body = [_figure(mechanism_scene(mechanism, size=FIGURE_SIZE, look=Look(short=short)).svg())]
    captions = set()
    for key, number, heading, sections in chapters:
        body.append(f"<h2>{number}. {heading}</h2>")
        for section in sections:
            body.append(f"<h3>{text_html(section.title, imaginary)}</h3>")
            if (figure := section.figure) and figure.caption not in captions:
                captions.add(figure.caption)
                marks = Annotation(partial(drawn, figure, mechanism), faded=True)
                look = Look(("labels",), annotations=(marks,), short=short)
                scene = mechanism_scene(mechanism, size=FIGURE_SIZE, look=look)
                body.append(_figure(scene.svg(), figure.caption))
            body.append(steps_html(section.steps, imaginary))
        if key == "rates":
            velocity = polygon_scene(mechanism, "velocity", size=POLYGON_SIZE)
            acceleration = polygon_scene(mechanism, "acceleration", size=POLYGON_SIZE)
            body.append(_figure(velocity.svg() + acceleration.svg()))
    return "\n".join(
        [
            '<!doctype html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(title)}</title>{PAGE_STYLE}{STYLE}</head>",
            f'<body><main class="working"><h1>{escape(title)}</h1>',
            *body,
            "</main></body></html>\n",
        ]
    )


def _figure(svg: str, caption: str = "") -> str:
    return f"<figure>{svg}{caption and f'<figcaption>{escape(caption)}</figcaption>'}</figure>"
