"""Where NumPy and SciPy for WebAssembly come from. A local server stands in for the CDN."""

import hashlib

import pytest

from app.site import distribution
from app.site.cache import BuildError
from app.site.distribution import Sources, _from_carrier, webassembly_wheels
from app.site.library import write_files
from tests.browser.harness import serving

RIGHT = {"numpy.whl": b"numbers", "scipy.whl": b"science"}
HASHES = {name: hashlib.sha256(content).hexdigest() for name, content in RIGHT.items()}


@pytest.fixture
def cdn(tmp_path, monkeypatch):
    """The folder behind the CDN's address."""
    modules = distribution.node_modules()
    monkeypatch.setattr(distribution, "node_modules", lambda: modules)
    monkeypatch.setenv("LINKAGE_LAB_CACHE", str(tmp_path / "cache"))
    with serving(tmp_path) as url:
        monkeypatch.setattr(distribution, "CDN", url + "v{version}/full/")
        yield tmp_path / "v314.0.3/full"


@pytest.fixture(autouse=True)
def fallback(monkeypatch):
    """What the fallback wheel holds."""
    held = {}
    monkeypatch.setattr(
        distribution, "_from_carrier", lambda names: {n: held[n] for n in names if n in held}
    )
    return held


def fetched(**sources):
    return {path.name: path.read_bytes() for path in webassembly_wheels(HASHES, Sources(**sources))}


def test_the_cdn_is_used_and_then_the_cache(cdn):
    write_files(cdn, RIGHT)
    assert fetched() == RIGHT
    assert fetched(cdn=False) == RIGHT


def test_the_cdn_can_be_skipped(cdn):
    write_files(cdn, RIGHT)
    with pytest.raises(BuildError, match=r"numpy\.whl or scipy\.whl.*--pyodide"):
        fetched(cdn=False)


def test_the_fallback_gives_what_the_cdn_lacks_or_has_wrong(cdn, fallback, capsys):
    write_files(cdn, {"numpy.whl": b"altered"})
    fallback.update(RIGHT)
    assert fetched() == RIGHT
    assert "has the wrong hash, and is not used" in capsys.readouterr().err


def test_a_wrong_file_in_the_fallback_is_refused(cdn, fallback):
    fallback.update(RIGHT | {"scipy.whl": b"altered"})
    with pytest.raises(BuildError, match=r"No source has scipy\.whl with the right hash"):
        fetched()


def test_with_the_fallback_withdrawn_the_build_says_what_to_fetch(cdn, monkeypatch, capsys):
    def withdrawn(*_, **__):
        raise BuildError("pip failed:\nERROR: No matching distribution found")

    monkeypatch.setattr(distribution, "_from_carrier", _from_carrier)
    monkeypatch.setattr(distribution, "download_wheels", withdrawn)
    advice = r"numpy\.whl or scipy\.whl.*download .* from http\S+/v314\.0\.3/full/.*--pyodide"
    with pytest.raises(BuildError, match=advice):
        fetched(cdn=False)
    assert "removes old releases" in capsys.readouterr().err


def test_a_named_folder_comes_first(cdn, tmp_path, capsys):
    write_files(tmp_path / "my mirror", RIGHT)
    assert fetched(mirror=str(tmp_path / "my mirror")) == RIGHT
    assert "localhost" not in capsys.readouterr().err


def test_a_damaged_cache_is_fetched_again(cdn):
    write_files(cdn, RIGHT)
    webassembly_wheels(HASHES, Sources())[0].write_bytes(b"damaged")
    assert fetched() == RIGHT
