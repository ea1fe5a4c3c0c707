"""A file as people save or type it gives the result of a clean one, or a message that helps."""

import codecs
import math
import random
import tomllib

import pytest

import kinematics
from kinematics import MechanismError
from kinematics.library import NAMES
from kinematics.mechanism import description_of
from kinematics.reading.reader import read
from kinematics.reading.toml import locating, parse
from kinematics.reading.writer import write

CLEAN = """\
format = 1
name = "Slider-crank"
unit = "cm"

[dimensions]
a1 = 0
a2 = 2.5
a3 = 6

[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0], A = ["a2", 0] }
3 = { B = [0, 0], A = ["a3", 0], C = { r = 4, angle = -20 } }
4 = { B = [0, 0] }

[sliders]
s14 = { guide = "1", origin = [0, "a1"], angle = 0, block = "4", point = "B" }

[input]
driver = "2"
position = 61
speed = 10

[sketch]
B = [7, 0]
"""
FANCY = CLEAN.replace("61", "“61°”")
RPM = repr(10 * 60 / math.tau)


def edited(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


def assert_same_result(mechanism):
    now, crank = mechanism.solve(), math.radians(61)
    reach = math.sqrt(6**2 - (2.5 * math.sin(crank)) ** 2)
    assert now["s14"].position == pytest.approx(2.5 * math.cos(crank) + reach, rel=1e-12)
    clean = kinematics.loads(CLEAN).solve()
    assert now["C"].acceleration == pytest.approx(clean["C"].acceleration, rel=1e-12)
    assert mechanism.unit == "cm"


ENCODED = {
    "UTF-8 with a mark": FANCY.encode("utf-8-sig"),
    "UTF-16": FANCY.encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + FANCY.encode("utf-16-be"),
    "UTF-16 with no mark": FANCY.encode("utf-16-le"),
    "UTF-16, big-endian, with no mark": FANCY.encode("utf-16-be"),
    "UTF-32": FANCY.encode("utf-32"),
    "Windows-1252": FANCY.encode("cp1252"),
    "Windows-1256": FANCY.encode("cp1256"),
    "UTF-8 with one byte of a code page": FANCY.encode() + b"# 90\xb0\n",
    "DOS end of file": CLEAN.encode() + b"\x1a",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", ENCODED)
def test_encodings(form, tmp_path):
    (path := tmp_path / "saved.toml").write_bytes(ENCODED[form])
    assert_same_result(kinematics.load(path))


@pytest.mark.parametrize(
    ("name", "page"), [("Schubkurbel, größer", 1252), ("Krank-biyel mekanizması, dış", 1254)]
)
def test_letters_of_a_code_page_come_with_a_warning(name, page):
    with pytest.warns(UnicodeWarning, match=f"Windows-{page}.*line 2"):
        assert kinematics.loads(edited("Slider-crank", name).encode(f"cp{page}")).name == name


TYPED = {
    "mark left in the text": "\ufeff" + CLEAN,
    "Windows line ends": edited("\n", "\r\n"),
    "old Mac line ends": edited("\n", "\r"),
    "doubled returns": edited("\n", "\r\r\n"),
    "Unicode line ends": edited("\n", "\u2028"),
    "no last line end": CLEAN.rstrip(),
    "no-break spaces": edited(" ", "\u00a0"),
    "copied from a chat": f"```toml\n{CLEAN}```",
    "full-width unit": edited('"cm"', '"ｃｍ"'),
    "micrometres": edited("2.5", '"25000 µm"'),
    "indented": edited("\n", "  \n\t"),
    "section in capitals": edited("[links]", "[ LINKS ]"),
    "keyword in capitals": edited("driver", "Driver"),
    "heading in capitals": edited("format", "FORMAT"),
    "slider keyword in capitals": edited("guide", "Guide"),
    "polar keywords in capitals": edited("r = 4, angle", "R = 4, Angle"),
    "unit in capitals": edited('"cm"', '"CM"'),
    "unit in words": edited('"cm"', '"Centimeters"'),
    "unit without quotes": edited('"cm"', "cm"),
    "format in quotes": edited("format = 1", 'format = "1"'),
    "curly quotes": edited('"a2"', "“a2”"),
    "curly single quotes": edited('"a2"', "‘a2’"),
    "German quotes": edited('"a2"', "„a2“"),
    "one curly quote": edited('"cm"', '"cm”'),
    "names without quotes": edited('"', ""),
    "decimal comma": edited("2.5", '"2,5"'),
    "decimal comma and a unit": edited("2.5", '"0,025 m"'),
    "decimal comma without quotes": edited("2.5", "2,5"),
    "no digit before the point": edited("2.5", ".25e1"),
    "no digit after the point": edited("a3 = 6", "a3 = 6."),
    "minus sign": edited("-20", "−20"),
    "minus sign in quotes": edited("-20", '"−20"'),
    "degree sign": edited("61", '"61°"'),
    "degree sign without quotes": edited("61", "61°"),
    "ordinal sign for degrees": edited("61", '"61º"'),
    "degrees in words": edited("61", '"61 Degrees"'),
    "radians": edited("61", '"61*π/180 rad"'),
    "a sense": edited("speed = 10", "speed = 10 rad/s counter-clockwise"),
    "rpm": edited("speed = 10", f'speed = "{RPM} rpm"'),
    "RPM without quotes": edited("speed = 10", f"speed = {RPM}RPM"),
    "rev/min": edited("speed = 10", f'speed = "{RPM} rev/min"'),
    "hertz": edited("speed = 10", 'speed = "5/pi Hz"'),
    "degrees a second": edited("speed = 10", 'speed = "1800/pi °/sec"'),
    "per second": edited("speed = 10", 'speed = "10/s"'),
    "mixed lengths": edited("a3 = 6", 'a3 = "2 in + 9.2 MM"'),
    "trailing comma": edited("4 = { B = [0, 0] }", "4 = { B = [0, 0,], }"),
    "table over several lines": edited("4 = { B = [0, 0] }", "4 = {\n  B = [0, 0]  # pin\n}"),
    "link as its own section": edited("4 = { B = [0, 0] }", "[links.4]\nB = [0, 0]"),
    "dotted keys": edited("4 = { B = [0, 0] }", "4.B = [0, 0]"),
    "primed name": edited("C = {", "C' = [1, 1], C = {"),
}


@pytest.mark.parametrize("form", TYPED)
def test_typed_forms(form):
    mechanism = kinematics.loads(TYPED[form])
    assert_same_result(mechanism)
    saved = kinematics.dumps(mechanism)
    assert kinematics.loads(saved) == mechanism
    if form not in ("trailing comma", "table over several lines"):  # these two need TOML 1.1
        assert tomllib.loads(saved) == parse(TYPED[form]).data


def test_names_keep_their_case():
    assert list(read("[links]\n1 = { a = [0, 0], A = [1, 0], R = [2, 0] }").links["1"]) == [*"aAR"]


def test_latex_needs_no_doubled_backslashes():
    loop = r"a e^{i\theta_{12}} + b e^{i(\beta + \alpha)} = \frac{c}{2}"
    for typed in (f'"{loop}"', f"'{loop}'", f"“{loop}”", '"' + loop.replace("\\", "\\\\") + '"'):
        assert read(f"loops = [{typed}]").loops == (loop,)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("[sliders]", "[slider]", 16, 'slider is not a known key. Did you mean "sliders"?'),
        ("speed", "sped", 22, 'input.sped is not a known key. Did you mean "speed"?'),
        ("angle = -20", "angel = -20", 13, 'Did you mean "angle"?'),
        ("block", "blok", 17, 'Did you mean "block"?'),
        ('unit = "cm"', "speed = 3", 3, "It belongs under [input]."),
        ("a1 = 0", 'a1 = 0\nunit = "mm"', 7, "unit belongs at the top"),
        ('"cm"', '"cms2"', 3, 'Did you mean "cm"?'),
        ('"a2"', '"a22"', 12, '"a22" is not a dimension. Did you mean "a2"?'),
        ('point = "B"', 'point = "b"', 17, 'Did you mean "B"?'),
        ('driver = "2"', 'driver = "7"', 20, "is not a link or a slider"),
        ("format = 1", "format = 3\nshape = 3", 1, "newer version"),
        ("format = 1", "format = true", 1, "This version reads formats up to 2."),
        ("2.5", '"2,500"', 7, "ambiguous, so write 2500 or 2.500"),
        ("2.5", '"1.234,5"', 7, "without separators between the thousands"),
        ("[7, 0]", "[7,5, 0]", 25, "decimal comma in quotes"),
        ("r = 4", "r = 4,5", 13, "decimal comma in quotes"),
        ("61", '"pi/3"', 21, 'add "rad"'),
        ("61", '"pi/3 + 1°"', 21, 'add "rad"'),
        ("2.5", '"5*sin(pi/6)"', 7, 'add "rad"'),
        ("2.5", '"5 cm / 2 mm"', 7, "add brackets"),
        ("61", '"61 mm"', 21, '"mm" is not a unit of angle'),
        ('"a2"', '"2 a2"', 12, 'such as * is missing before "a2"'),
        ("speed = 10", 'speed = "10 rad"', 22, "a unit such as rad/s"),
        ("speed = 10", 'speed = "10 cm/s"', 22, '"cm" is not a unit of angle'),
        ("speed = 10", 'speed = "-10 cw"', 22, "not both"),
        ("speed = 10", 'acceleration = "10 rpm"', 22, "a unit such as rad/s^2"),
        ("2.5", "nan", 7, "dimensions.a2 must be a finite number"),
        ("2.5", "-inf", 7, "dimensions.a2 must be a finite number"),
        ("2.5", "NaN", 7, 'dimensions.a2 = "NaN": it is not a finite number'),
        ("2.5", "9" * 400, 7, "dimensions.a2 must be a finite number"),
        ("2.5", '"1e999"', 7, "not a finite number"),
        ("2.5", '"9^9^9"', 7, "no finite, real result"),
        ("2.5", '"1/0"', 7, "divides by zero"),
        ("2.5", "true", 7, "must be a number"),
        ("2.5", "0", 12, "Link 2 has zero length"),
        ("a3 = 6", "a2 = 6", 8, "dimensions.a2 is given twice, first in line 7."),
        ('A = ["a2", 0]', "A0 = [1, 0]", 12, "links.2.A0 is given twice"),
        ("[sketch]", "[Input]", 24, "input is given twice, first in line 19."),
        ("s14 =", "C =", 17, 'The name "C" is used twice.'),
        ("a3 = 6", "a3: 6", 8, '"a3" needs "="'),
        ("a3 = 6", "a3 =", 8, "dimensions.a3 needs a value"),
        ('"Slider-crank"', '"Slider-crank', 2, "are not closed"),
        ("[input]", "[input", 19, "closing bracket"),
        ("1 = { A0 = [0, 0] }", "1 = { A0 = [0, 0]", 11, 'its closing "}"'),
        ("[7, 0]", "[7, 0", 25, 'its closing "]"'),
    ],
)
def test_a_refusal_names_its_cause_and_line(old, new, line, message):
    with pytest.raises(MechanismError) as caught:
        kinematics.loads(edited(old, new))
    assert message in str(caught.value)
    assert caught.value.line == line
    assert str(caught.value).startswith(f"Line {line}: ")


def test_a_fault_found_by_solving_has_a_line_too():
    text = edited("a3 = 6", "a3 = 2")
    with pytest.raises(MechanismError, match=r"Line 21: .*out of reach"), locating(text):
        kinematics.loads(text).solve()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "neither"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not plain text"),
        (CLEAN.encode("utf-16")[:-1], "UTF-16 text, but is damaged or cut short"),
    ],
)
def test_other_files(data, message):
    with pytest.raises(MechanismError, match=message):
        kinematics.loads(data)


def test_a_missing_file_is_a_refusal(tmp_path):
    with pytest.raises(MechanismError, match=r"absent\.toml cannot be read"):
        kinematics.load(tmp_path / "absent.toml")


PAST_A_LIMIT = {
    "256 kB": CLEAN + "#" * 300_000,
    "too many links": "[links]\n" + "".join(f"{k} = []\n" for k in range(101)),
    "too many points": f"links.1 = [{', '.join(map(str, range(1001)))}]",
    "too many dimensions": "[dimensions]\n" + "".join(f"a{k} = 1\n" for k in range(1001)),
    "too many loops": f"loops = {['a = b'] * 51}",
    "Brackets are nested more than 50": "a = " + "[" * 100_000,
    "key is nested more than 50": "a." * 100_000 + "a = 1",
    "it is nested more than 50": edited("2.5", f'"{"(" * 51}2.5{")" * 51}"'),
    "limit is 100 characters": edited("a1 = 0", "a" * 100_000 + " = 0"),
    "limit is 2,000 characters": edited("2.5", f'"{"1+" * 100_000}1"'),
    "A value is too long": "name = 0x" + "f" * 100_000,
    "too many items": "a = [" + "0," * 130_000 + "]",
}


@pytest.mark.parametrize("message", PAST_A_LIMIT)
def test_limits(message):
    with pytest.raises(MechanismError, match=message):
        kinematics.loads(PAST_A_LIMIT[message])


@pytest.mark.parametrize("name", NAMES)
def test_strict_toml_reads_as_tomllib_reads_it(name):
    text = kinematics.dumps(kinematics.example(name))
    assert parse(text).data == tomllib.loads(text)
    assert parse(text).mended == text


def test_any_slip_of_the_hand_is_read_or_refused():
    chance, outcomes = random.Random(1), set()
    for _ in range(1500):
        at = chance.randrange(len(CLEAN))
        slip = "".join(chance.choices("\"'“”[]{}=,.#\\\n -e0²°\0", k=chance.randrange(3)))
        text = CLEAN[:at] + slip + CLEAN[at + chance.randrange(3) :]
        try:
            description = description_of(kinematics.loads(text))
        except MechanismError:
            outcomes.add("refused")
        else:
            assert read(write(description)) == description
            outcomes.add("read")
    assert outcomes == {"read", "refused"}
