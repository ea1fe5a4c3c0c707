"""What surrounds the equations in a script or in LaTeX, and can be blanked out on sight."""

import re

from kinematics.reading.tokens import NEXT_LINE, LoopError

NAME = r"[^\W\d]\w*+"
IMAGINARY = re.compile(r"(?<![a-zA-Z])(?:[ijI](?![a-zA-Z]{2})|exp|e\s*(?:\^|\*\*))|[∠ⁱ]|\\angle")

_BREAK = rf"[\n{NEXT_LINE}]"
_GAP = rf"[^\S\n{NEXT_LINE}]*+"
_START = rf"(?:\A|(?<={_BREAK})){_GAP}"
_END = rf"{_GAP}(?={_BREAK}|\Z)"
_REST = rf"[^\n{NEXT_LINE}]*+"
_STATEMENT = rf"(?:{_START}|(?<=;){_GAP})(?:(?:const|let|var) +)?"
_DONE = rf"(?={_GAP};|{_END})"
_NAMES = rf"[(\[]?{NAME}(?:{_GAP},{_GAP}{NAME})++[)\]]?{_GAP}={_GAP}"
_ITEM = rf"{NAME}(?:\(\d\)|\[\d\])"
_NUMBER = r"\(\d[\d.-]*+[a-z]?\)"
_PART = r"(?i:real|imag|imaginary|horizontal|vertical)(?: part)?"
_FUNCTION = r"(?:a?(?:cos|sin|tan)d?|sqrt|exp|radians|deg2rad)\b"

_REMARKS = (
    rf'(?s)/\*.{{0,999}}?\*/|\(\*.{{0,999}}?\*\)|""".*?"""|(?:[%#]|//(?!\s*[\d(])|```){_REST}',
    rf"(?<![.…_-])(?:[.…_-]{{3,}}+|…){_GAP}(?:{_NUMBER}|\([ivx]+\)){_END}",  # dots to a number
    rf"(?<!\.)(?:\.\.\.{_REST}|(?<!\\)\\{_END}){_BREAK}",  # the line goes on
    rf"{_START}(?:>>>?|In ?\[\d+\]:=?|•|(?i:eqn?)\. ?\d+[a-z]?:)",
    rf"\({_PART}\)(?={_END})|\\text\{{\s*{_PART}\s*\}}",
)
_LATEX = (
    r"\\(?:label|tag\*?|hspace\*?)\{[^{}]*\}|\\(?:nonumber|notag|left\s*\\\{|right\s*\.)",
    r"\\end\{[bp]matrix\}\s*=\s*(?:\\begin\{[bp]matrix\}[\s0\\]*(?=\\end)|0|\\mathbf\{0\})",
    r"\\begin\{(?:array|align(?:ed)?at\*?)\}\{[^{}]*\}|\\(?:begin|end)\{\w+\*?\}",
    r"(?<=\\\\)\[[\d.]+[a-z]{2}\]|(?<!\\)\\[,;:! ()\[\]]|\$|(?<!&)&(?!&)",
    r"\\text\w*\{[^{}]*:\s*\}|\\(?:text\w*|mathrm)\{[^{}]*\}\s*:|\\(?:Re|Im)\s*:",
    r"\\text\w*\{\s*\([^{}]*\)\s*\}|\\(?:Rightarrow|implies)|[⇒→]",
)
_CODE = (
    rf"{_START}(?:def\s[^:\n{NEXT_LINE}]*+:?|(?:function|import|from|syms|global)\s{_REST})",
    r"@\([^()]*\)|\blambda\b[\w ,]*+:",
    r"\.(?=[*/^])|(?<==)=|(?<=\])\.?'|(?<=[\])])\.T\b",  # .*, == and transposes
    # Names for what a solver takes and gives: `t3, t4 = x`, `t3 = x(1)` and `x, f = solve(`
    rf"{_STATEMENT}{_NAMES}(?:{NAME}|{_ITEM}(?:{_GAP},{_GAP}{_ITEM})++){_DONE}",
    rf"{_STATEMENT}{NAME}{_GAP}={_GAP}(?!{_FUNCTION}){_ITEM}{_DONE}",
    rf"{_STATEMENT}{_NAMES}(?=[\w.]*(?:solve|root|symbols)\()",
    # An angle is the same angle in radians.
    rf"{_STATEMENT}({NAME}){_GAP}={_GAP}"
    rf"(?:[\w.]*(?:deg2rad|radians)\(\1\)|\1 ?\* ?[\w.]*pi ?/ ?180){_DONE}",
)
# Only in a line with no i: in a complex loop, format 1 takes such a (2) as a factor.
_NUMBERED = re.compile(
    rf"{_START}(?:\(\d+[a-z]?\)|\d+[.)]|[-*](?=\s\S[^=]*:))\s"
    rf"|(?<!cos|sin|tan|osd|ind|qrt)(?<=[^\s*/+=^-])\s++{_NUMBER}(?={_GAP}\\\\|{_END})"
)
_COLUMNS = re.compile(
    r"\\end\{[bp]matrix\}(?=\s*(?:[-+]|=[^0]*(?:cos|sin)))|(?<=\*)[\w.]*array\(\[(?=[\w.]*(?:cos|sin))"
)
_SEVERAL = re.compile(rf"{_START}{_NAMES}(?=[^=;\n{NEXT_LINE}]*,)")
_IN_TURN = [re.compile(pattern) for pattern in (*_REMARKS, *_LATEX, *_CODE)]


def cleared(text: str) -> str:
    """With spaces in place of the scaffolding, so that every column stays."""
    for pattern in _IN_TURN:
        text = _blanked(pattern, text)
    lines = text.split(NEXT_LINE)
    return NEXT_LINE.join(s if IMAGINARY.search(s) else _blanked(_NUMBERED, s) for s in lines)


def unread(source: str, text: str) -> LoopError | None:
    """A form that would be taken apart wrongly. `text` is the source once it is cleared."""
    for pattern, within, problem in (
        (_COLUMNS, source, "column vectors are not read. Write their rows as two lines."),
        (_SEVERAL, text, "give each name its value on its own, as in a = 1; b = 2."),
    ):
        if found := pattern.search(within):
            return LoopError(problem, source, 0, *found.span())
    return None


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: " " * len(match[0]), text)
