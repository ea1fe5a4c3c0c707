"""The modules that make up the app. Each has `attach(page, store)`."""

# Attached at the start, and redrawn in this order.
ALWAYS = [
    ".shell.status",
    ".figures.panes",
    ".editor.mode",
    ".exports.attach",
    ".shell.transport",
    ".sidebar.dimensions",
    ".sidebar.driving",
    ".sidebar.closures",
    ".sharing.attach",
]

# Attached when their tab is first opened.
TABS = {
    "motion": ".tabs.motion",
    "coefficients": ".tabs.coefficients",
    "values": ".tabs.values",
    "properties": ".tabs.properties",
    "solution": ".tabs.solution.tab",
    "design": ".tabs.design.tab",
}

# These declare the settings of features that load late, so that a link can be checked at once.
SETTINGS = [
    ".shell.settings",
    ".tabs.solution.settings",
    ".tabs.design.settings",
]
