"""The built site in a real Chromium. Every test fails on a script error or an outside request."""

import itertools
import json
import os
import re
import shutil
import time

import pytest

from app.site.library import write_files
from app.site.offline import offline_files
from app.site.page import document, hosted
from tests.browser.harness import built_site, chromium, new_context, serving, wait_ready

# Without a graphics processor, playback during a start doubles its cost.
STILL = {"reduced_motion": "reduce"}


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
        contexts.append(new_context(browser, problems, **STILL | options))
        page = contexts[-1].new_page()
        page.goto(f"{url}#{fragment.removeprefix('#')}" if fragment else url)
        return wait_ready(page) if ready else page

    yield open_app
    for context in contexts:
        context.close()


@pytest.fixture
def profile(browser, problems):
    with new_context(browser, problems, service_workers="allow", **STILL) as context:
        yield context


@pytest.fixture
def quick_profile(profile):
    """Python fails at once here, which spares its start where only the storing matters."""
    profile.add_init_script("delete window.WebAssembly")
    return profile


@pytest.fixture
def publish(site, tmp_path):
    """Deploys a small build: the real page and service worker, with a stand-in for Python."""
    real = json.loads(re.search(r'id="build">(.*?)<', (site / "index.html").read_text("utf-8"))[1])
    kept = ("asset:", "page", "style")
    assets = {name: part for name, part in real["parts"].items() if name.startswith(kept)}
    clock = itertools.count(time.time() - 3600, 60)

    def publish(build_id, folder=tmp_path):
        shutil.rmtree(folder / "parts", ignore_errors=True)
        own = f"parts/{build_id}.bin"
        files = {part["url"]: (site / part["url"]).read_bytes() for part in assets.values()}
        files[own] = build_id.encode()
        parts = assets | {"own": {"url": own, "size": len(build_id)}}
        index = hosted(document(), build_id, parts, False).encode()
        write_files(folder, files | offline_files(build_id, files) | {"index.html": index})
        # The server tells versions apart by whole seconds, and two builds may fall within one.
        written = next(clock)
        for path in (*folder.glob("*.js"), folder / "index.html"):
            os.utime(path, (written, written))
        return folder

    return publish
