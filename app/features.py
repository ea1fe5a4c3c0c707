"""The modules that make up the app. Each has `attach(page, store)`."""

# Attached in the first stage of the start, and redrawn in this order. All that these import is
# downloaded before a link's figures show, and must not include Panel or Bokeh.
ALWAYS = [
    ".shell.status",
    ".figures.reference",
    ".figures.panes",
    ".editor.mode",
    ".exports.attach",
    ".shell.transport",
    ".sidebar.closures",
    ".sharing.attach",
    ".exercise.attach",
]

# Attached in the second stage, which brings Panel and Bokeh. The compact view does without them.
FORMS = [".sidebar.dimensions", ".sidebar.driving", ".sidebar.special"]

# Attached when their tab is first opened.
TABS = {
    "motion": ".tabs.motion",
    "coefficients": ".tabs.coefficients",
    "values": ".tabs.values",
    "properties": ".tabs.properties",
    "forces": ".tabs.forces.tab",
    "solution": ".tabs.solution.tab",
    "check": ".exercise.tab",
    "design": ".tabs.design.tab",
}

# The tabs that need no widgets, and so open in the first stage.
PLAIN_TABS = ["values"]

# These declare the settings of features that load late, so that a link can be checked at once.
SETTINGS = [
    ".shell.settings",
    ".tabs.forces.settings",
    ".tabs.solution.settings",
    ".tabs.design.settings",
]
