"""TOML as people type it, and where each key stands. `tomllib` has neither, so it gets the scalars.

>>> document = parse("[Input]\\nSpeed = 600 rpm  # the motor")
>>> document.data, document.lines["input", "speed"]
({'input': {'speed': '600 rpm'}}, 2)
>>> print(document.mended)
[input]
speed = "600 rpm"  # the motor
"""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn, TypeAlias

from kinematics.errors import MechanismError
from kinematics.reading.limits import LONGEST_VALUE, MAX_NESTING, MOST_ITEMS, check_size
from kinematics.reading.sections import input_section, is_keyword

Key: TypeAlias = tuple[str, ...]

_SPACE = re.compile(r"(?:[^\S\n]|[\u200b-\u200f\ufeff])+")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a file copied from a chat or a web page
_EMPTY_LINES = re.compile(r"\n+")
_COMMENT = re.compile(r"#.*")
_STRAIGHT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:\\[^\n]|[^"\\\n])*"' r"|'[^'\n]*'",
    re.DOTALL,
)
_CURLY = re.compile(r'["“”„«»]([^"“”„«»\n]*)["“”«»]' r"|['‘’‚]([^'‘’\n]*)['‘’]")
_BARE_KEY = re.compile(r"\w[\w'′-]*|-[\w-]*|\\[\w{}]+")
_BARE_VALUE = re.compile(r"""[^\s#=,\[\]{}"'“”„‘’][^\n#="\[\]{}]*""")
_BARE_ITEM = re.compile(r"""[^\s#=,\[\]{}"'“”„‘’][^\n#="\[\]{},]*""")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]+)?")
# TOML's escapes, except those that begin a LaTeX command such as \theta. Then a lone backslash.
_BACKSLASH = re.compile(
    r"""(\\(?:[\\"]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[ \t]*\n
        |(?!beta|frac|nu(?![a-z])|rho|right|tau|text|tfrac|theta|times)[bfnrt]))|\\""",
    re.VERBOSE,
)


class Statement(NamedTuple):
    """A `[header]` or a `key = value`, with the remarks around it."""

    key: Key
    text: str
    above: str  # whole lines: comments and blanks
    within: tuple[str, ...]  # comments inside a value of several lines
    beside: str


class Document(NamedTuple):
    data: dict[str, Any]
    lines: dict[Key, int]  # an item of a list has its index as the last part of its key
    statements: list[Statement]
    ending: str  # the remarks after the last statement
    mended: str  # the same lines in strict TOML


@lru_cache(maxsize=1)  # a refusal's line is looked up in the text that was just read
def parse(text: str) -> Document:
    check_size(len(text))
    line_end = r"\r{0,2}\n|\r" if re.search("[\r\n]", text) else "[\x85\u2028\u2029]"
    return _Parser(_FENCE.sub("", re.sub(line_end, "\n", text))).document()


def plain_data(text: str) -> dict[str, Any] | None:
    """The data of a short file in strict TOML, which `tomllib` reads several times as fast.

    A backslash may mean LaTeX here, and a fence or a rare line end may hide within a string.
    """
    is_short = len(text) <= MOST_ITEMS and max(map(len, text.split("\n"))) <= LONGEST_VALUE
    if is_short and "\n" in text and "\\" not in text and "```" not in text:
        with suppress(ValueError, RecursionError):
            return tomllib.loads(text)
    return None


def located(error: MechanismError, text: str) -> MechanismError:
    """The same refusal, naming the line of `text` on which its key, or the nearest, stands."""
    if error.line is None and error.key:
        # Keys are compared as dotted text, since a name may itself hold a dot.
        lines = {".".join(key): line for key, line in parse(text).lines.items()}
        key = (*error.key, str(error.index)) if hasattr(error, "index") else error.key
        nearest = (".".join(key[:length]) for length in range(len(key), 0, -1))
        if line := next(filter(None, map(lines.get, nearest)), None):
            error.line, error.args = line, (f"Line {line}: {error}",)
    return error


@contextmanager
def locating(text: str) -> Iterator[None]:
    """Gives each refusal in the block its line in `text`."""
    try:
        yield
    except MechanismError as error:
        raise located(error, text) from None


def quoted(text: str) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda c: f"\\u{ord(c[0]):04x}", escaped) + '"'


def quoted_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else quoted(name)


class _Parser:
    """Recursive descent, which copies each token to `mended` in its strict spelling."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.line = text, 0, 1
        self.mended: list[str] = []
        self.comments: list[str] = []
        self.lines: dict[Key, int] = {}
        self.defined: set[Key] = set()

    def document(self) -> Document:
        data: dict[str, Any] = {}
        table = data
        statements: list[Statement] = []
        section: Key = ()
        while True:
            above = self.blank_lines()
            if self.at == len(self.text):
                return Document(data, self.lines, statements, above, "".join(self.mended))
            start, self.comments = len(self.mended), []
            if self.take("[["):
                key = section = self.next_input(data)
                table = data["input"][-1]
            elif self.take("["):
                key = section = self.key(())
                self.expect("]", f"The heading [{'.'.join(key)}] needs its closing bracket.")
                self.define(key)
                table = self.table_at(data, (), key)
            else:
                key = self.entry(table, section, depth=0)
            end, within = len(self.mended), tuple(self.comments)
            self.remark()
            beside = "".join(self.mended[end:])
            statements.append(
                Statement(key, "".join(self.mended[start:end]), above, within, beside)
            )
            if self.at < len(self.text):
                self.expect("\n", f"{'.'.join(key)} is followed by {self.rest()}.")

    def next_input(self, data: dict[str, Any]) -> Key:
        """Opens another [[input]], which is the one heading that may be repeated."""
        if (key := self.key(())) != ("input",):
            self.refuse(f"Only [[input]] has double brackets. Write [{'.'.join(key)}].")
        self.expect("]]", "The heading [[input]] needs both of its closing brackets.")
        if not isinstance(inputs := data.setdefault("input", []), list):
            self.refuse("Where there are several inputs, each one has the heading [[input]].")
        key = (input_section(len(inputs)),)
        inputs.append({})
        self.note(key)
        self.define(key)
        return key

    def refuse(self, problem: str, key: Key = (), line: int | None = None) -> NoReturn:
        line = line or self.line
        raise MechanismError(f"Line {line}: {problem:.400}", key=key, line=line)

    def rest(self) -> str:
        rest = self.text[self.at : self.at + 30].partition("\n")[0].strip()
        return f"“{rest}”" if rest else "nothing"

    def advance(self, written: str, mended: str) -> None:
        self.at += len(written)
        self.line += written.count("\n")
        self.mended.append(mended)

    def space(self) -> None:
        if found := _SPACE.match(self.text, self.at):
            self.advance(found[0], re.sub(r"[^ \t]", " ", re.sub(r"\S", "", found[0])))

    def take(self, token: str) -> bool:
        self.space()
        if is_next := self.text.startswith(token, self.at):
            self.advance(token, token)
        return is_next

    def expect(self, token: str, problem: str) -> None:
        if not self.take(token):
            self.refuse(problem)

    def remark(self) -> None:
        self.space()
        if found := _COMMENT.match(self.text, self.at):
            self.advance(found[0], found[0])
            self.comments.append(found[0])

    def blank_lines(self) -> str:
        start = len(self.mended)
        self.remark()
        while found := _EMPTY_LINES.match(self.text, self.at):
            self.advance(found[0], found[0])
            self.remark()
        return "".join(self.mended[start:]).rstrip(" \t")

    def define(self, key: Key) -> None:
        if key in self.defined:
            twice = f"{'.'.join(key)} is given twice, first in line {self.lines[key]}."
            advice = " For several inputs, head each with [[input]]." * (key == ("input",))
            self.refuse(twice + advice, key)
        self.defined.add(key)

    def table_at(self, table: dict[str, Any], base: Key, key: Key) -> dict[str, Any]:
        for length in range(len(base), len(key)):
            table = table.setdefault(key[length], {})
            if not isinstance(table, dict):
                self.define(key[: length + 1])
        return table

    def key(self, base: Key) -> Key:
        key = base
        while len(key) == len(base) or self.take("."):
            self.space()
            if len(key) > MAX_NESTING:
                self.refuse(f"The key is nested more than {MAX_NESTING} deep.")
            if (name := self.string()) is None:
                if not (found := _BARE_KEY.match(self.text, self.at)):
                    self.refuse(f"A name should stand here, but there is {self.rest()}.")
                self.advance(name := found[0], quoted_key(found[0]))
            if is_keyword(key) and name.isascii():
                name, self.mended[-1] = name.lower(), self.mended[-1].lower()
            key = (*key, name)
            self.note(key)
        return key

    def note(self, key: Key) -> None:
        self.lines.setdefault(key, self.line)
        if len(self.lines) > MOST_ITEMS:
            self.refuse(f"The file has too many items: the limit is {MOST_ITEMS:,}.")

    def entry(self, table: dict[str, Any], base: Key, depth: int) -> Key:
        key = self.key(base)
        if not self.take("="):
            if depth and key[-1][:1].isdecimal():
                self.refuse(f'In {".".join(base)}, put a decimal comma in quotes: "3,5".', base)
            self.refuse(f'"{key[-1]:.40}" needs "=" and a value. A comment starts with #.', key)
        self.define(key)
        parent = self.table_at(table, base, key[:-1])
        if key[-1] in parent:
            self.define(key)
        parent[key[-1]] = self.value(key, depth)
        return key

    def value(self, key: Key, depth: int) -> Any:
        if depth > MAX_NESTING:
            self.refuse(f"Brackets are nested more than {MAX_NESTING} deep.", key[:2])
        if self.take("["):
            items = []
            for index in self.items(key, "]"):
                self.note((*key, str(index)))
                items.append(self.value((*key, str(index)), depth + 1))
            return items
        if self.take("{"):
            table: dict[str, Any] = {}
            for _ in self.items(key, "}"):
                self.entry(table, key, depth + 1)
            return table
        if (text := self.string()) is not None:
            return text
        if not (found := (_BARE_ITEM if depth else _BARE_VALUE).match(self.text, self.at)):
            self.refuse(f"{'.'.join(key)} needs a value, but there is {self.rest()}.", key)
        return self.bare(found[0].rstrip())

    def items(self, key: Key, closing: str) -> Iterator[int]:
        """Stops at the start of each item, up to the closing bracket."""
        opened, index, is_separated = self.line, 0, True
        while True:
            last_line = self.line
            self.blank_lines()
            if self.take(closing):
                return
            if not is_separated and self.take(","):
                is_separated = True
            elif is_separated and self.at < len(self.text):
                yield index
                index, is_separated = index + 1, False
            else:
                problem = f'{".".join(key)} lacks a comma or its closing "{closing}"'
                where = f" before {self.rest()}." if self.at < len(self.text) else "."
                self.refuse(problem + where, key, last_line if not is_separated else opened)

    def string(self) -> str | None:
        if found := _STRAIGHT.match(self.text, self.at):
            token = found[0]
            if token[0] == '"' and "\\" in token:
                token = _BACKSLASH.sub(lambda match: match[1] or r"\\", token)
            is_plain = "\\" not in token and token[1] != token[0]
            try:
                text: str = token[1:-1] if is_plain else tomllib.loads(f"v = {token}")["v"]
            except tomllib.TOMLDecodeError:
                self.refuse(f"The text {self.rest()} holds a character that TOML forbids.")
            self.advance(found[0], token)
            return text
        if found := _CURLY.match(self.text, self.at):
            text = (found[1] or found[2] or "").replace("\\\\", "\\")
            self.advance(found[0], quoted(text))
            return text
        if self.text.startswith(tuple("\"'“”„«‘’"), self.at):
            self.refuse(f"The quotes of {self.rest()} are not closed.")
        return None

    def bare(self, written: str) -> Any:
        """A number, or else text that should have been in quotes."""
        token = re.sub("[−–]", "-", written)
        value: Any
        if len(token) > LONGEST_VALUE:
            self.refuse(f"A value is too long: the limit is {LONGEST_VALUE:,} characters.")
        if plain := _PLAIN_NUMBER.fullmatch(token):
            value = float(token) if plain[1] else int(token)
        else:
            try:
                value = tomllib.loads(f"v = {token}")["v"]
            except ValueError:
                value = float(token) if _DECIMAL.fullmatch(token) else written
                token = quoted(value) if isinstance(value, str) else repr(value)
        self.advance(written, token)
        return value
