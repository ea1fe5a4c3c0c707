"""What the Forces tab shows, read back from the fake page."""

import re
import unicodedata

LBF = 4.4482216152605
SIZES = {"mechanism": [450, 330], "free-bodies": [630, 300]}


def readout(page, element):
    sent = [payload for kind, payload in page.sent if kind == "readout"]
    return [payload["html"] for payload in sent if payload["id"] == element][-1]


def table(page):
    """The cells of each row, by its words."""
    rows = re.findall(r'class="unit">(.*?)</span></th>(.*?)</tr>', readout(page, "force-table"))
    return {
        words: re.sub("<button.*?>|</button>|<td>", "", row).split("</td>") for words, row in rows
    }


def number(cell):
    plain = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("×10", "e")
    return float(re.match(r"[-\d.e]+", plain)[0])
