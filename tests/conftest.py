import gc

import pytest

NEED_THE_SITE = ("tests/browser/", "tests/app/site/")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One process runs the plain tests while the other builds the site. They share the rest."""
    if any(item.nodeid.startswith(NEED_THE_SITE) for item in items):
        for item in items:
            group = item.path.stem if item.nodeid.startswith(NEED_THE_SITE) else "plain"
            item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_finish():
    gc.freeze()  # Searching the libraries and the tests for garbage took a tenth of the time.
