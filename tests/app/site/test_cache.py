import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from app.site.cache import BuildError, cache_root, cached


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LINKAGE_LAB_CACHE", str(tmp_path))


def test_builds_at_the_same_time_do_a_step_once():
    made = []

    def make(folder):
        made.append(folder)
        time.sleep(0.05)
        (folder / "result").write_text("whole")

    def result(_):
        return (cached("step", "key", "Making", make) / "result").read_text()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(result, range(4))) == ["whole"] * 4
    assert len(made) == 1


def test_an_interrupted_step_starts_afresh():
    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached("step", "key", "Making", interrupted)
    folder = cached("step", "key", "Making", lambda folder: (folder / "whole").touch())
    assert [path.name for path in folder.iterdir()] == ["whole"]


def test_the_cache_is_named_by_where_the_system_really_put_it(tmp_path, monkeypatch):
    def redirected(path, **_):
        path.symlink_to(tmp_path / "private", target_is_directory=True)

    (tmp_path / "private").mkdir()
    monkeypatch.delenv("LINKAGE_LAB_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(Path, "mkdir", redirected)
    assert cache_root() == (tmp_path / "private").resolve()


def test_a_cache_that_cannot_be_made_says_what_to_do(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LINKAGE_LAB_CACHE", str(tmp_path / "file"))
    with pytest.raises(BuildError, match="Set LINKAGE_LAB_CACHE to another folder"):
        cache_root()
