"""Which modules a piece of code can reach by its imports, read from the sources.

Patterns are enough for this, and unlike `ast` they also read a later Python than the build's own.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

STATEMENT = re.compile(
    r"^(?P<indent>[ \t]*)(?:from (?P<package>[\w.]+) )?import (?P<names>\([^)]*\)|.*)", re.MULTILINE
)
# `import_module("name")`, and NumPy's subpackages, which load when they are first named.
INDIRECT = re.compile(r'import_module\("([\w.]+)"|\bnp\.(\w+)')


def module_name(file: str) -> str:
    """The name by which a file is imported.

    >>> module_name("site-packages/numpy/fft/__init__.pyc")
    'numpy.fft'
    """
    path = file.removeprefix("site-packages/").partition(".")[0]
    return path.removesuffix("/__init__").replace("/", ".")


def import_graph(sources: Mapping[str, bytes], at_once: bool = False) -> dict[str, set[str]]:
    """What each module may import, or only what it imports `at_once`, when it is itself imported.

    A name need not be a module's: `from a import b` gives both a and a.b.
    """
    return {
        module_name(file): set(_imports(file, text.decode(errors="replace"), at_once))
        for file, text in sources.items()
        if file.endswith(".py")
    }


def reached(
    graph: Mapping[str, Iterable[str]],
    starts: Iterable[str],
    is_followed: Callable[[str], bool] = lambda _: True,
) -> set[str]:
    """These names, their packages, and all that any of them imports."""
    found, waiting = set(), list(starts)
    while waiting:
        if (name := waiting.pop()) and name not in found:
            found.add(name)
            waiting += [name.rpartition(".")[0], *filter(is_followed, graph.get(name, ()))]
    return found


def _imports(file: str, text: str, at_once: bool) -> Iterator[str]:
    for indent, package, names in STATEMENT.findall(text):
        if indent and at_once:
            continue
        if dots := len(package) - len(package.lstrip(".")):
            package = ".".join([*file.split("/")[:-dots], package[dots:]]).rstrip(".")
        for name in re.findall(r"([\w.]+)(?: as \w+)?|\*", re.sub("#.*", "", names)):
            yield f"{package}.{name}".strip(".")
    if not at_once:
        yield from (name or f"numpy.{inner}" for name, inner in INDIRECT.findall(text))
