"""The worked solution on the page, and as Markdown, LaTeX or a printable page."""
