"""The worked solution as a file, from the command line."""

import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from app.cli import main
from app.site.tools import PROJECT
from app.tabs.solution.sheet import solution_sheet
from kinematics import Mechanism, example
from kinematics.mechanism import description_of, moved_to
from tests.browser.harness import require
from tests.kinematics.forces.loaded import loaded
from tests.kinematics.working.checks import EVERY_WAY, typed

FOUR_BAR = str(PROJECT / "kinematics/library/four-bar.toml")
ODD_NAME = r'<b>50% of "A&B"</b> $x_1$ \input{x} #1 ~^| 机构 é'


def oddly_named():
    return Mechanism(replace(description_of(example("four-bar")), name=ODD_NAME))


@pytest.mark.parametrize("form", ["markdown", "latex", "html"])
def test_each_format_has_the_numbers_of_the_textbook(form, capsys):
    assert main(["explain", FOUR_BAR, "--format", form]) == 0
    sheet = capsys.readouterr().out
    for wanted in (
        "54.320",
        "109.089",
        "0.0834399",
        "3.37035",
        "34.586",
        "14.9927",
        "Freudenstein",
    ):
        assert wanted in sheet


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--method", "quadratic"], "--method"),
        (["--disconnect", "C"], "--disconnect"),
        (["--disconnect", "A", "--disconnect", "B"], "no link loose"),
        (["--eliminate", "2"], "--eliminate"),
        (["--at", "sixty"], "--at"),
    ],
)
def test_a_choice_that_does_not_apply_is_refused(options, cause, capsys):
    assert main(["explain", FOUR_BAR, *options]) == 2
    printed = capsys.readouterr()
    assert (printed.out, cause in printed.err) == ("", True)


def test_a_name_stays_text():
    page, markdown = (solution_sheet(oddly_named(), form, {}) for form in ("html", "markdown"))
    assert "<b>" not in page + markdown
    assert r"\$x\_1\$" in markdown


@pytest.mark.parametrize("name", ["four-bar", "crank-shaper", "coupled-quick-return"])
def test_the_printable_page_is_well_formed_and_has_its_figures(name):
    page = solution_sheet(example(name), "html", EVERY_WAY)
    body = ElementTree.fromstring(page[page.index("<body>") : page.index("</html>")])
    assert len(body.findall(".//figure")) >= 3
    assert len(body.findall(".//math")) > 100


def test_the_latex_compiles(tmp_path):
    loop = "r_crank e^(j α) + l e^(-j φ) = x + j d"
    dimensions = {"r_crank": 2, "l": 7, "d": 1}
    homework = typed(loop, dimensions=dimensions, driver="alpha", position=40, guess={})
    limit = moved_to(example("triple-rocker"), example("triple-rocker").travel()[0])
    others = map(example, ("crank-shaper", "coupled-quick-return", "jansen-leg"))
    others = (*others, loaded(example("crank-shaper")), loaded(example("geared-five-bar")))
    program = require(["pdflatex"], "texlive-latex-base")
    for mechanism in (oddly_named(), homework, limit, *others):
        (tmp_path / "a.tex").write_text(solution_sheet(mechanism, "latex", EVERY_WAY), "utf-8")
        command = [program, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]


@pytest.mark.parametrize("form", ["markdown", "latex", "html"])
def test_a_sheet_holds_only_the_parts_that_are_asked_for(form, capsys):
    parts = ["--part", "centres", "--part", "rates"]
    assert main(["explain", FOUR_BAR, "--format", form, *parts]) == 0
    sheet = capsys.readouterr().out
    assert sheet.index("34.586") < sheet.index("Instant centres")
    assert not any(left_out in sheet for left_out in ("Freudenstein", "Gruebler", "<svg"))
