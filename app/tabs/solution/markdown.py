"""A worked solution as Markdown, with its formulas in TeX between dollar signs."""

import re
from collections.abc import Iterator, Mapping, Sequence

from kinematics.working.document import Section, Table, Text
from kinematics.working.formulas.expression import Equation
from kinematics.working.formulas.typeset import Tex

from .latex import broken, phrases


def markdown(title: str, parts: Mapping[str, Sequence[Section]], imaginary: str) -> str:
    setter = Tex(imaginary)

    def line(text: Text) -> str:
        return phrases(text, setter, _escaped)

    def blocks(section: Section) -> Iterator[str]:
        yield f"### {line(section.title)}"
        for sentence, shown in section.steps:
            yield line(sentence)
            for item in shown:
                if isinstance(item, Equation):
                    yield f"$$\n{broken(item, setter)}\n$$"
                elif isinstance(item, Table):
                    head, *rows = (" | ".join(map(line, row)) for row in (item.head, *item.rows))
                    rule = " | ".join("---" for _ in item.head)
                    yield "\n".join(f"| {row} |" for row in (head, rule, *rows))

    found = [f"# {_escaped(title)}"]
    for heading, sections in parts.items():
        found += [f"## {heading}", *(block for section in sections for block in blocks(section))]
    return "\n\n".join(found) + "\n"


def _escaped(words: str) -> str:
    words = re.sub(r"[\\`*_\[\]#|$~]", r"\\\g<0>", re.sub(r"\s+", " ", words))
    return words.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
