"""Bundles the dashboard, Python and their libraries into a static site, and serves it."""
