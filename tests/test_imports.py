"""Who may import what. The order of the layers is in pyproject.toml."""

import ast
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield path, node.module.split(".")[0]


def test_layers_import_only_downwards_and_in_no_circle():
    # A process of its own, since the linter configures logging.
    script = "from importlinter.cli import lint_imports as lint; exit(lint(no_cache=True))"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")


def test_kinematics_imports_numpy_and_other_libraries_only_where_they_are_needed():
    found = {pair for pair in imports("kinematics") if pair[1] not in sys.stdlib_module_names}
    assert {name for _, name in found} == {"kinematics", "numpy", "scipy", "yaml"}
    assert {path.parent.name for path, name in found if name == "scipy"} == {"design", "forces"}
    assert {path.name for path, name in found if name == "yaml"} == {"pyslvs.py"}


def test_the_app_leaves_scipy_to_kinematics():
    assert not [path for path, name in imports("app") if name in ("scipy", "sympy", "tests")]


def test_scipy_is_not_loaded_until_a_fit_needs_it():
    script = "import sys, kinematics; kinematics.design.fit; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
