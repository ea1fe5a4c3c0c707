"""Build, serve or test Linkage Lab with nothing installed but Python 3.11 or later.

python build.py              write the site to dist/
python build.py serve        build it, serve it on localhost and open the browser
python build.py test         run lint, types, and the unit and browser tests
python build.py lint         run lint and types alone; --fix also formats
python build.py benchmark    measure speed and start-up; name benchmarks to run only those
python build.py run MODULE   run a module in the development environment, such as pytest

Add --help to a command for its options. With --no-cdn, none of them tries Pyodide's CDN.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def main(arguments: list[str]) -> int:
    from app.site.cache import BuildError
    from app.site.tools import environment

    if "--no-cdn" in arguments:
        arguments.remove("--no-cdn")
        os.environ["LINKAGE_LAB_NO_CDN"] = "1"
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__, flush=True)
    if command in ("test", "lint"):
        needs, module = "dev", ["tests.check", *arguments]
    elif command == "benchmark":
        needs, module = "dev", ["tests.benchmark", *arguments[1:]]
    elif command == "run":
        needs, module = "dev", arguments[1:]
    elif command == "serve":
        needs, module = "run", ["app.cli", "serve", str(ROOT / "dist"), *arguments[1:]]
    elif not command or command.startswith("-"):
        needs, module = "run", ["app.cli", "build", str(ROOT / "dist"), *arguments]
    else:
        needs, module = "run", ["app.cli", *arguments]
    try:
        python = str(environment(needs))
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    os.environ["PYTHONPATH"] = str(ROOT)
    if os.name == "posix":  # Signals then reach the command itself.
        os.execv(python, [python, "-Pm", *module])
    return subprocess.call([python, "-Pm", *module])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Linkage Lab needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
