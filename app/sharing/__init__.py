"""How a mechanism gets into the app and is kept: links, files and the autosave."""
