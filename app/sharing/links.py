"""The state as the fragment of a link, and back. People also write such fragments by hand."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import quote, unquote

from kinematics import MechanismError, example
from kinematics.errors import suggestion
from kinematics.library import EXERCISES, GEARED, NAMES
from kinematics.mechanism import description_of
from kinematics.reading.description import Description
from kinematics.reading.reader import read
from kinematics.reading.writer import write

from ..shell.packing import CUT_SHORT, pack, unpack
from ..shell.seal import LINK_KEYS, is_sealed
from ..shell.settings import PLAYING, TAB
from ..shell.state import SETTINGS, State
from .checksum import CHECKSUM, checksum, require_intact
from .overrides import INPUT_KEYS, changed

VERSION = "1"
# Unless it says otherwise, a link that names a mechanism opens paused, with the values on show.
_OPENING_VIEW = {PLAYING.key: "0", TAB.key: "values"}
_MECHANISM_KEYS = ("v", "m", "example", CHECKSUM)
_MOST_KEYS = 100


class Opened(NamedTuple):
    state: State
    complaints: list[str]  # about keys that could not be followed


def fragment_of(state: State) -> str:
    always = {TAB.key: state[TAB], PLAYING.key: PLAYING.write(state[PLAYING])}
    mechanism, view = {"v": VERSION, "m": pack(write(state.description))}, {**state.view, **always}
    # Not at the end, where a link that is cut short would lose it.
    keys = {**mechanism, CHECKSUM: checksum(mechanism | view), **view}
    return "&".join(
        f"{key}={quote(text, safe=',', errors='replace')}" for key, text in keys.items()
    )


def follow(fragment: str, present: State) -> Opened:
    """What a link asks for. One that names no mechanism changes the `present` one."""
    keys = _keys(fragment)
    if description := _named_mechanism(keys):
        present = State(description, _OPENING_VIEW)
    if is_sealed(present.description):
        keys = {key: keys[key] for key in keys if key in LINK_KEYS}
    complaints = []
    dimensions, driving = {}, {}
    known = [*present.description.dimensions, *INPUT_KEYS, *SETTINGS, "example"]
    for key, text in keys.items():
        if key in SETTINGS:
            try:
                present = present.having(SETTINGS[key], SETTINGS[key].read(text))
            except ValueError as error:
                complaints.append(f"{error!s:.300}")
        elif key.partition(".")[0] in INPUT_KEYS:
            driving[key] = text
        elif key in _MECHANISM_KEYS:
            continue
        elif (name := key.removeprefix("dimensions.")) in present.description.dimensions:
            dimensions[name] = text
        else:
            complaints.append(f'"{key:.40}" is not a known key. {suggestion(key[:40], known)}')
    description, refused = changed(present.description, dimensions, driving)
    return Opened(replace(present, description=description), complaints + refused)


def _keys(fragment: str) -> dict[str, str]:
    pairs = [pair.partition("=") for pair in re.split("&(?:amp;)?", fragment.lstrip("#")) if pair]
    if len(pairs) > _MOST_KEYS:
        raise MechanismError(f"This link has too many keys: the limit is {_MOST_KEYS}.")
    # As in a form, a plus is a space, except in a number such as 1e+3.
    return {
        unquote(key).strip(): unquote(re.sub(r"(?<!\d[eE])\+", " ", text)) for key, _, text in pairs
    }


def _named_mechanism(keys: Mapping[str, str]) -> Description | None:
    version = keys.get("v", VERSION)
    if not version or ("v" in keys and version == VERSION and not keys.keys() & {"m", "example"}):
        raise MechanismError(CUT_SHORT)
    if version != VERSION:
        raise MechanismError(
            f"This link is from a newer version of Linkage Lab (link format {version:.20}). "
            "Reload the page when you are online, or get a newer copy."
        )
    require_intact(keys)
    if "m" in keys:
        text = unpack(keys["m"])
        try:
            return read(text)
        except MechanismError as error:
            raise MechanismError(f"The mechanism in this link cannot be read. {error}") from None
    if "example" not in keys:
        return None
    name = keys["example"].strip().lower().replace(" ", "-").removesuffix(".toml")[:60]
    if name not in (*NAMES, *GEARED, *EXERCISES):
        raise MechanismError(
            f'This link names an unknown example: "{name}" is not in the library. '
            + suggestion(name, (*NAMES, *GEARED))
        )
    return description_of(example(name))
