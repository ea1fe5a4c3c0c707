"""The built site in a real Chromium. Every test fails on a script error or an outside request."""

import pytest

from tests.browser.harness import built_site, chromium, new_context, serving, wait_ready


@pytest.fixture(scope="session")
def site():
    return built_site()


@pytest.fixture(scope="session")
def site_url(site):
    with serving(site, prefix="/courses/me%20301/") as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def problems():
    """The errors seen so far. A test that expects one checks this list and clears it."""
    return []


@pytest.fixture(autouse=True)
def no_problems(problems):
    yield
    seen = problems.copy()
    problems.clear()
    assert not seen, "\n".join(seen)


@pytest.fixture(scope="session")
def app(browser, site_url, problems):
    """A ready page that all tests share, so each first puts it into the state that it needs."""
    with new_context(browser, problems) as context:
        page = context.new_page()
        page.goto(site_url)
        yield wait_ready(page)


@pytest.fixture
def open_app(browser, site_url, problems):
    """Opens the app in a fresh profile. Other options are those of Playwright's contexts."""
    contexts = []

    def open_app(fragment="", ready=True, url=site_url, **options):
        contexts.append(new_context(browser, problems, **options))
        page = contexts[-1].new_page()
        page.goto(f"{url}#{fragment.removeprefix('#')}" if fragment else url)
        return wait_ready(page) if ready else page

    yield open_app
    for context in contexts:
        context.close()
