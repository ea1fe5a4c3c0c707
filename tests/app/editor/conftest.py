import pytest

from tests.app.editor.test_editor import User


def starting_afresh(kind):
    user = User()
    user.page.receive("editor.new", kind)
    return user


@pytest.fixture
def blank():
    return starting_afresh("figure")


@pytest.fixture
def typist():
    return starting_afresh("loops")
