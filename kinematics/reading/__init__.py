"""Text in, a description out, and back again."""
