"""Rows of cells, typed or pasted from a spreadsheet."""

import re


def numbered_rows(text: str) -> list[tuple[int, list[str]]]:
    """Each with the number of its line. Empty lines and a line of headings are left out.

    >>> numbered_rows("piston\\tfactor\\n\\n0\\t1"), numbered_rows("-pi pi/2")
    ([(3, ['0', '1'])], [(1, ['-pi', 'pi/2'])])
    """
    rows = [(n, row) for n, row in enumerate(map(cells, text.splitlines()), 1) if row]
    has_headings = rows and not any(re.match(r"\(?[-+−\d.,]|pi\b", cell) for cell in rows[0][1])
    return rows[1:] if has_headings else rows


def cells(line: str) -> list[str]:
    """The plainest separator on a line splits it, so that a decimal comma survives.

    >>> cells("1,5\\t2 in"), cells("1,5 2,5"), cells("(1.5, 2)"), cells("1,2")
    (['1,5', '2 in'], ['1,5', '2,5'], ['1.5', '2'], ['1', '2'])
    """
    line = re.sub(r"^\((.*,.*)\)$", r"\1", line.replace("\ufeff", "").strip())
    separator = next((s for s in (r"[\t;]", r",\s", r"\s") if re.search(s, line)), ",")
    return [cell.strip(' "') for cell in re.split(separator, line) if cell.strip()]
