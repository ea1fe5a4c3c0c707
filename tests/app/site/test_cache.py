import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.site.cache import cached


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
