"""The `linkage-lab` command."""

import argparse
import importlib
import pkgutil
import sys
import tomllib
from importlib import metadata

from kinematics import MechanismError

from . import commands
from .site.cache import BuildError
from .site.tools import PROJECT


def main(arguments: list[str] | None = None) -> int:
    """Run a subcommand and return its exit status. A refusal is one message, not a traceback."""
    parser = argparse.ArgumentParser("linkage-lab", description="Kinematics of planar linkages.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {_version()}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{found.name}")
        summary = (command.__doc__ or "").partition("\n")[0]
        choice = choices.add_parser(found.name, help=summary, description=summary)
        choice.set_defaults(run=command.run)
        command.configure(choice)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except MechanismError as error:
        print(error, file=sys.stderr)
        return 2
    except (BuildError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _version() -> str:
    """A checkout need not be installed."""
    if (file := PROJECT / "pyproject.toml").is_file():
        return str(tomllib.loads(file.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("linkage-lab")


if __name__ == "__main__":
    sys.exit(main())
