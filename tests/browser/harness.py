"""Builds and serves the site and drives Chromium, for tests, benchmarks and screenshots."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from app.site.bundler import build, is_current
from app.site.cache import cache_root, locked
from app.site.distribution import Sources
from app.site.server import Files, Server
from app.site.tools import PROJECT, node_modules

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
START_TIMEOUT = 120_000
SOURCES = Sources(cdn=not os.environ.get("LINKAGE_LAB_NO_CDN"))


def built_site():
    """dist/, built again if the sources have changed."""
    folder = PROJECT / "dist"
    with locked(cache_root() / "dist.lock"):
        if not is_current(folder):
            build(folder, SOURCES)
    return folder


@contextmanager
def serving(folder, prefix="/", handler=Files, port=0):
    """Serve a folder under a sub-path, and give its address."""

    class Prefixed(handler):
        def translate_path(self, path):
            inside = path.startswith(prefix)
            return super().translate_path(path[len(prefix) - 1 :] if inside else "/outside")

    with Server(folder, port, Prefixed) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server.url + prefix[1:]
        finally:
            server.shutdown()


def find_program(*names):
    with locked(cache_root() / "apt.lock"):  # A program is there before all that it needs.
        return next(filter(None, map(shutil.which, names)), None)


def install_debian(*packages):
    """Install system packages where that is possible without asking, and say whether it was."""
    if not (shutil.which("apt-get") and os.geteuid() == 0):
        return False
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    install = ["apt-get", "install", "-qq", "-y", "--no-install-recommends", *packages]
    with locked(cache_root() / "apt.lock"):
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        return subprocess.run(install, env=quiet).returncode == 0


def require(programs, *packages):
    """A program that is there already, or else is installed now. Only CI insists on it."""
    if not find_program(*programs):
        install_debian(*packages)
    if found := find_program(*programs):
        return found
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    return give_up(
        f"NOT TESTED: no {programs[0]} here. On Debian: apt install {' '.join(packages)}"
    )


def chromium_path(playwright):
    """A Chromium that is there already, or else one installed now."""
    names = ("chromium", "google-chrome", "chromium-browser", "microsoft-edge")
    own = Path(playwright.chromium.executable_path)
    usual = [
        own,
        Path("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
        Path("C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe"),
    ]
    if found := find_program(*names) or next(filter(Path.exists, usual), None):
        return found
    if install_debian("chromium", "fonts-dejavu-core") and (found := find_program(*names)):
        return found
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
    return own


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        path = chromium_path(playwright)
        no_network = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"
        browser = playwright.chromium.launch(executable_path=path, args=[no_network])
        try:
            yield browser
        finally:
            browser.close()


def new_context(browser, problems, **options):
    """A browser profile that notes each script error and outside request in `problems`."""
    context = browser.new_context(**{"viewport": LAPTOP, "service_workers": "block", **options})

    def on_console(message):
        if message.type == "error":
            problems.append(f"console: {message.text}")

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme not in ("data", "blob", "file") and address.hostname != "localhost":
            problems.append(f"outside request: {request.url}")

    context.on("console", on_console)
    context.on(
        "weberror", lambda error: problems.append(f"script: {error.error.stack or error.error}")
    )
    context.on("request", on_request)
    return context


def wait_ready(page):
    """Wait for the app's start, and fail at once if it does."""
    ended = "html[data-state=ready], html[data-state=error]"
    page.wait_for_selector(ended, state="attached", timeout=START_TIMEOUT)
    assert page.get_attribute("html", "data-state") == "ready", page.inner_text("body")
    return page


def serious_violations(page):
    """What axe-core finds serious or critical, one line for each element."""
    being_renewed = "[data-unsettled] #summary:visible, #closures[aria-busy=true]:visible"
    page.wait_for_selector(being_renewed, state="detached")  # They are faded meanwhile.
    if not page.evaluate("'axe' in window"):
        page.add_script_tag(path=node_modules(development=True) / "axe-core/axe.min.js")
    found = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
    return [
        f"{rule['id']}: {node['target']}: {node['failureSummary']}"
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]
