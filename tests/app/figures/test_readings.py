"""What is said of each vector, and the views that zoom, frame a step or show one loop."""

import html
import json
import re

import numpy as np
import pytest

from app.figures.drawing import mechanism_scene
from app.figures.frames import frames
from app.figures.look import Look
from app.figures.panes import scene_of
from app.figures.polygons import PolygonFigure, polygon_scene
from app.figures.readings import NamedPolygon, readings
from app.figures.steps import Walkthrough
from app.figures.view import Zoom
from app.shell.display import Display
from kinematics.mechanism import model_of
from tests.app.figures.test_drawing import elements, labels
from tests.kinematics.polygon_cases import CASES, case

SIZE = (314, 330)


def bare(markup):
    return html.unescape(re.sub("<.*?>", "", markup))


def said(name, quantity):
    found = readings(Display(case(name)), quantity, case(name).solve())
    return {bare(reading.name.html): reading for reading in found}


def test_the_parts_of_a_slide_have_the_textbooks_values():
    found = said("inverted-slider-crank", "acceleration")
    coriolis, slip = found["acA₃/A₄"], found["asA₃/A₄"]
    assert bare(coriolis.formula) == "2 × |ω14 ṡ43|" and coriolis.link == "3"
    assert abs(coriolis.vector) == pytest.approx(2 * 2.21983 * 14.6252, rel=1e-5)
    assert np.degrees(np.angle(coriolis.vector)) % 360 == pytest.approx(162.992 + 90, abs=1e-3)
    assert abs(slip.vector) == pytest.approx(106.137, rel=1e-5)


def test_a_side_of_an_image_is_a_relative_vector():
    found, now = said("four-bar", "acceleration"), case("four-bar").solve()
    assert bare(found["aC"].formula) == "aA + aC/A"
    assert bare(found["aC/A"].formula) == "AC √(ω13⁴ + α13²)"
    assert abs(found["aC/A"].vector) == pytest.approx(5 * np.hypot(0.08344**2, 34.586), rel=1e-4)
    assert found["aC"].vector == pytest.approx(now["C"].acceleration)


@pytest.mark.parametrize("name", CASES)
def test_each_total_is_the_sum_that_its_formula_states(name):
    for quantity in ("velocity", "acceleration"):
        polygon = NamedPolygon(Display(case(name)), quantity, case(name).solve())
        totals = {bare(r.name.html): r for r in map(polygon.total, polygon.polygon.vertices)}
        found = totals | said(name, quantity)
        sums = [r for r in found.values() if re.match(r"( − )?<i>[va]</i>", r.formula)]
        assert len(said(name, quantity)) == len(list(polygon.readings(polygon.polygon.stages)))
        for total in sums:
            terms = re.findall(r"(− )?([va]\S+)", bare(total.formula))
            value = sum(found[term].vector * (-1 if minus else 1) for minus, term in terms)
            assert value == pytest.approx(total.vector, abs=1e-8 * (1 + abs(value)))


def test_a_played_scene_carries_each_vector_in_every_frame():
    mechanism = case("crank-shaper")
    cycle, look = frames(mechanism), Look(("velocities",), pointable=True, zoom=Zoom(2, 0.1, 0))
    for pane in ("mechanism", "velocity"):
        payload = scene_of(pane, mechanism, cycle, SIZE, look).payload()
        names = [bare(words[0]) for words in json.loads(payload["readings"])]
        tail, head, value = payload["vectors"].reshape(360, -1, 3)[:, names.index("vC")].T
        assert value == pytest.approx(cycle["C"].velocity, rel=1e-6, abs=1e-6)
        assert (np.conj(head - tail) * np.conj(value)).real.min() >= 0


@pytest.mark.parametrize("pane", ["mechanism", "velocity", "acceleration"])
def test_a_zoom_enlarges_about_the_middle_and_then_shifts(pane):
    mechanism, middle = case("eight-link"), complex(*SIZE) / 2
    fitted, zoomed = (
        scene_of(pane, mechanism, mechanism.solve(), SIZE, Look(zoom=zoom))
        for zoom in (Zoom(), Zoom(3, 0.5, -0.25))
    )
    wanted = middle + 3 * (fitted.view.pixels(7 + 2j) - middle) + complex(157, -82.5)
    assert zoomed.view.pixels(7 + 2j) == pytest.approx(wanted)
    assert all(0 < at.real < 314 and 0 < at.imag < 330 for at in labels(zoomed.svg()).values())


def test_panning_does_not_turn_the_ground_over():
    def grounds(down):
        svg = mechanism_scene(case("slider-crank"), look=Look(zoom=Zoom(1, 0, down))).svg()
        return [each.get("transform").split()[:4] for each in elements(svg, "link")]

    assert grounds(0.4) == grounds(-0.4)


@pytest.mark.parametrize("name", ["eight-link", "jansen-leg", "crank-shaper", "typed shaper"])
def test_each_step_frames_what_it_builds(name):
    walk = Walkthrough(Display(case(name)), "acceleration", case(name).solve())
    for index, step in enumerate(walk.steps):
        built = np.array(step.builds or walk.figure.corners(step.edges))
        at = walk.scene(index, SIZE).view.pixels(built)
        assert at.real.min() > 0 and at.real.max() < 314
        assert at.imag.min() > 0 and at.imag.max() < 330
        assert max(np.ptp(at.real), np.ptp(at.imag)) > 60


@pytest.mark.parametrize("name", CASES)
def test_a_loop_alone_closes(name):
    mechanism = case(name)
    for loop in range(1, len(model_of(mechanism).plan.loops) + 1):
        figure = PolygonFigure(Display(mechanism), "acceleration", mechanism.solve(), loop)
        polygon = figure.polygon
        for edge in figure.stages[0].edges:
            parts = sum(vector.head - vector.tail for vector in polygon.vectors[edge])
            span = polygon.vertices[edge.head] - polygon.vertices[edge.tail]
            sense = 1 if edge.term.outward else -1
            assert sense * parts == pytest.approx(span, abs=1e-8 * polygon.scale)


def test_a_choice_of_loop_that_the_page_cannot_offer_shows_the_whole_polygon():
    for name, loop in (("four-bar", 1), ("eight-link", 4)):
        chosen = polygon_scene(case(name), "velocity", look=Look(loop=loop))
        assert chosen.svg() == polygon_scene(case(name), "velocity").svg()


def test_a_loop_alone_has_only_its_own_vertices_and_fills_the_picture():
    whole, alone = (
        polygon_scene(case("eight-link"), "acceleration", size=SIZE, look=Look(loop=loop))
        for loop in (0, 1)
    )
    assert {name for name in labels(alone.svg()) if name[0] != "a"} == {"Oa", "A", "B"}
    assert alone.view.scale > 5 * whole.view.scale
