"""A mechanism's cycle as HTML that holds all it needs. static/notebook/animation.js plays it."""

import base64
import json
import zlib
from functools import cache
from typing import Any

import numpy as np

from kinematics import Mechanism
from kinematics.model.plane import Complex

from ..figures.look import Look
from ..figures.panes import cycles, scene_of
from ..shell.display import Display
from ..shell.files import as_xml
from ..site.cache import digest
from ..site.page import STATIC
from .output import NO_MATHJAX
from .script import joined

SIZES = {"mechanism": (420, 330), "velocity": (290, 330), "acceleration": (290, 330)}
STEPS_IN_A_PIXEL = 1000
HIDDEN = -(2**31)


def animation(mechanism: Mechanism, is_playing: bool) -> str:
    """Its pictures are of the file's input. They are all that shows where scripts may not run."""
    now, display = mechanism.solve(), Display(mechanism)
    cycle: dict[str, Any] = cycles(mechanism, SIZES)
    inputs, position = cycle["inputs"].tolist(), float(now[display.plan.driver].position)
    content = {
        "name": mechanism.name,
        "symbol": display.symbol(display.plan.driver).html,
        "isPlaying": is_playing,
        "position": position,
        "label": display.input(position),
        "inputs": inputs,
        "labels": [display.input(each, 4) for each in inputs],
        "period": cycle["period"],
        "scenes": {
            pane: {
                "svg": scene["svg"],
                "frames": scene["frames"],
                "points": _packed(scene["points"]),
            }
            for pane, scene in cycle["scenes"].items()
        },
    }
    stills = (
        _image(pane, scene_of(pane, mechanism, now, size, Look(titled=False)).svg())
        for pane, size in SIZES.items()
    )
    tag, script = _element()
    return (
        f'<div class="{NO_MATHJAX}"><{tag} data-cycle="{_deflated(json.dumps(content).encode())}">'
        f"{''.join(stills)}</{tag}><script>{script}</script></div>"
    )


def _packed(points: Complex) -> str:
    """Frames × points. The second differences of a smooth path take a seventh of the room."""
    steps = np.ascontiguousarray(points).view(np.float32).T.ravel() * STEPS_IN_A_PIXEL
    whole = np.where(abs(steps) < -HIDDEN, steps.round(), HIDDEN).astype(np.int64)
    return _deflated(np.diff(whole, 2, prepend=[0, 0]).astype("<i4").tobytes())


def _deflated(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def _image(pane: str, svg: str) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(as_xml(svg).encode()).decode()}"
    return f'<img slot="{pane}" alt="{pane.capitalize()} figure" src="{source}">'


@cache
def _element() -> tuple[str, str]:
    """Its tag is named after its code, since a notebook may hold outputs of several releases."""
    code = joined(STATIC / "notebook/animation.js")
    style = (STATIC / "notebook/animation.css").read_text(encoding="utf-8")
    tag = f"linkage-lab-{digest(code, style)}"
    return tag, f'(() => {{"use strict";\n{code}define("{tag}", {json.dumps(style)});\n}})();'
