"""`linkage-lab draw`."""

from xml.etree import ElementTree

import pytest

import kinematics
from app.cli import main
from app.site.tools import PROJECT

FIGURES = ["mechanism", "dimensioned", "velocity", "acceleration"]
TYPED = str(PROJECT / "tests/fixtures/format-1/loops.toml")


@pytest.fixture
def draw(capsys):
    def draw(*arguments):
        assert main(["draw", *arguments]) == 0
        return capsys.readouterr().out

    return draw


def words(svg):
    return list(ElementTree.fromstring(svg).itertext())


@pytest.mark.parametrize("figure", FIGURES)
@pytest.mark.parametrize(
    ("name", "at"), [("crank-shaper", "75"), (TYPED, "1 rad"), ("five-bar", "2=90;5=60")]
)
def test_each_figure_is_of_the_chosen_position(draw, name, at, figure):
    here, there = (draw(name, "--figure", figure, *more) for more in ((), ("--at", at)))
    assert here != there
    assert "nan" not in there
    assert len(ElementTree.fromstring(there)) > 8


def test_the_position_the_notation_and_the_size(draw):
    svg = draw("four-bar", "--figure", "dimensioned", "--at", "75", "--size", "800x600")
    assert {"= 75°", "12"} <= set(words(svg))
    assert ElementTree.fromstring(svg).get("viewBox") == "0 0 800 600"
    assert "12" not in words(draw("four-bar", "--notation", "short"))


def test_a_name_stays_text(draw, tmp_path):
    text = kinematics.dumps(kinematics.example("four-bar")).replace("Four-bar", r"<b>&\u0007")
    (tmp_path / "odd.toml").write_text(text)
    assert words(draw(str(tmp_path / "odd.toml")))[0] == "<b>& "


def test_refusals(capsys):
    assert main(["draw", "triple-rocker", "--at", "180"]) == 2
    assert "out of reach" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        main(["draw", "four-bar", "--size", "big"])
    assert "such as 800x600" in capsys.readouterr().err
