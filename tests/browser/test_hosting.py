"""The site under a host's security policy and in sandboxed frames, and what an embed fetches."""

import re

import pytest
from playwright.sync_api import expect

from app.site.server import Files
from app.site.tools import PROJECT
from tests.browser import harness
from tests.browser.journeys import downloaded, expect_slide, follow, type_dimension

MANUAL = (PROJECT / "docs/hosting.md").read_text(encoding="utf-8")
LEAST_POLICY = " ".join(
    re.search(r"Content-Security-Policy:(.*?)```", MANUAL, re.DOTALL)[1].split()
)
LINK = "#example=slider-crank&a2=3.5&position=60"
FRAME = f'<iframe sandbox="allow-scripts" width=1000 height=500 src="./{LINK}&embed=1"></iframe>'
# The worker of an iPad, which calls itself a Mac, and fails on Pyodide's small wasm-gc module.
IPAD = """Object.defineProperty(navigator, "platform", { value: "MacIntel" });
WebAssembly.compile = () => Promise.reject(new Error("WebKit crashed"));"""


def host(headers, asked=None):
    """One that adds these headers, and has a course page with a sandboxed frame."""

    class Host(Files):
        def do_GET(self):
            if asked is not None:
                asked.append(self.path)
            if self.path != "/course":
                return super().do_GET()
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            return self.wfile.write(
                f'<!doctype html><link rel="icon" href="data:,">{FRAME}'.encode()
            )

        def end_headers(self):
            for name, value in headers.items():
                self.send_header(name, value)
            super().end_headers()

    return Host


def under(policy):
    return host({"Content-Security-Policy": policy})


def test_it_all_works_under_the_policy_that_the_manual_states(open_app, site):
    with harness.serving(site, handler=under(LEAST_POLICY)) as url:
        page = open_app(LINK, url=url, service_workers="allow")
        type_dimension(page, "a₂", "2.5")
        expect_slide(page, 2.5, 6, 60)
        page.click("#open-motion")
        expect(page.locator("#plot-velocity canvas").first).to_be_visible()
        page.click("#open-solution")
        expect(page.locator("#tab-solution math").first).to_be_visible()
        page.click("#export")
        assert downloaded(page, "#export-velocity-plot-png")[1].startswith(b"\x89PNG")
        follow(page, "#example=six-assemblies&draw=on")
        expect(page.locator("html")).to_have_attribute("data-offline", "partly")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (("script-src 'self'", "script-src"), "such as this site’s Content-Security-Policy"),
        ((" 'wasm-unsafe-eval'", ""), "Content-Security-Policy forbids WebAssembly"),
        (("default-src", "worker-src 'none'; default-src"), "forbids its worker (worker-src)"),
        (("default-src", "connect-src 'none'; default-src"), "its own files (connect-src)"),
        ((" 'unsafe-inline'", ""), "forbids inline styles (style-src)"),
    ],
    ids=["scripts", "webassembly", "workers", "fetching", "styles"],
)
def test_a_stricter_policy_is_named_as_the_cause(open_app, site, problems, change, said):
    with harness.serving(site, handler=under(LEAST_POLICY.replace(*change))) as url:
        page = open_app(url=url, ready=False)
        expect(page.get_by_text(said)).to_be_visible(timeout=harness.START_TIMEOUT)
        page.close()
    problems[:] = [seen for seen in problems if not re.search("Security.Policy", seen)]


def test_a_sandboxed_embed_runs_with_cors_and_fetches_only_the_first_stage(open_app, site):
    asked = []
    with harness.serving(site, handler=host({"Access-Control-Allow-Origin": "*"}, asked)) as url:
        frame = open_app(url=f"{url}course", ready=False, service_workers="allow").frames[1]
        harness.wait_ready(frame)
        frame.get_by_role("button", name="Step forward").click()
        expect(frame.get_by_role("textbox", name="Input position")).to_have_value("61")
        expect(frame.locator("#summary")).to_contain_text("stroke 7.000 cm")
    parts = {found[1] for path in asked if (found := re.match(r"/parts/(\w+)", path))}
    assert parts == {"style", "page", "worker", "interpreter", "start", "numpy", "app"}
    # A link's figures wait for the same files, and their limit is lower than an embed's.
    files = [site / (path[1:] or "index.html") for path in asked if path != "/course"]
    assert sum(file.stat().st_size for file in files) < 7.5e6


def test_a_sandboxed_frame_without_cors_says_what_it_lacks(open_app, site, problems):
    with harness.serving(site, handler=host({})) as url:
        page = open_app(url=f"{url}course", ready=False, service_workers="allow")
        failure = page.frames[1].locator("#failure")
        expect(failure).to_contain_text("needs “allow-same-origin”, or else the host must send")
        expect(failure).to_be_visible()
        page.close()
    problems[:] = [seen for seen in problems if not re.search("CORS|ERR_FAILED", seen)]


def test_pyodide_can_tell_an_ipad_from_a_mac(open_app, site, site_url):
    page = open_app(url="about:blank", ready=False)
    page.add_init_script("Object.defineProperty(navigator, 'maxTouchPoints', { value: 5 })")
    script = IPAD + next(site.glob("parts/worker-*.js")).read_text(encoding="utf-8")
    page.context.route(
        "**/parts/worker-*",
        lambda route: route.fulfill(body=script, content_type="text/javascript"),
    )
    page.goto(f"{site_url}{LINK}&embed=1")
    expect(harness.wait_ready(page).locator("#summary")).to_contain_text("stroke 7.000 cm")
    assert page.workers[0].evaluate("navigator.platform") == "MacIntel"
