"""The service worker, the installable app and the single file."""

import itertools
import json
import os
import re
import shutil
import time

import pytest
from playwright.sync_api import expect

from app.site.library import write_files
from app.site.offline import offline_files
from app.site.page import document, hosted
from app.site.server import Files
from tests.browser import harness


@pytest.fixture
def profile(browser, problems):
    with harness.new_context(browser, problems, service_workers="allow") as context:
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


def stored(page, state="stored"):
    settled = page.wait_for_selector(
        "html[data-offline]:not([data-offline=storing])", timeout=harness.START_TIMEOUT
    )
    assert settled.get_attribute("data-offline") == state
    return page


def visit(profile, url, state="stored"):
    page = profile.new_page()
    page.goto(url)
    return stored(page, state)


def accept_update(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()
    return stored(page)


def running(page):
    return json.loads(page.text_content("#build"))["id"]


def has_every_part(page):
    return page.evaluate(
        """async () => {
          const { parts } = JSON.parse(document.getElementById("build").textContent);
          const whole = async ({ url, size }) => (await (await fetch(url)).blob()).size === size;
          return (await Promise.all(Object.values(parts).map(whole))).every(Boolean);
        }"""
    )


def test_after_one_visit_it_works_with_the_server_gone(profile, site):
    with harness.serving(site, "/me%20301/") as url:
        profile.clock.install()
        page = visit(profile, url, "partly")
        expect(page.get_by_text("now works offline")).to_be_visible()
        page.clock.fast_forward(15_000)
        expect(page.locator("html")).to_have_attribute("data-offline", "stored", timeout=30_000)
        page.close()
    page = harness.wait_ready(visit(profile, f"{url}index.html?from=mail"))
    assert has_every_part(page)
    page.click("#offline")
    expect(page.get_by_role("dialog")).to_contain_text("stored on this device. This address now")
    assert not harness.serious_violations(page)


def test_on_a_metered_connection_scipy_is_stored_only_on_request(quick_profile, site):
    quick_profile.add_init_script(
        "Object.defineProperty(navigator, 'connection', { value: { saveData: true } })"
    )
    quick_profile.clock.install()
    with harness.serving(site) as url:
        page = visit(quick_profile, url, "partly")
        page.clock.fast_forward(60_000)
        page.click("#offline")
        expect(page.get_by_role("dialog")).to_contain_text("except for what needs SciPy")
        page.get_by_role("button", name="Store SciPy too").click()
        expect(page.locator("html")).to_have_attribute("data-offline", "stored", timeout=30_000)
    assert has_every_part(page)


def test_it_can_be_installed(quick_profile, site_url):
    page = quick_profile.new_page()
    page.goto(site_url)
    tools = quick_profile.new_cdp_session(page)
    faults = tools.send("Page.getInstallabilityErrors")["installabilityErrors"]
    # Every profile that Playwright makes is a private one.
    assert {fault["errorId"] for fault in faults} <= {"in-incognito"}
    manifest = tools.send("Page.getAppManifest")
    assert (manifest["errors"], manifest["manifest"]["scope"]) == ([], site_url)


def test_an_update_waits_for_the_user_and_leaves_other_tabs_whole(quick_profile, publish):
    with harness.serving(publish("build-1")) as url:
        other = visit(quick_profile, url)
        publish("build-2")
        page = visit(quick_profile, url)
        expect(page.get_by_text("A new version")).to_be_visible()
        assert running(page) == "build-1"
    accept_update(page)
    assert (running(page), running(other)) == ("build-2", "build-1")
    assert has_every_part(page) and has_every_part(other)
    other.close()
    page.close()
    assert visit(quick_profile, url).evaluate("caches.keys()") == [f"linkage-lab {url} build-2"]


@pytest.mark.parametrize("fault", ["cut short", "missing", "page of another build"])
def test_a_broken_update_leaves_the_old_build_working(quick_profile, publish, problems, fault):
    folder = publish("build-1")
    page_before, part = (folder / "index.html").read_bytes(), folder / "parts/build-2.bin"
    with harness.serving(folder) as url:
        visit(quick_profile, url).close()
        publish("build-2")
        if fault == "cut short":
            part.write_bytes(part.read_bytes()[:3])
        elif fault == "missing":
            part.unlink()
        else:
            (folder / "index.html").write_bytes(page_before)
        page = visit(quick_profile, url)
        expect(page.get_by_text("A new version")).to_have_count(0)
        page.close()
    page = visit(quick_profile, url)
    assert running(page) == "build-1"
    assert has_every_part(page)
    problems[:] = [seen for seen in problems if not re.search("integrity|404|build's", seen)]


def test_two_copies_on_one_origin_leave_each_other_alone(quick_profile, publish):
    folder = publish("build-1")
    publish("build-1", folder / "inner")
    with harness.serving(folder) as url:
        visit(quick_profile, url).close()
        visit(quick_profile, f"{url}inner/").close()
        publish("build-2")
        page = accept_update(visit(quick_profile, url))
    inner = visit(quick_profile, f"{url}inner/")
    assert (running(page), running(inner)) == ("build-2", "build-1")
    assert has_every_part(page) and has_every_part(inner)
    told = inner.evaluate("Object.keys(localStorage).filter(key => key.endsWith(':offline'))")
    assert sorted(told) == ["linkage-lab:/:offline", "linkage-lab:/inner/:offline"]


def test_a_host_that_redirects_the_page_and_adds_to_it_is_fine(quick_profile, publish):
    class Redirecting(Files):
        def do_GET(self):
            if self.path != "/index.html":
                return super().do_GET()
            self.send_response(308)
            self.send_header("Location", "/")
            return self.end_headers()

    folder = publish("build-1")
    with (folder / "index.html").open("a") as page:
        page.write("<!-- added by the host -->")
    with harness.serving(folder, handler=Redirecting) as url:
        visit(quick_profile, url).close()
    assert has_every_part(visit(quick_profile, url))


def test_emptied_caches_are_filled_again(quick_profile, publish):
    with harness.serving(publish("build-1")) as url:
        page = visit(quick_profile, url)
        assert page.evaluate("caches.keys().then(([name]) => caches.delete(name))")
        visit(quick_profile, url)
    assert has_every_part(visit(quick_profile, url))


def test_the_site_offers_the_single_file(app, site):
    app.click("#offline")
    with app.expect_download() as saved:
        app.get_by_role("link", name="as one file").click()
    assert saved.value.path().read_bytes() == (site / "linkage-lab.html").read_bytes()
    app.keyboard.press("Escape")
    expect(app.get_by_role("dialog")).to_have_count(0)


def test_the_site_opened_from_disk_leads_to_the_single_file(quick_profile, site):
    page = quick_profile.new_page()
    page.goto(f"{(site / 'index.html').as_uri()}#example=whitworth", wait_until="commit")
    page.wait_for_url(f"{(site / 'linkage-lab.html').as_uri()}#example=whitworth")
    expect(page.locator("html")).to_have_attribute("data-offline", "file")


def test_a_browser_without_webassembly_is_told_so(open_app, site_url):
    page = open_app(ready=False, url="about:blank")
    page.add_init_script("delete window.WebAssembly")
    page.goto(site_url)
    expect(page.locator("html")).to_have_attribute("data-state", "error")
    expect(page.locator("#failure")).to_contain_text("needs WebAssembly")
