"""The modules that make up the app. Each has `attach(page, store)`."""

# Attached at the start, and redrawn in this order.
ALWAYS = [
    "app.dashboard.shell",
    "app.figures.panes",
    "app.editor.mode",
    "app.exports.attach",
    "app.sharing.attach",  # last, so that only work that every view could show is autosaved
]

# Attached when their tab is first opened.
TABS: dict[str, str] = {}

# These declare the settings of features that load late, so that a link can be checked at once.
SETTINGS = [
    "app.dashboard.settings",
]
