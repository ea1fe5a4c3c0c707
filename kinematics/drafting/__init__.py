"""The geometry of drawing: a description is opened as a draft, changed, and written back."""
