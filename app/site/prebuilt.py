"""Data that the build computes, so that the page has it before Python starts."""

import json

import numpy as np
from markdown_it import MarkdownIt

from kinematics import Mechanism
from kinematics.library import Entry, catalogue, example
from kinematics.mechanism import description_of

from ..figures.drawing import thumbnail
from ..figures.panes import cycles
from ..runtime.bridge import plain
from .tools import PROJECT

# Those of a laptop. Another screen scales them until Python has drawn its own.
SIZES = {"mechanism": (456.0, 330.0), "velocity": (314.0, 330.0), "acceleration": (314.0, 330.0)}
MANUAL = (
    *("using", "figures", "working", "drawing", "design", "sharing", "exercises", "forces"),
    *("gears", "importing", "file-format", "methods", "api", "notebooks", "command-line"),
)


def files() -> dict[str, bytes]:
    """The first mechanism's cycle, which plays while Python starts, the library and the manual."""
    contents = {
        "figures.json": plain(cycles(example("four-bar"), SIZES)),
        "gallery.json": [_gallery_card(entry) for entry in catalogue()],
        "manual.json": [_manual_page(name) for name in MANUAL],
    }
    return {
        name: json.dumps(content, default=_listed, separators=(",", ":")).encode()
        for name, content in contents.items()
    }


def _gallery_card(entry: Entry) -> dict[str, object]:
    mechanism = example(entry.name)
    picture = thumbnail(mechanism, (190, 120))
    return entry._asdict() | {"title": mechanism.name, "picture": picture, "kind": _kind(mechanism)}


def _kind(mechanism: Mechanism) -> str:
    """Words that a search should find it by, though its title may not have them."""
    description = description_of(mechanism)
    noun = "link with a slider block" if description.sliders else "bar"
    words = {"gears": description.gears, "several inputs": description.further_inputs}
    return " ".join([f"{len(description.links)}-{noun}", *filter(words.get, words)])


def _manual_page(name: str) -> dict[str, str]:
    text = (PROJECT / "docs" / f"{name}.md").read_text(encoding="utf-8")
    title = text.partition("\n")[0].removeprefix("# ").replace("`", "")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    return {"name": name, "title": title, "html": markdown.render(text)}


def _listed(numbers: np.ndarray) -> list[float | None]:
    """Four figures are finer than a pixel. JSON has no NaN."""
    return [float(f"{number:.4g}") if np.isfinite(number) else None for number in numbers]
