"""The built site, and the commands of the installed package."""

import os
import re
import socket
import subprocess
import sys
import urllib.request

import pytest

from app.cli import main
from app.site.tools import LOCKS, PROJECT
from tests.browser.harness import built_site
from tests.browser.webdriver import running


def test_every_package_in_the_site_has_its_licence():
    text = (built_site() / "licences.txt").read_text(encoding="utf-8")
    pinned = re.findall(r"^(\S+)==", (LOCKS / "browser.txt").read_text(), re.MULTILINE)
    for name in ["numpy", "scipy", *pinned]:
        assert re.search(rf"^{name.replace('-', '_')}-\S+dist-info/", text, re.MULTILINE), name
    for name in ("pyodide", "python", "openblas", "mathjax", "gifenc", "stix-two-math"):
        assert name in text


def test_the_single_file_can_be_mailed():
    assert (built_site() / "linkage-lab.html").stat().st_size < 25e6


def test_a_folder_with_someone_elses_page_is_left_alone(tmp_path, capsys):
    (tmp_path / "index.html").write_text("my course")
    assert main(["build", str(tmp_path), "--no-cdn"]) == 1
    assert "Name another folder" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "my course"


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port), "--no-cdn"]) == 1
    assert f"Cannot serve on port {port}" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="pip lays out a --target folder otherwise on Windows")
def test_the_installed_package_solves_shows_builds_and_serves_in_another_folder(tmp_path):
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    subprocess.run([*install, "--target", tmp_path / "installed", PROJECT], check=True)
    command = tmp_path / "installed/bin/linkage-lab"
    (tmp_path / "app.py").write_text("raise SystemExit('the user has an app of their own')")
    paths = os.pathsep.join([str(tmp_path), str(tmp_path / "installed")])
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": paths}}

    assert b"109.089" in subprocess.check_output([command, "solve", "four-bar"], **there)
    assert re.match(rb"linkage-lab \d", subprocess.check_output([command, "--version"], **there))
    script = "import linkage_lab; print(ascii(linkage_lab.show('hoeken')._repr_html_()))"
    assert b"class Stage" in subprocess.check_output([sys.executable, "-c", script], **there)
    page = (built_site() / "index.html").read_bytes()
    serve = [command, "serve", "site", "--port", "0", "--no-browser"]
    with running(serve, stdout=subprocess.PIPE, text=True, **there) as server:
        url = re.search(r"http\S+", server.stdout.readline())[0]
        with urllib.request.urlopen(url) as response:
            assert response.read() == page
