"""A cell's output. IPython is used only where it is already running."""

import sys
from dataclasses import dataclass
from typing import Any

# MathJax would take a name between dollar signs for a formula. Each major version has its class.
NO_MATHJAX = "tex2jax_ignore mathjax_ignore"


@dataclass
class Output:
    title: str
    forms: dict[str, str]  # by media type
    shown_in: int | None = None  # the number of the cell

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def _repr_html_(self) -> str:
        return self.forms["text/html"]

    def _ipython_display_(self) -> None:
        """Once in a cell, so that it is not shown again for being the cell's last value."""
        if (shell := _shell()) and self.shown_in != shell.execution_count:
            self.shown_in = shell.execution_count
            shell.display_pub.publish({**self.forms, "text/plain": repr(self)})


def displayed(output: Output) -> Output:
    """At once, as a plot is, so that a loop can show several."""
    output._ipython_display_()
    return output


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()
