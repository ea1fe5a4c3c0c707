"""Draw mode: the drawing sheet, typed loop equations, and the file as text."""
