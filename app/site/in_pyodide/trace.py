"""Find the files that Python loads to run the given statements.."""

import json
import sys
from pathlib import Path

LIBRARY = "/work/"


def loaded() -> list[str]:
    files = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    return sorted(
        file.partition(".zip/")[2] + "c" if ".zip/" in file else file.removeprefix(LIBRARY)
        for file in files
        if ".zip/" in file or file.startswith(LIBRARY)
    )


given = globals()["given"]
sys.path.append(f"{LIBRARY}site-packages")
stages = {}
for stage, statements in given["stages"].items():
    namespace: dict[str, object] = {}
    for statement in statements:
        try:
            exec(statement, namespace)
        except ImportError as error:
            raise SystemExit(f"`{statement}` fails in the browser: {error}") from None
    stages[stage] = loaded()
print(json.dumps(stages))
