"""A worked solution as a LaTeX document, which needs only the packages of a basic installation."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from kinematics.working.document import Section, Table, Text
from kinematics.working.formulas.expression import Equation
from kinematics.working.formulas.typeset import TEX_SIGNS, Tex

LINE_WIDTH = 80  # in letters
ROWS_ON_A_PAGE = 30
PREAMBLE = r"""\documentclass[a4paper,fleqn]{article}
\usepackage[utf8]{inputenc}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{amsmath,graphicx}
\usepackage[margin=20mm]{geometry}
\setcounter{secnumdepth}{1}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\setlength{\emergencystretch}{3em}
\renewcommand{\arraystretch}{1.2}
% Sets a formula or a table on its own line, scaled down if it is too wide.
\newcommand{\display}[1]{\par\nopagebreak\sbox0{#1}\hspace*{2em}%
  \ifdim\wd0>0.95\linewidth\resizebox{0.95\linewidth}{!}{\usebox0}\else\usebox0\fi\par\smallskip}
% Gives pdfLaTeX a stand-in for a character that it does not know.
\newcommand{\standin}[3]{\ifdefined\DeclareUnicodeCharacter
  \ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{#3}\fi\fi}"""
_ESCAPES = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    **{low: rf"\textsubscript{{{digit}}}" for digit, low in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}


def latex(title: str, parts: Mapping[str, Sequence[Section]], imaginary: str) -> str:
    setter = Tex(imaginary)

    def line(text: Text) -> str:
        return phrases(text, setter, _escaped)

    def blocks(section: Section) -> Iterator[str]:
        yield rf"\subsection*{{{line(section.title)}}}"
        for sentence, shown in section.steps:
            yield line(sentence)
            for item in shown:
                if isinstance(item, Equation):
                    yield rf"\display{{$\displaystyle {broken(item, setter)}$}}"
                elif isinstance(item, Table):
                    yield from _tables(item, line)

    found = [rf"{{\LARGE {_escaped(title)}\par}}"]
    for heading, sections in parts.items():
        found.append(rf"\section{{{heading.partition(' ')[2]}}}")
        found += [block for section in sections for block in blocks(section)]
    body = "\n\n".join(found)
    stand_ins = [_stand_in(letter) for letter in sorted(set(body)) if not letter.isascii()]
    return "\n".join([PREAMBLE, *stand_ins, r"\begin{document}", body, "\\end{document}\n"])


def phrases(text: Text, setter: Tex, escaped: Callable[[str], str]) -> str:
    return "".join(
        escaped(phrase) if isinstance(phrase, str) else f"${setter.inline(phrase).strip()}$"
        for phrase in text
    )


def broken(equation: Equation, setter: Tex) -> str:
    """In lines that fit a page: broken before an equals sign if that is enough, or else a term."""
    lines = [""]
    for place, side in enumerate(setter.sides(equation)):
        whole = "".join(side)
        is_after_name = place == 1 and _width(lines[-1]) < 12
        if place and not is_after_name and _width(lines[-1] + whole) > LINE_WIDTH:
            lines.append(r"\quad")
        for index, piece in enumerate(side):
            if index and _width(lines[-1] + piece) > LINE_WIDTH:
                lines.append(r"\qquad")
            lines[-1] += piece
    if len(lines) == 1:
        return lines[0].strip()
    return "\\begin{aligned}\n&" + " \\\\\n&".join(lines) + "\n\\end{aligned}"


def _width(tex: str) -> float:
    """Roughly, in letters."""
    tex = re.sub(
        r"\\begin{(.matrix)}(.*?)\\end{\1}", lambda m: max(m[2].split(r"\\"), key=len), tex
    )
    letters = re.sub(r"\\math..|\\dfrac|\\,|[{}_^]", "", tex)
    return len(re.sub(r"\\[a-zA-Z]+ ?", "x", letters)) * (0.7 if r"\dfrac" in tex else 0.9)


def _tables(table: Table, line: Callable[[Text], str]) -> Iterator[str]:
    head, *rows = (" & ".join(map(line, row)) + r" \\" for row in (table.head, *table.rows))
    for first in range(0, len(rows), ROWS_ON_A_PAGE):
        body = "\n".join([head + r" \hline", *rows[first : first + ROWS_ON_A_PAGE]])
        columns = "l" * len(table.head)
        yield f"\\display{{\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}}}"


def _escaped(words: str) -> str:
    return "".join(_ESCAPES.get(sign, sign) if sign.isprintable() else " " for sign in words)


def _stand_in(letter: str) -> str:
    code = f"{ord(letter):04X}"
    shown = rf"\ensuremath{{{TEX_SIGNS[letter]}}}" if letter in TEX_SIGNS else f"[U+{code}]"
    return rf"\standin{{{letter}}}{{{code}}}{{{shown}}}"
