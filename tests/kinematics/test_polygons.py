import numpy as np
import pytest

from kinematics.model.plane import cross
from kinematics.polygons.crossing import crossing_of
from kinematics.polygons.edges import POLE, Vertex, vertex
from kinematics.polygons.polygon import Polygon
from kinematics.polygons.skeleton import skeleton
from tests.kinematics.polygon_cases import CASES, case

pytestmark = pytest.mark.parametrize("order", [1, 2])


def polygon_of(name, order, steps=None):
    mechanism = case(name)
    inputs = mechanism.cycle(steps + 2).input[1:-1] if steps else None
    return Polygon(skeleton(mechanism), mechanism.solve(inputs, acceleration=-1.7), order)


def assert_near(polygon, found, wanted):
    size = np.max(np.abs(list(polygon.vertices.values())), axis=0) + polygon.scale
    assert (abs(found - wanted) <= 1e-8 * size).all()


def rate(track, order):
    return track.velocity if order == 1 else track.acceleration


@pytest.mark.parametrize("name", CASES)
def test_the_parts_of_each_edge_run_from_one_vertex_to_the_other(name, order):
    polygon = polygon_of(name, order, steps=11)
    for edge, vectors in polygon.vectors.items():
        reached = polygon.vertices[edge.tail]
        for vector in vectors:
            near, far = (vector.tail, vector.head)[:: 1 if vector.edge == edge else -1]
            assert_near(polygon, near, reached)
            reached = far
        assert_near(polygon, reached, polygon.vertices[edge.head])


@pytest.mark.parametrize("name", CASES)
def test_every_point_has_a_vertex_that_is_the_solvers_rate(name, order):
    polygon = polygon_of(name, order, steps=11)
    bones = polygon.skeleton
    ends = {end.joint: end for end in polygon.vertices if end.link is None and end != POLE}
    ends |= {p: vertex(bones, p, link) for link, shape in bones.shapes.items() for p in shape}
    for joint, end in ends.items():
        assert_near(polygon, polygon.vertices[end], rate(bones.track(polygon.motion, joint), order))


@pytest.mark.parametrize("name", [name for name in CASES if "typed" not in name])
def test_a_coincident_point_moves_with_its_own_link(name, order):
    polygon = polygon_of(name, order, steps=11)
    motion = polygon.motion
    for (joint, link), found in polygon.vertices.items():
        if link is not None:
            base, turning = motion[next(iter(polygon.skeleton.shapes[link]))], motion[link]
            factor = 1j * rate(turning, order) - (order - 1) * turning.velocity**2
            arm = motion[joint].position - base.position
            assert_near(polygon, found, rate(base, order) + factor * arm)


@pytest.mark.parametrize("name", CASES)
def test_two_direction_lines_meet_for_each_stepwise_loop(name, order):
    polygon = polygon_of(name, order, steps=11)
    solutions = [stage for stage in polygon.stages if stage.unknowns]
    for block, stage in zip(polygon.skeleton.plan.blocks, solutions, strict=True):
        assert (stage.method == "crossing") == block.has_closed_form
        if block.has_closed_form:
            crossing = crossing_of(polygon, stage)
            for locus in crossing.loci:
                along = locus.direction / np.maximum(abs(locus.direction), 1e-12)
                assert_near(polygon, cross(along, crossing.meeting - locus.point), 0)
            known = [(v.edge.variable, v.kind) for v in crossing.known if v.kind != "normal"]
            assert all(kind == "coriolis" or v not in block.unknowns for v, kind in known)


def test_the_inverted_slider_crank_has_the_textbooks_parts(order):
    # 5 and 2 cm at 116° and 10 rad/s: ω14 = 2.21983, ṡ = 14.6252, α14 = 13.233, s̈ = −106.137.
    mechanism = case("inverted-slider-crank")
    polygon = Polygon(skeleton(mechanism), mechanism.solve(), order)
    slide = abs(2 * np.exp(1j * np.radians(116)) - 5)
    wanted = [
        {"turning": 2.21983j * slide, "slip": 14.6252},
        {
            "normal": -(2.21983**2) * slide,
            "tangential": 13.233j * slide,
            "slip": -106.137,
            "coriolis": 2j * 2.21983 * 14.6252,
        },
    ][order - 1]
    (stage,) = (stage for stage in polygon.stages if stage.method == "crossing")
    vectors = [vector for edge in stage.edges for vector in polygon.vectors[edge]]
    guide = np.exp(1j * np.radians(162.992))
    found = {vector.kind: (vector.head - vector.tail) / guide for vector in vectors}
    assert found == pytest.approx(wanted, rel=1e-4)
    assert {Vertex("A"), Vertex("A", "4")} <= polygon.vertices.keys()


def test_a_coupler_point_comes_from_the_image_of_its_link(order):
    polygon = polygon_of("crank-rocker", order)
    assert [stage.method for stage in polygon.stages] == ["known", "crossing", "image"]
    a, b, c = (polygon.vertices[Vertex(point)] for point in "ABC")
    shape = polygon.skeleton.shapes["3"]
    assert (c - a) / (b - a) == pytest.approx((shape["C"] - shape["A"]) / (shape["B"] - shape["A"]))


def test_a_typed_loop_gives_the_polygon_of_the_same_linkage(order):
    written, built = polygon_of("typed shaper", order), case("crank-shaper")
    drawn = Polygon(skeleton(built), built.solve(speed=3, acceleration=-1.7), order)
    assert written.vertices[Vertex("A", "theta14")] == pytest.approx(
        drawn.vertices[Vertex("A", "4")]
    )
    for point in "ABC":
        assert written.vertices[Vertex(point)] == pytest.approx(drawn.vertices[Vertex(point)])
