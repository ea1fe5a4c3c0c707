"""Writes small files in other programs' formats, and opens them."""

import string
import warnings

import kinematics

DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_-"
SLIDER, INPUT, GROUND, WELDED, CYLINDER = 1, 2, 4, 8, 32


def opened(text):
    """The mechanism, and all of its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mechanism = kinematics.loads(text)
    return mechanism, " ".join(str(warning.message) for warning in caught)


def whole(value):
    high, low = divmod(abs(value), 64)
    return "0" * (value < 0) + (whole(high) if high else "") + DIGITS[low]


def decimals(*values):
    return ",".join(whole(round(1000 * value)) for value in values)


def joint(id, at, flags=0, angle=0, slot=",,", speed=0, mass=0, name=None):
    place = decimals(at.real, at.imag, angle)
    return f"{DIGITS[flags]}{id},{name or id},{place},{slot},{decimals(speed, mass)}"


def link(id, mass=0, inertia=0, centre=0j, kind="YR", name=None, parts=""):
    """Its id is its joints' letters."""
    numbers = decimals(mass, inertia, centre.real, centre.imag)
    return f"{kind}{id},{name or id},{numbers},aabbcc,{','.join(id)},,{parts}"


def force(id, on, start, end, size, turns=False):
    return f"{2 + turns}{id},{on},{id},{decimals(start.real, start.imag, end.real, end.imag, size)}"


def pmks(joints, links, forces=(), unit=1, flags=0, rpm=30, extras="", hashed=True):
    heading = [whole(flags).zfill(2), decimals(1, 2.5), f"{whole(rpm)},0", f"{unit}011"]
    text = ".".join(
        [*heading, *joints, "", *links, "", *forces, "", "N_", *[extras] * bool(extras)]
    )
    text += DIGITS[len(text) % 62]
    value, check = 0x811C9DC5, ""
    for letter in text:
        value = (value ^ ord(letter)) * 0x01000193 & 0xFFFFFFFF
    for _ in range(6):
        value, digit = divmod(value, 62)
        check = DIGITS[digit] + check
    return f"https://app.pmksplus.com/?{text}" + f"*{check}" * hashed


def connector(id, at, limits=(), **attributes):
    """Its place is in inches."""
    children = "".join(f'<slidelimit id="{limit}"/>' for limit in limits)
    attributes |= {"x": f"{96 * at.real:.6f}", "y": f"{96 * at.imag:.6f}"}
    return _element("connector", children, id=id, slider=bool(limits), **attributes)


def bar(*connectors, id=0, **attributes):
    children = "".join(f'<connector id="{each}"/>' for each in connectors)
    return _element("Link", children, id=id, **attributes)


def ratio(sizes, type="gears", **attributes):
    children = "".join(f'<link id="{id}" size="{size}"/>' for id, size in sizes.items())
    return f"<ratios>{_element('ratio', children, type=type, **attributes)}</ratios>"


def linkage2(*elements, units="Inches"):
    return "\n".join(["<linkage2>", f'<program units="{units}"/>', *elements, "</linkage2>"])


def _element(tag, children, **attributes):
    spelled = {k: str(v).lower() if isinstance(v, bool) else v for k, v in attributes.items()}
    written = " ".join(f'{name}="{value}"' for name, value in spelled.items())
    return f"<{tag} {written}>{children}</{tag}>"


# One slider-crank three times: a crank of 3 that stands upright, and a rod of 5.
PMKS = pmks(
    [joint("A", 0j, GROUND | INPUT), joint("B", 3j), joint("C", 4, GROUND | SLIDER)],
    [link("AB", name="Crank"), link("BC", name="Connecting rod")],
)
PYSLVS = """M[
    J[R, color[Green], P[0, 0], L[ground, crank]],
    J[R, P[0.0, 3e0], L[crank, rod]],  # the crank pin
    J[RP, A[0.0], color[(1, 2, 3)], P[+4, -0], L[ground, rod,]],
]"""
LINKAGE2 = linkage2(
    connector(0, 0j, anchor=True, input=True, rpm=-30),
    connector(1, 3j),
    connector(2, 4, limits=(0, 3)),
    connector(3, 9, anchor=True),
    bar(0, 1),
    bar(1, 2),
)
