"""Pyslvs expressions and projects, against closed forms."""

import math
import pickle
import subprocess
import sys

import pytest
import yaml
from pytest import approx

import kinematics
from tests.kinematics.importing.written import PYSLVS, opened


def expression(*joints):
    """Each joint is its kind with any angle, its place, and its links."""
    written = (f"J[{kind}, P[{at.real}, {at.imag}], L[{links}]]" for kind, at, links in joints)
    return f"M[{', '.join(written)}]"


def project(mechanism, *inputs, **more):
    return yaml.dump({"mechanism": mechanism, "input": [[*pair] for pair in inputs], **more})


@pytest.mark.parametrize(
    "text", [PYSLVS, f"#[ two\nlines #]\n{PYSLVS}", f"```\n{PYSLVS}\n```".replace("\n", "\r")]
)
def test_an_expression_says_what_drives_it(text):
    mechanism, warned = opened(text)
    assert warned == "No input was given, so it is driven by link crank."
    assert mechanism.solve()["P2"].velocity == approx(-3)
    assert dict(mechanism.dimensions) == {"a2": 3, "a3": 5}


def test_the_chosen_input_turns_fully_if_one_does():
    rocker = [("R", 9, "ground, rocker"), ("R", 7 + 6j, "rocker, rod")]
    text = expression(*rocker, ("R", 3j, "rod, crank"), ("R", 0, "crank, ground"))
    assert opened(text)[0].drivers == ("crank",)


@pytest.mark.parametrize("flow", [False, True])
def test_a_project_opens_its_own_mechanism_and_names_the_stored_ones(flow):
    others = {
        "algorithm": [{"input": [[0, 1]]}],
        "storage": {"First try": "M[]"},
        "path": {"a": [(1, 2)]},
    }
    contents = {"mechanism": PYSLVS, "input": [[2, 2]], "pyslvs_ver": "22.07.0", **others}
    mechanism, warned = opened(yaml.dump(contents, default_flow_style=flow, width=30))
    assert mechanism.solve()["crank"].velocity == approx(-1 / 3)
    assert warned.startswith('Left out the stored mechanism "First try"')


def test_each_input_is_the_direction_between_its_joints():
    arm = expression(("R", 0, "ground, a"), ("R", 2j, "a, b"), ("R", 1 + 3j, "b"))
    mechanism, warned = opened(project(arm, (0, 1), (1, 2)))
    assert (mechanism.drivers, warned) == (("a", "b"), "")
    assert mechanism.solve({"a": 0, "b": math.pi / 4})["P2"].position == approx(3 + 1j)
    mechanism, warned = opened(project(arm, (0, 1)))
    assert "No input moves link b" in warned
    assert mechanism.solve()["P2"].velocity == approx(1j * (1 + 3j))


def test_a_fixed_pin_in_a_moving_slot():
    slot = (f"RP, A[{math.degrees(math.atan2(-3, 4))}]", 4, "rod, ground")
    now = opened(expression(("R", 0, "ground, crank"), ("R", 3j, "crank, rod"), slot))[0].solve()
    assert now["rod"].velocity == approx(9 / 25)


@pytest.mark.parametrize("slide", ["ground, yoke", "yoke, ground"])
@pytest.mark.parametrize("slot", ["yoke, block", "block, yoke"])
def test_either_link_of_a_prismatic_joint_may_come_first(slide, slot):
    crank = [("R", 0, "ground, crank"), ("R", 3 + 4j, "crank, block"), ("R", 9 + 1j, "yoke")]
    text = expression(*crank, ("P, A[90]", 3 + 2j, slot), ("P, A[180]", 7, slide))
    mechanism, _ = opened(project(text, (0, 1)))
    assert mechanism.solve(math.pi)["P2"].position == approx(1 + 1j)
    pushed = opened(project(text, (4, 4)))[0].solve()
    assert pushed["P2"].velocity == approx(-1 if slide.startswith("ground") else 1)


def test_a_wedge():
    joints = [
        ("P, A[0]", 0, "ground, a"),
        ("P, A[90]", 2 + 3j, "ground, b"),
        ("P, A[30]", 2 + 1j, "a, b"),
    ]
    now = opened(project(expression(*joints), (0, 0)))[0].solve()
    assert now["P1"].velocity == approx(-1j * math.tan(math.pi / 6))


def test_what_hangs_on_nothing_is_named():
    loose = [("R", 5, ""), ("R", 6, "afloat"), ("R", 7, "afloat")]
    _, warned = opened(expression(("R", 0, "ground, a"), ("R", 1, "a"), *loose))
    assert "Left out link afloat" in warned
    assert "Left out point P2" in warned


def test_yaml_makes_no_objects_and_expands_no_aliases(tmp_path):
    made = tmp_path / "made"
    call = f"!!python/object/apply:os.mkdir [{str(made)!r}]"
    levels = [f"n{n + 1}: &n{n + 1} [{f'*n{n}, ' * 9}]" for n in range(30)]
    ignored = "\n".join(["n0: &n0 [0, 1]", *levels, f"background: {call}", ""])
    assert opened(ignored + project(PYSLVS, (0, 1)))[0].driver == "crank"
    for used in (f"mechanism: {call}", "mechanism: *n30", f"mechanism: {PYSLVS!r}\ninput: *n30"):
        with pytest.raises(kinematics.MechanismError):
            kinematics.loads(ignored + used)
    assert not made.exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (pickle.dumps({"mechanism": PYSLVS}), "pickle"),
        (PYSLVS[:-1], "cut short"),
        (PYSLVS.replace("RP", "Q"), r'from "J\[Q.* at joint P2'),
        (PYSLVS.replace("A[0.0],", ""), "P2 .* needs an angle"),
        (PYSLVS.replace("3e0", "1e999"), "P1 must be a number"),
        (project(PYSLVS, (0, 7)), "P7"),
        ("pyslvs_ver: 22.07.0\n", "no expression"),
        ("mechanism: 'M[\n", "not YAML"),
        ("mechanism: " + "[" * 1000, "not YAML"),
        (PYSLVS + " " * 300_000, "too large"),
        (expression(*(("R", n, f"ground, L{n}") for n in range(100))), "too many links"),
        ('name = "A, mechanism: M[J[R"\nlinsk = 1', "Line 2: linsk"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_refusals(text, message):
    with pytest.raises(kinematics.MechanismError, match=message):
        kinematics.loads(text)


def test_a_reader_is_imported_only_when_its_file_is_met():
    script = f"""
import sys, kinematics
kinematics.example("four-bar")
assert "kinematics.importing" not in sys.modules
kinematics.loads({PYSLVS!r})
assert not sys.modules.keys() & {{"yaml", "xml", "kinematics.importing.pmks"}}
"""
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", script]).returncode == 0
