"""Mechanism files: text in, a description out, and back again."""
