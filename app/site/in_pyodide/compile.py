"""Replace each source file under /mounted by its bytecode, which only this Python can write."""

import marshal
import warnings
from importlib.util import MAGIC_NUMBER
from pathlib import Path

warnings.simplefilter("ignore", SyntaxWarning)
for source in list(Path("/mounted").rglob("*.py")):
    name = str(source.relative_to("/mounted")).removeprefix("site-packages/")
    # Docstrings are a third of the bytecode, and nobody reads them there.
    code = compile(source.read_bytes(), name, "exec", dont_inherit=True, optimize=2)
    # The twelve bytes say which source this came from, and no source is shipped.
    source.with_suffix(".pyc").write_bytes(MAGIC_NUMBER + bytes(12) + marshal.dumps(code))
    source.unlink()
