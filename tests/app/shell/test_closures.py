"""The sidebar's closures at a change point, and its offer to make a linkage exact."""

import pytest

from app.sharing.links import follow, fragment_of
from kinematics import Mechanism, dumps, example, loads
from tests.kinematics.test_change_points import linkage


def test_a_four_bars_closures_are_open_and_crossed(page, store, choose):
    page.receive("settle")
    offer = page.last("closures")
    assert (offer["names"], offer["chosen"]) == (["Open", "Crossed"], 0)
    choose("slider-crank")
    assert page.last("closures")["names"] == []


def test_a_flat_parallelogram_offers_both_branches_and_keeps_the_chosen_one(page, store):
    store.open(linkage(3, 1, 3, 1, 0))
    page.receive("settle")
    offer = page.last("closures")
    assert (offer["names"], offer["chosen"]) == (["Open", "Crossed"], 0)
    assert len(set(offer["pictures"])) == 2
    page.receive("choose-closure", 1)
    page.receive("settle")
    assert page.last("closures")["chosen"] == 1
    assert (store.position, store.now["4"].g) == pytest.approx((0, -2))
    linked = follow(fragment_of(store.state), store.state).state.description
    assert Mechanism(linked).solve()["4"].g == pytest.approx(-2)
    for step, g in (("undo", 1), ("redo", -2)):
        page.receive(step)
        assert store.now["4"].g == pytest.approx(g)
    page.enter("a₂", "1.5")
    page.enter("a₄", "1.5")
    assert store.now["4"].g == pytest.approx(-3)


def offer_of(page):
    return [text for text in page.texts("note") if "rounding" in text]


def test_one_click_makes_a_parallelogram_exact_and_undo_takes_it_back(page, store, choose):
    page.receive("settle")
    assert not offer_of(page)
    choose("near-change-point")
    assert "a parallelogram. Making it exact changes a₄ from 20.01 to 20." in offer_of(page)[0]
    page.enter("Make it exact")
    page.receive("settle")
    assert not offer_of(page)
    assert store.cycle["4"].g == pytest.approx(1)
    page.receive("undo")
    page.receive("settle")
    assert offer_of(page)


def test_a_linkage_that_a_rounded_link_locks_gets_the_offer_too(page, store):
    text = dumps(example("three-parallel-cranks"))
    store.open(loads(text.replace('C = ["a2", 0]', "C = [10.004, 0]")))
    page.receive("settle")
    assert store.fault
    assert "x of C on link 5 from 10.004 to 10." in offer_of(page)[0]
    page.enter("Make it exact")
    assert store.cycle["5"].g == pytest.approx(1)
