"""What `python build.py test` and `python build.py lint` run."""

import argparse
import shutil
import subprocess
import sys

from app.site.tools import PROJECT, node, node_modules

IN_PARALLEL = ["--numprocesses=2", "--dist=loadgroup"]


def link_node_modules():
    """Put the cached npm packages where tsc and editors look for them."""
    link, packages = PROJECT / "node_modules", node_modules(development=True)
    if link.is_symlink():
        link.unlink()
    if not link.exists():
        try:
            link.symlink_to(packages, target_is_directory=True)
        except OSError:  # Windows allows links to administrators only.
            shutil.copytree(packages, link)
    return packages


def linters(fix):
    packages, python = link_node_modules(), [sys.executable, "-m"]
    biome = [node(), packages / "@biomejs/biome/bin/biome", "check", "--error-on-warnings"]
    return {
        "ruff format": [*python, "ruff", "format", *([] if fix else ["--check"])],
        "ruff check": [*python, "ruff", "check", *(["--fix"] if fix else [])],
        "mypy": [*python, "mypy"],
        "biome": [*biome, *(["--write"] if fix else [])],
        "tsc": [node(), packages / "typescript/bin/tsc"],
    }


def main():
    parser = argparse.ArgumentParser(prog="python build.py", epilog="Other options go to pytest.")
    parser.add_argument("command", choices=["test", "lint"])
    parser.add_argument("--fix", action="store_true", help="format, and mend what lint can")
    options, for_pytest = parser.parse_known_args()
    steps = linters(options.fix)
    if options.command == "test":
        steps["pytest"] = [sys.executable, "-m", "pytest", "-rfEs", *IN_PARALLEL, *for_pytest]
    failed = []
    for name, command in steps.items():
        print(f"== {name}", flush=True)
        if subprocess.call(command, cwd=PROJECT):
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
