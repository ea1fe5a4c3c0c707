"""Other programs' files. Each reader gives a `Drawing`, and `opening` makes a mechanism of that."""

import re

# By the module that reads it, what shows that a text is a program's.
_SIGNS = {
    "linkage2": r"\A(?=<)(?s:.*)<linkage2\b",
    "pyslvs": r"""\AM\s*\[|(?:\A\{(?s:.*)|(?m:^))["']?(?:mechanism|pyslvs_ver)["']? ?:""",
    "pmks": r"\A(?:[^\s?]*\?|)(?:pmks2(?::|%3A)|[\w-]{2}\.[\w,%-]*\.[\w,%-]+\.\d{3,4}\.)"
    r"|\A(?=[^\s?]*\?)(?:https?://)?[\w.-]*pmks",
}


def bare(text: str) -> str:
    """With plain line ends, and without a byte-order mark, a Markdown fence or space around it."""
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff"))
    return re.sub(r"(?m)^```.*", "", text).strip()


def uncommented(text: str) -> str:
    """Without the comments of Pyslvs, which has those of TOML and YAML too."""
    return re.sub(r"#\[(?:(?!#\[)(?s:.))*?#\]|#.*", "", text).strip()


def reader_of(text: str) -> str | None:
    """The module that reads this text, if it is another program's."""
    text = bare(text)
    for reader, sign in _SIGNS.items():
        if re.search(sign, uncommented(text) if reader == "pyslvs" else text):
            return reader
    return None
