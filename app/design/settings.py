"""The Design tab's key in a link."""

from app.dashboard.state import choice

JOB = choice("design", "angles", "function", "ratio", "fit")
