"""The modules that make up the app. Each has `attach(page, store)`."""

# Attached at the start, and redrawn in this order.
ALWAYS = [
    "app.dashboard.shell",
    "app.figures.panes",
    "app.editor.mode",
    "app.exports.attach",
    "app.dashboard.transport",
    "app.dashboard.dimensions",
    "app.dashboard.driving",
    "app.dashboard.closures",
    "app.sharing.attach",
]

# Attached when their tab is first opened.
TABS = {
    "motion": "app.dashboard.tabs.motion",
    "coefficients": "app.dashboard.tabs.coefficients",
    "values": "app.dashboard.tabs.values",
    "properties": "app.dashboard.tabs.properties",
    "solution": "app.solution.tab",
    "design": "app.design.tab",
}

# These declare the settings of features that load late, so that a link can be checked at once.
SETTINGS = [
    "app.dashboard.settings",
    "app.solution.settings",
    "app.design.settings",
]
