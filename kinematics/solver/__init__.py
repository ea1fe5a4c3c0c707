"""Solves a plan: which poses exist, which branch passes through one, and the rates along it."""
