"""The Design tab's key in a link."""

from ...shell.state import choice

JOB = choice("design", "angles", "function", "ratio", "fit")
