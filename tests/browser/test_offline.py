"""The service worker, the installable app and the single file."""

from playwright.sync_api import expect

from app.site.server import Files
from tests.browser import harness
from tests.browser.storing import flaky, forgive, has_every_part, visit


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


def test_storing_resumes_after_a_break(quick_profile, publish, problems):
    asked, refused = [], {"/parts/build-1.bin"}
    quick_profile.clock.install()
    with harness.serving(publish("build-1"), handler=flaky(asked, refused)) as url:
        page = visit(quick_profile, url, "interrupted")
        refused.clear()
        asked.clear()
        page.clock.fast_forward(10_000)
        expect(page.locator("html")).to_have_attribute("data-offline", "stored")
        assert [path for path in asked if "parts/" in path] == ["/parts/build-1.bin"]
    assert has_every_part(visit(quick_profile, url))
    forgive(problems)


def test_a_part_that_is_not_stored_does_not_pass_through_the_worker(profile, site, problems):
    """Firefox would cut it off after a minute."""
    part = next(site.glob("parts/interpreter-*")).name
    refused = {f"/parts/{part}"}
    with harness.serving(site, handler=flaky([], refused)) as url:
        page = visit(profile, url, "interrupted")
        page.wait_for_function("navigator.serviceWorker.controller")
        refused.clear()
        with page.expect_response(f"**/{part}") as answer:
            page.reload()
        assert answer.value.ok and not answer.value.from_service_worker
        page.close()
    forgive(problems)


def test_the_manifest_and_the_icons_are_optional(quick_profile, publish, problems):
    folder = publish("build-1")
    for name in ("manifest.json", "icon-192.png", "icon-512.png"):
        (folder / name).unlink()
    with harness.serving(folder) as url:
        visit(quick_profile, url).close()
    assert has_every_part(visit(quick_profile, url))
    forgive(problems)


def test_an_embed_in_a_tab_of_its_own_stores_nothing(quick_profile, site_url):
    page = visit(quick_profile, f"{site_url}#example=four-bar&embed=1", "embedded")
    assert page.evaluate("caches.keys()") == []


def test_it_asks_for_lasting_storage_and_reports_the_answer(quick_profile, publish):
    quick_profile.add_init_script(
        """let asked = 0;
        if (navigator.storage) navigator.storage.persist = async () => ++asked > 2;
        Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });"""
    )
    with harness.serving(publish("build-1")) as url:
        page = visit(quick_profile, url)
    expect(page.locator("#notices")).to_contain_text("after seven days without a visit")
    page.click("#offline")
    for answer in ("refused. The browser may delete", "has agreed not to delete"):
        page.get_by_role("button", name="Ask the browser to keep them").click()
        expect(page.get_by_role("dialog")).to_contain_text(answer)
    expect(page.get_by_role("dialog")).to_contain_text("Safari may delete both after seven days")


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
