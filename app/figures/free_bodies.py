"""The free-body diagram of every link, with all forces to one scale in each frame."""

import math
from html import escape

import numpy as np

from kinematics.forces.actions import Action
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.plane import Numbers, dot
from kinematics.motion import Motion

from ..shell.display import figure
from ..shell.palette import GREY, INK, blend
from .annotations import Stroke
from .canvas import Canvas, around, beside, only
from .exploded import Exploded
from .force_values import ShownForces, Units
from .frames import frames
from .legend import ROW, Pen, draw_keys, draw_scale, rows_of
from .linkage import MovingLinkage
from .loads import draw_centre, draw_couple
from .look import Look
from .overlays import RED
from .scene import Reading, Scene
from .text import Text, text_of
from .view import Size, View

TYPED_LOOPS = "Typed loops have no forces: they do not say which links are joined, or how."
LOAD, INERTIA = Pen("load", 2, colour=RED), Pen("inertia", 2, "4 3", blend(GREY, INK, 0.3))
LENGTHENED = Pen("small, not to scale", 1)
_SHORTEST, _CLEAR = 17, 4  # px, of an arrow and between its head and a pin
# Labels have values in a picture that fills the window, if it has room for each. In px².
_ROOM_FOR_VALUES, _ROOM_FOR_A_VALUE = 280_000, 11_000
_WORDS = {"weight": "Weight", "load": "Load", "inertia": "Inertia force, −<i>m a</i>"}


@np.errstate(all="ignore")  # what is not finite is not drawn
def free_body_scene(mechanism: Mechanism, motion: Motion, size: Size, look: Look) -> Scene:
    title, (width, height) = "Static free bodies" if look.static else "Free bodies", size
    top = 26 * look.titled
    view = View(complex(width / 2, top - height / 2), 1.0, size)
    canvas = Canvas(view, np.size(motion.input), look.zoom, look.pointable)
    if look.titled:
        canvas.note(title, 8 + 18j, text_anchor="start", font_size=13, font_weight=600)
    if not (geometry := model_of(mechanism).geometry):
        canvas.note(TYPED_LOOPS, view.middle)
        return canvas.scene(title)
    shown = ShownForces(mechanism, motion, look.static, Units(look.force_unit))
    layout = MovingLinkage(mechanism, geometry, frames(mechanism), motion)
    kinds = {action.kind for actions in shown.bodies.values() for action in actions}
    pens = [LOAD] * bool(kinds & {"weight", "load", "spring"})
    keys = rows_of(
        [*pens, *[INERTIA] * ("inertia" in kinds and not look.static), LENGTHENED], width
    )
    Diagram(canvas, shown, layout, (width, height - top - ROW * len(keys) - 4)).draw()
    draw_keys(canvas, keys)
    return canvas.scene(title)


class Diagram:
    def __init__(self, canvas: Canvas, shown: ShownForces, layout: MovingLinkage, size: Size):
        self._canvas, self._shown, self._colours = canvas, shown, layout.colours
        loading, area = shown.links.loading, size[0] * size[1]
        held: dict[str, list[complex]] = {link: [] for link in shown.bodies}
        held |= {link: [body.centre] for link, body in loading.bodies.items()}
        for load in loading.loads.values():
            held[load.link] += [] if load.at is None else [load.at]
        longest = min(max(0.26 * math.sqrt(area / len(held)), 22), 58)
        actions = [action for actions in shown.bodies.values() for action in actions]
        room = max(_ROOM_FOR_VALUES, _ROOM_FOR_A_VALUE * len(actions))
        self._has_values = canvas.frames == 1 and area * canvas.zoom.factor**2 > room
        margin = complex(longest + (45 if area > room else 5), 0.65 * longest + 5)
        # The rows share their room for arrows, and the last has the rest of it above the keys.
        self._parts = Exploded(layout, held, (size[0], size[1] - 0.3 * longest), margin)
        forces = np.array([abs(action.force) for action in actions if action.force is not None])
        largest = np.where(np.isfinite(forces), forces, 0).max(axis=0)
        self._scale = longest / only(largest > 0, largest)

    def draw(self) -> None:
        canvas, shown = self._canvas, self._shown
        for link, cell in self._parts.cells.items():
            name = f"Frame {link}" if link == shown.geometry.frame else f"Link {link}"
            at, colour = canvas.pixels(cell.corner) + 8 + 14j, self._colours[link]
            canvas.note(name, at, text_anchor="start", fill=blend(colour, INK, 0.25))
            canvas.avoid(at + 4 - 4j, at + 6 * len(name) - 4j, 5, weight=4)
            self._parts.draw(canvas, link)
        for link, actions in shown.bodies.items():
            cell = self._parts.cells[link]
            if link in shown.links.centres and shown.links.loading.bodies[link].mass:
                draw_centre(canvas, cell(shown.links.centres[link]), None)
            for action in actions:
                if action.force is not None:
                    self._draw_force(action, cell(action.at))
            couples = (a for a in actions if a.couple is not None and (a.couple != 0).any())
            for ring, action in enumerate(couples):
                self._draw_couple(action, cell(action.at), ring % 3)
        draw_scale(canvas, self._scale * canvas.view.scale, shown.units.force)

    def _pen(self, action: Action) -> Pen:
        """A joint's force has the colour of the link that exerts it."""
        if action.kind in ("weight", "load", "spring", "inertia"):
            return INERTIA if action.kind == "inertia" else LOAD
        return Pen("", 2, colour=self._colours[str(action.source)])

    def _draw_force(self, action: Action, at: Numbers) -> None:
        canvas, unit, pen = self._canvas, self._shown.units.force, self._pen(action)
        name, size = text_of(self._shown.symbol(action)), abs(action.force)
        self._name_if_unknown(name, size, at, pen.colour)
        is_drawn = np.isfinite(size) & (size > 0)
        if not is_drawn.any():
            return
        shortest = _SHORTEST / canvas.view.scale
        scale = np.where(is_drawn, np.maximum(self._scale, shortest / size), 1)
        arrow, cell = only(np.isfinite(size), action.force) * scale, self._parts.cells[action.link]
        # One that would lie on its link pushes on it from outside.
        inwards = cell(self._parts.middle(action.link)) - at
        pushes = dot(arrow, inwards) > 0.7 * abs(arrow) * np.maximum(abs(inwards), 6)
        pushes &= action.kind not in ("weight", "inertia")
        tail = np.where(pushes, at - arrow * (1 + _CLEAR / canvas.view.scale / abs(arrow)), at)
        head = tail + arrow
        if action.kind == "load":
            base = cell(self._shown.links[action.link].base)
            Stroke([base, at], GREY, 0.8, "2 3").draw(canvas)
        start, end = canvas.pixels(tail), canvas.pixels(only(is_drawn, head))
        for width, rows in ((pen.width, scale == self._scale), (1, scale > self._scale)):
            if rows.any():
                canvas.arrow(start, only(rows, end), pen.colour, width, pen.dash)
        outer = np.where(pushes, start, end)
        spots = [(outer, 2.0), *beside(start, end)[:2], (outer, 11.0), (outer, 22.0)]
        canvas.label(self._valued(name, size, unit), pen.colour, spots)
        words = _WORDS.get(action.kind) or escape(f"From link {action.source}, by {action.name}")
        canvas.offer([Reading(name, words, "", "", unit, action.link, tail, head, scale)])

    def _draw_couple(self, action: Action, at: Numbers, ring: int) -> None:
        name, colour = text_of(self._shown.symbol(action, couple=True)), self._pen(action).colour
        couple, size = only(np.isfinite(action.couple), action.couple), abs(action.couple)
        self._name_if_unknown(name, size, at, colour)
        if (abs(couple) > 0).any():
            label = self._valued(name, size, self._shown.units.of("torque"))
            draw_couple(self._canvas, at, couple, colour, label, ring)

    def _valued(self, name: Text, size: Numbers, unit: str) -> Text:
        if not self._has_values:
            return name
        return name._replace(after=f"= {figure(float(size[0]), digits=4)} {unit}")

    def _name_if_unknown(self, name: Text, size: Numbers, at: Numbers, colour: str) -> None:
        for words, rows in (("= ?", np.isnan(size)), ("unbounded", np.isinf(size))):
            if rows.any():
                spots = around(self._canvas.pixels(only(rows, at)))
                self._canvas.label(name._replace(after=words), colour, spots)
