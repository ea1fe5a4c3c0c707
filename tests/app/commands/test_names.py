"""Library names in place of files, `examples` and `--version`."""

import tomllib

import pytest

import kinematics
from app.cli import main
from app.site.tools import PROJECT
from kinematics.library import catalogue


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", ["solve", "explain", "exercise", "draw", "link"])
def test_a_name_is_as_good_as_its_file(command, tmp_path, capsys):
    (tmp_path / "class.txt").write_text("e1")
    more = ["class.txt"] * (command == "exercise")
    assert main([command, "exercise-shaper", *more]) == 0
    by_name = capsys.readouterr().out
    assert main([command, str(PROJECT / "kinematics/library/exercise-shaper.toml"), *more]) == 0
    assert capsys.readouterr().out == by_name != ""


def test_a_file_wins_over_an_example_but_a_folder_does_not(tmp_path, capsys):
    (tmp_path / "four-bar").write_text(kinematics.dumps(kinematics.example("hoeken")))
    (tmp_path / "engine").mkdir()
    for name, meant in (("four-bar", "hoeken"), ("engine", "engine")):
        assert main(["solve", name]) == 0
        assert capsys.readouterr().out.startswith(kinematics.example(meant).name)


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("fourbar", 'Did you mean "four-bar"?'),
        ("Slider Crank", 'Did you mean "slider-crank"?'),
        ("whitworth.toml", 'Did you mean "whitworth"?'),
        ("zzz", "see `linkage-lab examples`."),
        ("lost/four-bar.toml", "cannot be read: No such file or directory."),
    ],
)
def test_a_near_miss(name, ending, capsys):
    assert main(["solve", name]) == 2
    assert capsys.readouterr().err.strip().endswith(ending)


def test_examples_lists_the_library_and_prints_a_file(capsys):
    assert main(["examples"]) == 0
    lines = capsys.readouterr().out.splitlines()
    listed = [line.split(maxsplit=1) for line in lines if line.startswith(" ")]
    assert listed == [[entry.name, entry.lesson] for entry in catalogue()]
    assert main(["examples", "planetary"]) == 0
    assert kinematics.loads(capsys.readouterr().out) == kinematics.example("planetary")


def test_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    assert capsys.readouterr().out == f"linkage-lab {project['version']}\n"
