"""Print the library's files that Python loads to run the given code."""

import json
import sys

LIBRARY = "/mounted/"

# A module whose import fails on purpose is read too, though it never shows in `sys.modules`.
files: list[str] = []
sys.addaudithook(lambda event, details: files.append(str(details[0])) if event == "open" else None)
sys.path.append(f"{LIBRARY}site-packages")
exec(globals()["given"]["code"], {})
files += [getattr(module, "__file__", None) or "" for module in list(sys.modules.values())]
# Here the standard library is still source, in a zip file.
standard = [file.partition(".zip/")[2] + "c" for file in files if ".zip/" in file]
others = [file.removeprefix(LIBRARY) for file in files if file.startswith(LIBRARY)]
print(json.dumps(standard + others))
