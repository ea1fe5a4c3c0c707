"""A worked solution as MathML, and as Markdown for a notebook that is exported to LaTeX."""

from collections.abc import Collection
from html import escape

from kinematics import Mechanism
from kinematics.errors import require
from kinematics.working.solution import PARTS

from ..tabs.solution.markdown import markdown
from ..tabs.solution.markup import sections_html
from ..tabs.solution.sheet import chapters_of, title_of
from .output import NO_MATHJAX

# Jupyter strips MathML to its letters in a notebook that is not trusted, and this style with it.
UNTRUSTED = (
    "<style>.working .untrusted { display: none }</style>"
    '<p class="untrusted">The formulas cannot be read until you run or trust this notebook.</p>'
)


def working(mechanism: Mechanism, parts: Collection[str] | None) -> dict[str, str]:
    parts = PARTS if parts is None else [parts] if isinstance(parts, str) else parts
    for part in parts:
        require(part, [*PARTS, "centres"], "a part of the solution", "parts")
    title, chapters = title_of(mechanism), chapters_of(mechanism, {}, False, parts)
    body = "".join(
        f"<h2>{chapter.number}. {chapter.title}</h2>{sections_html(chapter.sections)}"
        for chapter in chapters
    )
    heading = f"<p><strong>{escape(title)}</strong></p>"
    return {
        "text/html": f'<div class="working {NO_MATHJAX}">{heading}{UNTRUSTED}{body}</div>',
        "text/markdown": markdown(title, chapters, "i"),
    }
