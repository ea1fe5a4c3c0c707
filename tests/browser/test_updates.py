"""A new build reaches a stored copy whole, or not at all."""

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.storing import accept_update, flaky, forgive, has_every_part, running, visit

TAKE_OVER = """async () => {
  (await navigator.serviceWorker.ready).waiting.postMessage("take over");
  await new Promise((resolve) => { navigator.serviceWorker.oncontrollerchange = resolve });
}"""
ASK_THE_UPDATE = """async () => {
  const { installing, waiting } = await (await navigator.serviceWorker.ready).update();
  if (installing) await new Promise((resolve) => { installing.onstatechange = resolve });
  const { port1, port2 } = new MessageChannel();
  (installing ?? waiting).postMessage("build-1", [port2]);
  return new Promise((resolve) => { port1.onmessage = ({ data }) => resolve(data) });
}"""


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
    forgive(problems)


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


def test_the_old_build_is_served_until_an_interrupted_update_is_whole(
    quick_profile, publish, problems
):
    refused = {"/parts/build-2.bin"}
    with harness.serving(publish("build-1"), handler=flaky([], refused)) as url:
        visit(quick_profile, url).close()
        publish("build-2")
        page = visit(quick_profile, url)
        page.evaluate(TAKE_OVER)  # as the new worker does when the last tab is closed
        page = visit(quick_profile, url)
        assert running(page) == "build-1" and has_every_part(page)
        refused.clear()
        page.evaluate("dispatchEvent(new Event('online'))")
        assert running(accept_update(page)) == "build-2"
    assert has_every_part(page)
    forgive(problems)


def test_a_page_that_leaves_the_download_to_the_worker_is_updated(quick_profile, publish, problems):
    """That is what the first release does."""
    folder = publish("build-1")
    (folder / "bare.html").write_text('<!doctype html><link rel="icon" href="data:,">')
    with harness.serving(folder) as url:
        page = visit(quick_profile, url)
        page.goto(f"{url}bare.html")
        publish("build-2")
        assert page.evaluate(ASK_THE_UPDATE) == "newer"
        page.evaluate(TAKE_OVER)
    page = visit(quick_profile, url)
    assert running(page) == "build-2" and has_every_part(page)
    forgive(problems)
