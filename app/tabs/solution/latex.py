"""A worked solution as a LaTeX document, which needs only the packages of a basic installation."""

from collections.abc import Iterator, Sequence

from kinematics.working.formulas.typeset import TEX_SIGNS
from kinematics.working.solution import Chapter

from .tex import Dialect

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


def latex(title: str, chapters: Sequence[Chapter], imaginary: str) -> str:
    headings = (r"{\LARGE %s\par}", r"\section{%(title)s}", r"\subsection*{%s}")
    dialect = Dialect(*headings, r"\display{$\displaystyle %s$}", _tables, _escaped)
    body = dialect.written(title, chapters, imaginary)
    stand_ins = [_stand_in(letter) for letter in sorted(set(body)) if not letter.isascii()]
    return "\n".join([PREAMBLE, *stand_ins, r"\begin{document}", body, "\\end{document}\n"])


def _tables(cells: list[list[str]]) -> Iterator[str]:
    head, *rows = (" & ".join(row) + r" \\" for row in cells)
    for first in range(0, len(rows), ROWS_ON_A_PAGE):
        body = "\n".join([head + r" \hline", *rows[first : first + ROWS_ON_A_PAGE]])
        columns = "l" * len(cells[0])
        yield f"\\display{{\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}}}"


def _escaped(words: str) -> str:
    return "".join(_ESCAPES.get(sign, sign) if sign.isprintable() else " " for sign in words)


def _stand_in(letter: str) -> str:
    code = f"{ord(letter):04X}"
    shown = rf"\ensuremath{{{TEX_SIGNS[letter]}}}" if letter in TEX_SIGNS else f"[U+{code}]"
    return rf"\standin{{{letter}}}{{{code}}}{{{shown}}}"
