import pytest

from app.main import start
from app.shell.settings import PLAYING
from kinematics import example
from tests.fake_page import FakePage


@pytest.fixture
def page():
    return FakePage()


@pytest.fixture
def store(page):
    """The whole dashboard, paused on the four-bar."""
    store = start(page, None)
    store.set(PLAYING, False)
    return store


@pytest.fixture
def choose(page, store):
    def choose(name):
        store.open(example(name))
        page.receive("settle")

    return choose
