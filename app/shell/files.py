"""What the files that leave the app have in common, by their format."""

import csv
import io
import re
from collections.abc import Iterable
from html import escape

# Without it, a spreadsheet on Windows reads the names in a CSV file in its own code page.
BYTE_ORDER_MARK = "\ufeff"


def csv_text(rows: Iterable[Iterable[str]], semicolons: bool) -> str:
    file = io.StringIO()
    csv.writer(file, delimiter=";" if semicolons else ",", lineterminator="\n").writerows(rows)
    return file.getvalue()


def html_start(title: str, styles: str) -> str:
    """A page that stands alone, up to its body. `styles` are whole elements."""
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>{styles}</head>"
    )


def as_xml(text: str) -> str:
    """A name may hold control characters, which a page ignores but an XML file cannot hold."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
