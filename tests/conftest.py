import pytest

# These share the built site, or install system packages, so they cannot run side by side.
IN_TURN = ("tests/browser/", "tests/app/site/", "tests/app/tabs/solution/")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(IN_TURN):
            item.add_marker(pytest.mark.xdist_group("in turn"))
