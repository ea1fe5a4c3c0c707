import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from app.figures.dimensioned import dimensioned
from app.figures.drawing import mechanism_scene, thumbnail
from app.figures.frames import frames
from app.figures.look import Look
from app.figures.steps import Walkthrough
from app.shell.display import Display
from kinematics import Mechanism, MechanismError, dumps, example, loads
from kinematics.mechanism import description_of
from tests.kinematics.geared_cases import CASES, TYPED, case

ARC_SLOT = (Path(__file__).parents[2] / "fixtures/format-2/arc-slot.toml").read_text()
LARGE = (3000, 3000)


def shapes(svg, tag):
    return [shape for shape in ElementTree.fromstring(svg) if tag in shape.attrib]


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", text), float).view(complex)


def corners(shape, index=0):
    """Of the straight lines of one of a group's paths, in the picture's pixels."""
    turn, *_, at = numbers(shape.get("transform"))
    return at + turn * numbers(shape[index].get("d").partition("Z")[0])


def inside(outline, points):
    arms = np.append(outline, outline[0])[:, None] - points
    return abs(np.angle(arms[1:] / arms[:-1]).sum(axis=0)) > np.pi


@pytest.mark.parametrize(
    ("name", "pairs"),
    [
        *(("simple-train", 2), ("planetary", 2), ("differential", 1), ("geared-five-bar", 1)),
        *(("fixed sun", 2), ("rack", 1), ("stroke-doubler", 2)),
    ],
)
def test_teeth_reach_into_each_others_gaps_and_never_overlap(name, pairs):
    mechanism = case(name)
    scene = mechanism_scene(mechanism, mechanism.cycle(7), LARGE)
    for frame in range(7):
        drawn = shapes(svg := scene.svg(frame), "data-gear") + shapes(svg, "data-track")
        meshing = 0
        for one, other in combinations(drawn, 2):
            first, second = corners(one), corners(other)
            pitch = abs(first[8] - first[0])
            gaps = abs(first[:, None] - second).min(axis=0)
            if gaps.min() > pitch / 4:
                continue
            meshing += 1
            is_ring = "A" in one[0].get("d")  # whose first outline is its hole
            sides = np.linspace(first, np.roll(first, 1), 30).ravel()
            depths = abs(sides[:, None] - second[inside(first, second) != is_ring]).min(axis=0)
            assert (depths < 0.04 * pitch).all()
        assert meshing == pairs


def test_a_gear_has_its_own_number_of_teeth_and_they_turn_with_it():
    train = example("compound-train")
    scene = mechanism_scene(train, train.solve([0, 0.9]), LARGE)
    before, after = (shapes(scene.svg(frame), "data-gear") for frame in (0, 1))
    assert [len(corners(gear)) / 8 for gear in before] == [48, 40, 20, 16]
    for old, new, turn in zip(before, after, (-0.3, 0.15, -0.3, 0.9), strict=True):
        centre = numbers(old.get("transform"))[-1]
        turned = centre + (corners(old) - centre) * np.exp(-1j * turn)
        assert abs(turned[:, None] - corners(new)).min(axis=1).max() < 0.3


def test_a_belt_has_the_textbooks_length():
    scene = mechanism_scene(case("belts"), size=LARGE)
    groups = shapes(scene.svg(), "transform")
    belts = [corners(group) for group in groups if group.find("*[@stroke-width='3']") is not None]
    sizes = ((abs(120 + 10j), 20, 42, 42 - 20), (abs(110 - 30j), 18, 30, 18 + 30))
    for belt, (distance, one, other, offset) in zip(belts, sizes, strict=True):
        slope = np.arcsin(offset / distance)
        wanted = 2 * distance * np.cos(slope) + np.pi * (one + other) + 2 * slope * offset
        assert abs(belt - np.roll(belt, 1)).sum() / scene.view.scale == pytest.approx(wanted, 1e-3)


@pytest.mark.parametrize(
    "slot", ['3 = { guide = "4", pin = "A" }', '4 = { guide = "1", pin = "B" }']
)
def test_a_pin_stays_in_its_curved_slot(slot):
    mechanism = loads(ARC_SLOT.replace('3 = { guide = "4", pin = "A" }', slot))
    scene = mechanism_scene(mechanism, mechanism.cycle(12), LARGE)
    for frame in range(12):
        (pin,) = shapes(svg := scene.svg(frame), "data-slot")
        links = (s for s in shapes(svg, "data-link") if s.get("data-link") == pin.get("data-slot"))
        (guide,) = (shape for shape in links if shape[-1].get("stroke") == "#ffffff")
        at, *turn = numbers(guide.get("transform"))[::-1]
        ends = at + (turn[-1] if turn else 1) * numbers(guide[-1].get("d"))
        line = np.linspace(ends[::2], ends[1::2], 200)
        assert abs(line - numbers(pin.get("transform"))).min() < 2


def test_a_slot_changes_the_look_and_the_format_but_no_number():
    slotted = loads(ARC_SLOT)
    plain = Mechanism(replace(description_of(slotted), slots={}, source=""))
    assert slotted.solve()["4"].acceleration == plain.solve()["4"].acceleration
    assert ("format = 2" in dumps(slotted), "format = 1" in dumps(plain)) == (True, True)
    assert "data-slot" not in thumbnail(plain)
    yoke = loads(dumps(example("scotch-yoke")) + '[slots]\n3 = { guide = "4", pin = "A" }')
    assert [pin.get("data-link") for pin in shapes(thumbnail(yoke), "data-slot")] == ["3"]


@pytest.mark.parametrize(
    ("slot", "words"),
    [
        ('9 = { guide = "4", pin = "A" }', "a moving link"),
        ('3 = { guide = "3", pin = "A" }', "another link"),
        ('3 = { guide = "4", pin = "A0" }', "a point of link 3"),
        ('3 = { guide = "4", pin = "B" }', "cannot stand for a pin in a slot of link 4"),
        ('3 = { guide = "1", pin = "A" }', "the arc's centre on link 1"),
    ],
)
def test_a_link_that_is_no_pin_in_a_slot_is_refused(slot, words):
    with pytest.raises(MechanismError, match=words):
        loads(ARC_SLOT.replace('3 = { guide = "4", pin = "A" }', slot))


@pytest.mark.parametrize("name", CASES)
def test_the_last_step_finishes_the_polygon(name):
    mechanism = case(name)
    walk = Walkthrough(Display(mechanism), "acceleration", mechanism.solve())
    assert walk.steps[-1].done == len(walk.polygon.stages)
    assert not any(re.search(r"\b(nan|undefined|None)\b", step.caption) for step in walk.steps)
    assert np.isfinite(walk.scene(len(walk.steps) - 1, (400, 400)).points).any()


def test_a_wheel_in_a_loop_is_stepped_through_about_its_contact():
    wheel = example("rolling-wheel")
    walk = Walkthrough(Display(wheel), "velocity", wheel.solve())
    assert "at right angles to PB" in re.sub("<.*?>", "", walk.steps[2].caption)
    assert [pen.name for pen in walk.figure.pens] == ["turning", "rolling", "total", "image"]


def test_a_planets_image_is_framed_with_the_contact_that_it_stands_on():
    train = example("planetary")
    walk = Walkthrough(Display(train), "velocity", train.solve())
    assert "image gives" in walk.steps[2].caption
    assert abs(walk.framed(2)).min() < 1e-9  # on the fixed ring, it is at the pole


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("cycloid", "Never repeats: shown from 60.0 mm to 343 mm"),
        ("driven by the sun", "Repeats after 65 turns: shown from 0° to 1080°"),
    ],
)
def test_a_motion_that_goes_on_plays_forwards_over_a_stated_stretch(name, remark):
    assert (np.diff(frames(case(name)).input) > 0).all()
    assert remark in mechanism_scene(case(name)).svg()


def test_a_long_period_has_a_frame_for_each_degree():
    assert np.degrees(frames(example("planetary")).input) == pytest.approx(np.arange(7200))


def test_the_dimensioned_figure_gives_teeth_without_a_unit_and_every_input():
    words = " ".join(
        "".join(ElementTree.fromstring(dimensioned(example("differential"))).itertext()).split()
    )
    assert "planet: 45 teeth" in words
    assert "36 mm" not in words
    assert all(f"= {angle}°" in words for angle in (30, 0))


def test_a_wide_train_has_its_teeth_listed_beneath_it_and_no_long_formula():
    svg = dimensioned(example("simple-train"), (470, 360))
    teeth = np.concatenate([corners(gear) for gear in shapes(svg, "data-gear")])
    listed = [s for s in shapes(svg, "transform") if "teeth" in "".join(s.itertext())]
    assert len(listed) == 3
    assert all(numbers(s.get("transform"))[0].imag > teeth.imag.max() for s in listed)
    assert np.ptp(teeth.real) > 0.7 * 470
    assert ">50 mm<" in svg


def test_typed_loops_have_a_reach_and_an_arc_for_a_clockwise_input():
    assert shapes(mechanism_scene(case("typed"), look=Look(reach="B")).svg(), "data-reach")
    scene = mechanism_scene(loads(TYPED.replace("exp(i*t2)", "exp(-i*t2)")))
    arc = next(s.get("d") for s in shapes(scene.svg(), "d") if "C" in s.get("d"))
    assert np.angle(numbers(arc)[-1] - scene.view.pixels(0), deg=True) == pytest.approx(100, 1e-3)
