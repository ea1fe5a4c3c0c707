"""Parses a `.linkage2` file, and checks that it holds nothing that is not understood."""

import re
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError, fromstring

from kinematics.errors import MechanismError

# By tag, the children that it may have.
_CHILDREN = {
    "connector": {"slidelimit"},
    "Link": {"connector", "fastenconnector", "fastenlink"},
    "ratios": {"ratio"},
}
_VIEW = {"program", "selected", "background"}
_UNDERSTOOD = {
    *("id", "name", "layer", "x", "y", "anchor", "input", "rpm", "limitangle", "startoffset"),
    *("alwaysmanual", "slider", "slideradius", "fasten", "fastenlink", "fastenconnector"),
    *("actuator", "throw", "cpm", "gear", "measurementelement"),
    *("selected", "color", "usercolor", "linesize", "solid", "draw", "drawcircle", "locked"),
}
_ATTRIBUTE = re.compile(r'="(.{0,300}?)"(?=\s{0,40}(?:\w{1,40}="|[/?]?>))')
_STRAY = re.compile(r'[<"]|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)')


def parsed(text: str) -> Element:
    if "<!DOCTYPE" in text:  # the only place where XML can declare an entity
        raise MechanismError("This Linkage file has a DOCTYPE. Such entities are never expanded.")
    with suppress(ParseError, UnicodeError):
        return _checked(fromstring(text))
    try:
        return _checked(fromstring(_ATTRIBUTE.sub(_mended, text)))
    except (ParseError, UnicodeError) as error:
        raise MechanismError(f"This Linkage file is damaged or cut short: {error}.") from None


def is_on(element: Element, flag: str) -> bool:
    return element.get(flag) == "true"


def is_decoration(element: Element) -> bool:
    """The layer is a mask, whose four lowest bits are not the mechanism's."""
    is_low = element.get("layer") in {str(mask) for mask in range(1, 16)}
    return is_low or is_on(element, "measurementelement")


def unknown_settings(elements: list[Element]) -> list[str]:
    """Attributes from later versions that are in use. A cam would change the motion."""
    names = {
        name[:40]: None
        for element in elements
        for name, value in element.items()
        if name not in _UNDERSTOOD and not re.fullmatch(r"false|[0.]*", value)
    }
    if cam := next((name for name in names if re.search("cam|spline", name)), None):
        raise _unknown(f'the setting "{cam}"')
    return [f'"{name}"' for name in names]


def _mended(attribute: re.Match[str]) -> str:
    """The program escapes no names, and some files have no space between attributes."""
    value = _STRAY.sub(lambda stray: f"&#{ord(stray[0])};", attribute[1])
    return f'="{value}" '


def _checked(root: Element) -> Element:
    for element in root:
        element.tag = "Link" if element.tag == "element" else element.tag  # in old files
        if element.tag in _VIEW or is_decoration(element):
            continue
        if element.tag not in _CHILDREN:
            raise _unknown(f"<{element.tag:.40}>")
        for child in element:
            if child.tag not in _CHILDREN[element.tag]:
                raise _unknown(f"<{child.tag:.40}>")
    return root


def _unknown(what: str) -> MechanismError:
    return MechanismError(f"This Linkage file has {what}, which cannot be represented here.")
