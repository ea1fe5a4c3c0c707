import pytest

from kinematics.model.plane import cross, dot
from kinematics.polygons.crossing import crossing_of
from kinematics.polygons.edges import POLE, Vertex, vertex
from kinematics.polygons.polygon import Polygon
from kinematics.polygons.skeleton import skeleton
from tests.kinematics.geared_cases import CASES, case
from tests.kinematics.test_polygons import assert_near, rate

pytestmark = pytest.mark.parametrize("order", [1, 2])


def polygon_of(name, order):
    """Each input has an acceleration of its own, which is not that of the sweep."""
    mechanism = case(name)
    gains = {driver: 0.7 - 2 * index for index, driver in enumerate(mechanism.drivers)}
    motion = mechanism.solve(mechanism.cycle(9).input[1:-1], acceleration=gains)
    return Polygon(skeleton(mechanism), motion, order)


@pytest.mark.parametrize("name", CASES)
def test_every_edge_closes_and_every_point_has_the_solvers_rate(name, order):
    polygon = polygon_of(name, order)
    bones, vertices = polygon.skeleton, polygon.vertices
    for edge, vectors in polygon.vectors.items():
        parts = ((v.head - v.tail) * (1 if v.edge == edge else -1) for v in vectors)
        assert_near(polygon, vertices[edge.tail] + sum(parts), vertices[edge.head])
    ends = {end.joint: end for end in vertices if end.link is None and end != POLE}
    ends |= {p: vertex(bones, p, link) for link, shape in bones.shapes.items() for p in shape}
    for joint, end in ends.items():
        assert_near(polygon, vertices[end], rate(bones.track(polygon.motion, joint), order))


@pytest.mark.parametrize("name", [name for name in CASES if skeleton(case(name)).contacts])
def test_contact_points_move_with_their_links_and_do_not_slip(name, order):
    polygon = polygon_of(name, order)
    bones, motion = polygon.skeleton, polygon.motion

    def on_link(link, at):
        base, turning = motion[next(iter(bones.shapes[link]))], motion[link]
        factor = 1j * rate(turning, order) - (order - 1) * turning.velocity**2
        return rate(base, order) + factor * (at - base.position)

    for contact in bones.contacts:
        seen = []
        for side in contact.sides:
            at = bones.track(motion, side.joint).position
            found = polygon.vertices[vertex(bones, side.joint, side.link)]
            assert_near(polygon, found, on_link(side.link, at))
            seen.append(found - on_link(contact.carrier, at))
        normal = at - motion[side.centre].position
        assert_near(polygon, cross(normal / abs(normal), seen[0] - seen[1]), 0)
        if order == 1:
            assert_near(polygon, dot(normal / abs(normal), seen[0] - seen[1]), 0)


@pytest.mark.parametrize("name", [name for name in CASES if skeleton(case(name)).chains])
def test_two_direction_lines_meet_for_each_single_loop(name, order):
    polygon = polygon_of(name, order)
    solutions = [stage for stage in polygon.stages if stage.method in ("crossing", "coupled")]
    for block, stage in zip(polygon.skeleton.plan.blocks, solutions, strict=True):
        assert (stage.method == "crossing") == (len(block.loops) == 1)
        if stage.method == "crossing":
            crossing = crossing_of(polygon, stage)
            for locus in crossing.loci:
                along = locus.direction / abs(locus.direction)
                assert_near(polygon, cross(along, crossing.meeting - locus.point), 0)


def test_the_bottom_of_a_rolling_wheel_stands_still_and_accelerates_upwards(order):
    cycloid = case("cycloid")  # of radius 30, at 60 mm/s
    polygon = Polygon(skeleton(cycloid), cycloid.solve(), order)
    assert polygon.vertices[Vertex("Q", "2")] == pytest.approx([0, 60**2 / 30 * 1j][order - 1])


def test_each_gear_of_a_train_gets_its_rate_from_a_contact(order):
    stages = polygon_of("compound-train", order).stages
    assert [(stage.method, stage.unknowns) for stage in stages] == [
        *(("known", ()), ("rolling", ("3",))),
        *(("known", ()), ("rolling", ("4",))),
    ]
