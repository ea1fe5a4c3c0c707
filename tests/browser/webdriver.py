"""Firefox and WebKit as Debian ships them, which Playwright cannot drive.

Each is a function `command(name, **parameters)` that takes these WebDriver commands.
"""

import json
import os
import socket
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

from marionette_driver.marionette import Marionette

from tests.browser.harness import LAPTOP, START_TIMEOUT, require

# The name of each command in Firefox's protocol, and its path in the W3C's.
COMMANDS = {
    "go": ("Navigate", "url"),
    "run": ("ExecuteScript", "execute/sync"),
    "act": ("PerformActions", "actions"),
    "resize": ("SetWindowRect", "window/rect"),
}


def until(attempt, what):
    """The first true result of `attempt`."""
    deadline = time.monotonic() + START_TIMEOUT / 1000
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"Timed out waiting for {what}"
        time.sleep(0.2)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def firefox(scratch):
    names = ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")
    driver = Marionette(
        bin=require(names, "firefox-esr"),
        port=free_port(),
        headless=True,
        workspace=str(scratch),
        gecko_log=str(scratch / "firefox.log"),
        prefs={"network.dns.disabled": True, "network.connectivity-service.enabled": False},
    )

    def command(name, **parameters):
        return driver._send_message(f"WebDriver:{COMMANDS[name][0]}", parameters).get("value")

    try:
        driver.start_session()
        command("resize", **LAPTOP)
        yield command
    finally:
        driver.cleanup()


@contextmanager
def webkit(scratch):
    program, port = require(["WebKitWebDriver"], "webkit2gtk-driver"), free_port()
    options = {"binary": str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))}
    wanted = {"alwaysMatch": {"webkitgtk:browserOptions": options | {"args": ["--automation"]}}}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(path, body=None, method="POST"):
        content = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"http://127.0.0.1:{port}/{path}", content, method=method)
        try:
            with direct.open(request, timeout=START_TIMEOUT / 1000) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def is_listening():
        with suppress(OSError):
            return call("status", method="GET")

    xvfb = [require(["Xvfb"], "xvfb"), "-displayfd", "1", "-screen", "0", "1400x900x24"]
    with running(xvfb, stdout=subprocess.PIPE, text=True) as screen:
        display = {"DISPLAY": f":{screen.stdout.readline().strip()}", "HOME": str(scratch)}
        with running([program, f"--port={port}"], env=os.environ | display):
            until(is_listening, "WebKitWebDriver")
            session = f"session/{call('session', {'capabilities': wanted})['sessionId']}"
            try:
                call(f"{session}/window/rect", LAPTOP)
                yield lambda name, **parameters: call(f"{session}/{COMMANDS[name][1]}", parameters)
            finally:
                call(session, method="DELETE")


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
