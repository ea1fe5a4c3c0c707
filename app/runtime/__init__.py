"""How Python runs in the browser: its link to the page, and how its modules arrive."""
