"""Free motion, run and played from the Forces tab."""

import asyncio
import math

import pytest

from app.shell.settings import PLAYING
from app.tabs.forces.settings import FREE_DURATION, FREE_START
from kinematics import loads

PENDULUM = """
unit = "m"
gravity = 9.81
[links]
1 = { O = [0, 0] }
2 = { O = [0, 0], A = [1, 0] }
[masses]
2 = { mass = 1, centre = "A" }
[input]
driver = "2"
position = 0
"""


def test_free_motion_plays_in_real_time_until_it_is_paused_or_edited(page, store, show):
    show(loads(PENDULUM), "free")
    assert not page.required
    store.set(FREE_DURATION, 2.0)
    page.receive("forces.run")
    played = page.last("figures.cycles")
    assert page.required == ["scipy"]
    assert (len(played["inputs"]) - 1) / played["pace"] == pytest.approx(2)
    half_period = 2 * 1.8540746773 / math.sqrt(9.81)
    assert played["inputs"].argmin() / played["pace"] == pytest.approx(half_period, abs=0.004)
    assert "between −4.43 and 4.43 rad/s" in page.last("forces.run")["note"]
    store.set(PLAYING, True)
    store.set(PLAYING, False)
    assert page.last("figures.cycles")["pace"] is None
    page.enter("Gravity, downwards", False)
    assert "picture" not in page.last("forces.run")
    page.receive("forces.run")
    assert "Nothing moves it" in page.last("forces.run")["note"]


def test_a_run_that_waits_for_scipy_is_dropped_by_an_edit(page, store, show):
    show(loads(PENDULUM), "free")

    async def slowly(*_):
        store.set(FREE_START, "speed")
        await asyncio.sleep(0)

    page.require = slowly
    page.receive("forces.run")
    assert page.last("forces.run") == {"note": "", "isFault": False}
