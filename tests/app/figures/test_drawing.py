import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import kinematics
from app.figures.annotations import Annotation, Dot
from app.figures.drawing import mechanism_scene, subject_of, thumbnail
from app.figures.frames import frames
from app.figures.look import Look
from app.figures.polygons import polygon_scene
from app.figures.sketch import sketch_scene
from app.figures.text import text_of
from app.shell.palette import colours
from kinematics.model.geometry import Geometry
from kinematics.model.joints import Line
from tests.kinematics.polygon_cases import CASES, case

ALL = ("paths", "labels", "velocities", "accelerations", "ghosts", "kennedy", "centrodes")
SIZE = (456, 340)


def elements(svg, marker):
    return ElementTree.fromstring(svg).findall(f".//*[@data-{marker}]")


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", text)]


def place(element):
    return complex(*numbers(element.get("transform"))[-2:])


def labels(svg):
    return {"".join(label.itertext()): place(label) for label in elements(svg, "label")}


@pytest.mark.parametrize("name", CASES)
def test_every_pin_is_where_the_solver_puts_it_and_stays_in_view(name):
    mechanism = case(name)
    cycle = frames(mechanism)
    scene, subject = mechanism_scene(mechanism, cycle, SIZE), subject_of(mechanism, cycle, cycle)
    for frame in (0, 101, 250):
        pins = elements(scene.svg(frame), "point")
        assert len(pins) > 1
        for pin in pins:
            solved = subject.track(cycle, pin.get("data-point")).position[frame]
            assert abs(place(pin) - scene.view.pixels(solved)) < 0.02
            assert 0 < place(pin).real < SIZE[0] and 0 < place(pin).imag < SIZE[1]


def test_guides_that_cross_in_the_middle_have_a_floor_below_and_a_wall_on_the_left():
    ways = elements(mechanism_scene(kinematics.example("elliptic-trammel")).svg(), "link")
    ways = [way for way in ways if way.get("data-link") == "1"]
    # The hatching is on the side of a way's own y axis, and the screen's y runs downwards.
    assert {complex(*numbers(way.get("transform"))[2:4]) for way in ways} == {1j, -1}


@pytest.mark.parametrize("name", CASES)
def test_labels_do_not_cover_each_other(name):
    mechanism = case(name)
    polygons = (polygon_scene(mechanism, q, size=(314, 340)) for q in ("velocity", "acceleration"))
    for scene in (mechanism_scene(mechanism, size=SIZE), *polygons):
        centres = [place(label) for label in elements(scene.svg(), "label")]
        for one, other in combinations(centres, 2):
            assert abs((one - other).real) > 9 or abs((one - other).imag) > 11


@pytest.mark.parametrize(
    "name", ["four-bar", "triple-rocker", "crank-shaper", "typed shaper", "wedge"]
)
def test_the_page_gets_the_same_frames_as_the_files(name):
    mechanism = case(name)
    cycle, look = frames(mechanism), Look(ALL, ghosts=tuple(mechanism.assemblies()))
    for scene in (
        mechanism_scene(mechanism, cycle, look=look),
        polygon_scene(mechanism, "acceleration", cycle),
    ):
        payload = scene.payload()
        row, played = list(payload["points"][77]), []
        for element in ElementTree.fromstring(payload["svg"])[2:]:
            blanks = [row.pop(0) for _ in range(element.get("data-form", "").count("#"))]
            if np.isfinite(blanks).all():
                played.append(blanks)
        assert not row
        for blanks, element in zip(played, ElementTree.fromstring(scene.svg(77))[2:], strict=True):
            written = numbers(element.get("d") or element.get("transform"))
            assert complex(*written[:2]) == pytest.approx(blanks[0], rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("speed", [1e-7, 10, 3e6])
def test_a_length_measured_against_the_scale_bar_is_the_velocity(speed):
    mechanism = case("crank-rocker")
    motion = mechanism.solve(speed=speed)
    scene = polygon_scene(mechanism, "velocity", motion)
    (bar,) = elements(scene.svg(), "scale")
    length = max(numbers(bar.get("d"))[::2]) - min(numbers(bar.get("d"))[::2])
    (stated,) = re.findall(r">([^<]+) mm/s<", scene.svg())
    value = float(stated.replace("×10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")))
    assert value / length == pytest.approx(1 / scene.view.scale, rel=1e-3)
    tip = scene.view.pixels(motion["B"].velocity)
    assert abs(labels(scene.svg())["B"] - tip) < 25


def test_a_polygon_fills_its_pane_in_every_frame_of_a_cycle_whose_rates_vary_hugely():
    mechanism = case("triple-rocker")
    cycle = frames(mechanism)
    scale = polygon_scene(mechanism, "acceleration", cycle, (314, 340)).view.scale
    assert scale.max() > 1e4 * scale.min()
    reach = np.maximum(abs(cycle["A"].acceleration), abs(cycle["B"].acceleration)) * scale
    assert reach.min() > 60 and reach.max() < 350


def test_a_polygon_says_when_it_is_unbounded_or_only_a_point():
    mechanism = case("triple-rocker")
    at_limit = polygon_scene(mechanism, "velocity", mechanism.solve(mechanism.travel()[0])).svg()
    assert "polygon is unbounded" in at_limit and not labels(at_limit)
    at_rest = polygon_scene(mechanism, "acceleration", mechanism.solve(speed=0)).svg()
    assert "only its pole" in at_rest
    assert not re.search("unbounded|only its pole", polygon_scene(mechanism, "velocity").svg())


def test_coincident_points_and_the_four_parts_are_named():
    svg = polygon_scene(case("inverted-slider-crank"), "acceleration").svg()
    assert {"Oa", "A3", "A4", "acA₃/A₄", "asA₃/A₄", "anA₄", "atA₄"} <= labels(svg).keys()
    assert all(f">{kind}<" in svg for kind in ("normal", "tangential", "slip", "Coriolis"))


def test_on_its_way_back_a_rocking_input_has_its_velocity_reversed():
    cycle = frames(case("triple-rocker"))
    assert (np.sign(np.gradient(cycle.input)) == np.sign(cycle["2"].velocity)).all()
    assert (np.diff(frames(case("block on a pivot")).input) < 0).all()


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("typed four-bar", {"a1": 6, "a2": 3, "a3": 7, "a4": 9}),
        ("typed slider-crank", {"a1": 1, "a2": 2, "a3": 6}),
        ("typed, equal to zero", {"a1": 5, "a2": 2}),
        ("typed shaper", {"a1": 250, "a4": 500, "a5": 150, "b1": 520}),
    ],
)
def test_each_typed_vector_carries_its_own_length_as_its_label(name, wanted):
    now = case(name).solve()
    loops = subject_of(case(name), now, now)
    drawn = {
        label: loops.places[t.end] - loops.places[t.start] for t, label in loops.vectors.items()
    }
    assert {label: abs(drawn[label]) for label in wanted} == pytest.approx(wanted)
    assert drawn["a1"].real >= 0 and drawn["a1"].imag >= 0


def test_all_the_instant_centres_of_a_slider_crank_are_shown():
    svg = mechanism_scene(case("slider-crank"), look=Look(("centres",))).svg()
    assert labels(svg).keys() == {"I12", "I13", "I∞14", "I23", "I24", "I34"}


def test_the_view_holds_what_an_annotation_asks_for():
    target = Annotation(lambda _: [Dot(40 + 30j, label="T")], holds=[40 + 30j])
    at = labels(
        mechanism_scene(case("four-bar"), size=SIZE, look=Look(annotations=(target,))).svg()
    )
    assert 0 < at["T"].real < SIZE[0] and 0 < at["T"].imag < SIZE[1]


def test_names_stay_text():
    text = kinematics.dumps(case("crank-rocker")).replace("C =", "'<b a=\"%s#\">&' =")
    mechanism = kinematics.loads(text)
    for svg in (mechanism_scene(mechanism).svg(), polygon_scene(mechanism, "velocity").svg()):
        assert text_of('<b a="%s#">&').base in labels(svg)
    assert not labels(thumbnail(mechanism))


def test_a_half_built_linkage_is_drawn():
    shapes = {"1": {"A0": 0j}, "2": {"A0": 0j, "A": 3 + 4j}, "3": {}, "4": {"B": 9 + 0j}}
    lines = {"s14": Line("1", "4", "B", "A0", 0j, 0.0)}
    svg = sketch_scene(Geometry(shapes, lines, {}, {}), SIZE).svg()
    assert labels(svg).keys() == {"A0", "A", "B", "2", "4"}
    assert not labels(sketch_scene(Geometry({"1": {}}, {}, {}, {}), SIZE).svg())


def test_links_differ_in_colour_and_a_slider_has_its_blocks():
    palette = colours(case("eight-link"))
    assert len({palette[str(link)] for link in range(1, 9)}) == 8
    assert palette["s18"] == palette["8"]


def test_a_steady_polygon_keeps_one_scale_and_one_pole():
    mechanism = case("crank-rocker")
    played = polygon_scene(mechanism, "velocity", frames(mechanism), look=Look(("steady",))).view
    paused = polygon_scene(mechanism, "velocity", look=Look(("steady",))).view
    assert played.scale == pytest.approx(paused.scale, rel=1e-3)
    assert played.pixels(0) == pytest.approx(paused.pixels(0), abs=0.1)
