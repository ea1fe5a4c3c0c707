"""What `python build.py benchmark` runs: the scripts in tests/benchmarks, one after another."""

import argparse
import subprocess
import sys

from app.site.tools import PROJECT, environment

# The programs that we race are installed apart from everything else.
ENVIRONMENTS = {"speed": "peers"}


def main():
    paths = sorted((PROJECT / "tests/benchmarks").glob("*.py"))
    known = [path.stem for path in paths if "__main__" in path.read_text(encoding="utf-8")]
    parser = argparse.ArgumentParser(prog="python build.py benchmark")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}: choose from {', '.join(known)}")
    failed = []
    for name in names:
        python = environment(ENVIRONMENTS.get(name, "dev"))
        print(f"== {name}", flush=True)
        if subprocess.call([python, "-m", f"tests.benchmarks.{name}"], cwd=PROJECT):
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
