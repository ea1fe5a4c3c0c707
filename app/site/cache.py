"""A per-user store of downloads and slow build steps, each named by what it was made from."""

import hashlib
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


class BuildError(Exception):
    """A step of the build failed, for the reason in the message."""


def report(step: str) -> None:
    """Tell the user what the build is doing."""
    print(step, file=sys.stderr, flush=True)


def cache_root() -> Path:
    """The folder `LINKAGE_LAB_CACHE`, or else one in the system's place for caches."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    root = Path(os.environ.get("LINKAGE_LAB_CACHE") or Path(base, "linkage-lab")).expanduser()
    try:
        root.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BuildError(
            f"The cache cannot be made: {error}. Set LINKAGE_LAB_CACHE to another folder."
        ) from error
    # The Microsoft Store's Python puts a new folder elsewhere, and Node must be told where.
    return root.resolve()


def sha256(path: Path) -> str | None:
    """A file's hash as lock files give it, or None if there is no such file."""
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def digest(*inputs: str | bytes | Path) -> str:
    """A short name for these values. A path stands for its file's content."""
    total = hashlib.sha256()
    for value in inputs:
        content = value.read_bytes() if isinstance(value, Path) else value
        total.update(
            hashlib.sha256(content.encode() if isinstance(content, str) else content).digest()
        )
    return total.hexdigest()[:16]


def cached(
    name: str,
    key: str,
    step: str,
    make: Callable[[Path], object],
    is_sound: Callable[[Path], bool] = Path.is_dir,
) -> Path:
    """The folder that `make` fills once for this key, however many builds ask at a time."""
    folder = cache_root() / f"{name}-{key}"
    finished = folder.with_suffix(".done")
    with locked(folder.with_suffix(".lock")):
        if not (finished.exists() and is_sound(folder)):
            report(f"{step} ...")
            started = time.monotonic()
            finished.unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            finished.touch()
            report(f"{step}: done in {time.monotonic() - started:.0f} s")
    return folder


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock that the system releases even if this process is killed."""
    with path.open("w") as file:
        if sys.platform == "win32":
            import msvcrt

            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError:  # It gives up after ten seconds.
                    continue
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield
