"""The dashboard, which runs in the browser."""
