"""Decodes the payload of a PMKS+ link: records parted by dots, with numbers in base 64."""

import re
import string
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple
from urllib.parse import unquote, unquote_plus

from kinematics.errors import MechanismError
from kinematics.importing.drawing import LARGEST, number

DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_-"
# The fields that a record's exact values stand for, by the tag of those.
EXACT = {"PJ": (2, 3, 4, 8, 9), "PL": (2, 3, 4, 5), "PF": (3, 4, 5, 6, 7), "PD": (0, 1), "PI": (0,)}
HARMLESS = "JHCSKP"  # locks, held lengths, centres' anchors, synthesis, colours and exact values


@dataclass(eq=False)
class Record:
    marks: str  # the characters before its id
    fields: list[str]
    exact: dict[int, float]

    def __getitem__(self, index: int) -> str:
        """Fields have been added over the years, so a missing one is empty."""
        return self.fields[index] if index < len(self.fields) else ""

    @property
    def name(self) -> str:
        return self[1].strip() or self[0]

    def has(self, bit: int) -> bool:
        return bool(unsigned(self.marks) >> bit & 1)

    def number(self, index: int, per: int = 1000) -> float:
        """A leading 0 is the minus sign."""
        sign = -1 if self[index].startswith("0") else 1
        return self.exact.get(index, sign * unsigned(self[index]) / per)

    def place(self, index: int) -> complex:
        return complex(self.number(index), self.number(index + 1))


class Payload(NamedTuple):
    decimals: Record  # with the flags of the settings as its marks
    integers: Record
    unit: str
    joints: dict[str, Record]
    links: dict[str, Record]
    forces: dict[str, Record]
    unknown: list[str]  # the tags of extras


def damaged(how: str) -> MechanismError:
    return MechanismError(f"This PMKS+ link is damaged: {how:.200}.")


def unsigned(text: str) -> int:
    value = 0
    for digit in text:
        if digit not in DIGITS or value > LARGEST:
            raise damaged(f'"{text:.40}" is not a number')
        value = 64 * value + DIGITS.index(digit)
    return value


def decoded(link: str) -> Payload:
    pieces = iter(_checked(link).split("."))
    flags, decimals, integers, units = (next(pieces, "") for _ in range(4))
    if units[:1] not in ("0", "1", "2"):
        raise damaged("it names no unit of length")
    joints, links, forces = (_records(pieces, marks) for marks in (1, 2, 1))
    extras = [extra for extra in ".".join([*pieces][1:]).split(",") if extra]
    payload = Payload(
        Record(flags, decimals.split(","), {}),
        Record("", integers.split(","), {}),
        ("in", "cm", "m")[int(units[0])],
        joints,
        links,
        forces,
        [f'"{extra:.12}"' for extra in extras if extra[0] not in HARMLESS],
    )
    _refuse_other_versions(payload, extras)
    settings = {"PD": {"": payload.decimals}, "PI": {"": payload.integers}}
    tables = {"PJ": joints, "PL": links, "PF": forces} | settings
    for extra in extras:
        if found := re.fullmatch(r"(P[JLFDI])([^~]*)~([0-9])~(.*)", extra):
            tag, id, index, value = found.groups()
            if id in tables[tag] and int(index) < len(EXACT[tag]):
                tables[tag][id].exact[EXACT[tag][int(index)]] = number(value, extra)
    return payload


def _records(pieces: Iterator[str], marks: int) -> dict[str, Record]:
    records = [
        Record(text[:marks], text[marks:].split(","), {}) for text in takewhile(bool, pieces)
    ]
    if len(by_id := {record[0]: record for record in records}) < len(records):
        raise damaged("two of its parts have one id")
    return by_id


def _refuse_other_versions(payload: Payload, extras: list[str]) -> None:
    joints = payload.joints.values()
    if any(extra.startswith("G1~") for extra in extras):
        raise MechanismError("This PMKS+ link has gears, which cannot be read from such a link.")
    if rubbing := [j for j in joints if len(j.fields) > 11 or "~" in j[9] + j[10]]:
        raise MechanismError(
            f"Joint {rubbing[0].name:.40} of this PMKS+ link has friction or another setting "
            "that cannot be read."
        )
    if any(len(joint.fields) < 5 for joint in joints):
        raise MechanismError(
            "This PMKS+ link is from before joints had names (2023), and cannot be read."
        )


def _checked(link: str) -> str:
    """The payload without its checks, however a browser or an e-mail has spelled it."""
    payload = re.sub(r"\A[^\s?,]*\?|[\r\n]", "", link)
    if re.match("pmks2[:%]", payload):
        raise MechanismError('This PMKS+ link is in the "pmks2" format, which cannot be read.')
    if payload.count(".") < 4 and not re.match(r"[\w-]{2}\.", payload):
        raise MechanismError("This PMKS+ link holds no mechanism. Copy one with its Share button.")
    trimmed = payload.partition("#")[0]
    for text in (unquote(trimmed), payload, unquote_plus(trimmed.partition("&")[0].rstrip("="))):
        body, hashed = (text[:-7], text[-6:]) if text[-7:-6] == "*" else (text, "")
        with suppress(UnicodeError, IndexError):
            length = len(_code_units(body[:-1]))
            if body[-1] == DIGITS[length % 62] and hashed in ("", _hash(body)):
                return body[:-1]
    raise MechanismError("This PMKS+ link is damaged or cut short. Copy the whole of it again.")


def _code_units(text: str) -> memoryview:
    return memoryview(text.encode("utf-16")[2:]).cast("H")


def _hash(text: str) -> str:
    """32-bit FNV-1a, as six digits in base 62."""
    value = 0x811C9DC5
    for unit in _code_units(text):
        value = (value ^ unit) * 0x01000193 % 2**32
    return "".join(DIGITS[value // 62**place % 62] for place in reversed(range(6)))
