"""Position, velocity and acceleration against the input."""

from app.bridge import Page
from app.dashboard.plots import show_plots
from app.dashboard.store import Store


def attach(page: Page, store: Store) -> None:
    show_plots(page, store, "motion", "position", "velocity", "acceleration")
