"""Links: what Share writes, what people write by hand, and what arrives damaged."""

import base64
import math
import tomllib
import zlib
from dataclasses import replace
from urllib.parse import parse_qs

import pytest

import kinematics
from app.sharing.links import follow, fragment_of
from app.sharing.qr import qr_code
from app.shell.packing import pack
from app.shell.settings import OVERLAYS, PLAYING, PLOTTED, TAB
from app.shell.state import State
from kinematics import Mechanism, MechanismError
from kinematics.library import NAMES
from kinematics.mechanism import description_of, moved_to
from kinematics.reading.description import Description

PRESENT = State(description_of(kinematics.example("slider-crank")))


def opened(fragment):
    state, complaints = follow(fragment, PRESENT)
    assert not complaints
    return state


def solved(fragment):
    return Mechanism(opened(fragment).description).solve()


def rocker_angle(a1, a2, a3, a4, crank):
    """By the cosine rule, in the closure of the library's four-bar."""
    x, y = a2 * math.cos(crank) - a1, a2 * math.sin(crank)
    span = math.hypot(x, y)
    return math.atan2(y, x) - math.acos((a4**2 + span**2 - a3**2) / (2 * a4 * span))


@pytest.mark.parametrize("name", NAMES)
def test_every_example_survives_in_a_short_link(name):
    state = State(description_of(kinematics.example(name)), {"tab": "motion"})
    fragment = fragment_of(state)
    assert opened(fragment).description == state.description
    assert len(fragment) < 1200


def test_a_link_restores_everything_to_the_last_digit():
    mechanism = kinematics.example("four-bar").replace(a2=math.pi).assemblies()[1].driven_by("4")
    mechanism = moved_to(mechanism, mechanism.solve().input + 0.0123456789)
    state = State(replace(description_of(mechanism), name="<b>$x$ & “y”</b> #1+"))
    state = state.having(PLOTTED, ("C", "a,b&c=d+%20")).having(OVERLAYS, ())
    again = opened(fragment_of(state))
    assert again == state
    assert (again[TAB], again[PLAYING]) == ("motion", True)
    before, after = mechanism.solve()["C"], Mechanism(again.description).solve()["C"]
    assert after.acceleration == pytest.approx(before.acceleration, rel=1e-14)


def test_the_format_is_the_published_one():
    fragment = fragment_of(PRESENT)
    assert fragment.startswith("v=1&m=")
    packed = parse_qs(fragment)["m"][0]
    assert not set(packed) & set("=+/")
    text = zlib.decompress(base64.urlsafe_b64decode(packed + "=="), wbits=-15).decode()
    assert tomllib.loads(text)["dimensions"] == {"a1": 0, "a2": 2, "a3": 6}


def test_a_half_built_mechanism_can_be_shared():
    state = State(Description(links={"1": {}}))
    assert opened(fragment_of(state)) == state


def test_a_link_opens_paused_at_the_values_unless_it_says_otherwise():
    plain, told = opened("#example=four-bar"), opened("#example=four-bar&play=1&tab=coefficients")
    assert (plain[PLAYING], plain[TAB]) == (False, "values")
    assert (told[PLAYING], told[TAB]) == (True, "coefficients")


@pytest.mark.parametrize(
    "fragment",
    [
        "#example=four-bar&a2=3.5&position=60",
        "#position=60%C2%B0&a2=35+mm&example=Four%20Bar",
        "#example=four-bar&amp;dimensions.a2=3,5&amp;position=pi/3%20rad&",
        "#v=1&example=four-bar&a2=0.35e+1&position=60",
    ],
)
def test_links_written_by_hand(fragment):
    wanted = rocker_angle(6, 3.5, 7, 9, math.radians(60))
    assert solved(fragment)["4"].position == pytest.approx(wanted, abs=1e-12)


def test_a_link_may_choose_the_driver_and_its_rates():
    now = solved("#example=slider-crank&driver=s14&position=6&speed=2+m/min&acceleration=-1")
    assert (now.input, now.speed, now.acceleration) == pytest.approx((6, 200 / 60, -1))
    assert now["2"].position == pytest.approx(math.acos((6**2 + 2**2 - 6**2) / (2 * 6 * 2)))


def test_a_link_with_no_mechanism_changes_the_present_one():
    assert opened("#a3=7").description.dimensions == {"a1": 0, "a2": 2, "a3": 7}


def test_a_position_out_of_reach_is_kept_so_that_the_page_says_why():
    with pytest.raises(MechanismError, match="out of reach"):
        solved("#example=triple-rocker&position=170")


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ("postion=60", 'Did you mean "position"?'),
        ("a22=3", 'Did you mean "a2"?'),
        ("a2=abc", 'dimensions.a2 = "abc"'),
        ("a2=nan", "not a finite number"),
        ("driver=9", '"9" is not a link or a slider'),
        ("tab=valus", 'Did you mean "values"?'),
    ],
)
def test_no_key_is_ignored(keys, complaint):
    state, complaints = follow(f"#example=four-bar&{keys}", PRESENT)
    assert complaint in " ".join(complaints)
    assert state.description == description_of(kinematics.example("four-bar"))


def test_a_link_cut_anywhere_in_its_mechanism_says_so():
    whole = fragment_of(PRESENT).partition("&checksum")[0]
    for length in range(1, len(whole)):
        with pytest.raises(MechanismError, match="cut short"):
            follow(whole[:length], PRESENT)
    assert opened(f"{whole[:60]}%0D%0A{whole[60:]}.").description == PRESENT.description


@pytest.mark.parametrize(
    ("fragment", "message"),
    [
        ("#v=2&m=anything&shape=round", "newer version"),
        (f"#v=1&m={pack('format = 3')}", "newer version"),
        ("#example=four-bra", 'unknown example.*Did you mean "four-bar"'),
        ("#v=1&m=%3Cscript%3E!", "damaged"),
        (f"#v=1&m={pack('nonsense')}", "cannot be read. Line 1"),
        (f"#v=1&m={pack(' ' * 20_000_000)}", "too large"),
        ("#" + "a=1&" * 101, "too many keys"),
    ],
    ids=lambda text: text[:20],
)
def test_links_that_cannot_be_followed(fragment, message):
    with pytest.raises(MechanismError, match=message):
        follow(fragment, PRESENT)


def test_a_link_too_long_for_a_qr_code_gets_none():
    assert qr_code("https://example.org/#" + "a" * 2900).startswith("data:image/svg+xml")
    assert qr_code("https://example.org/#" + "a" * 3000) is None
