"""Formulas that are both evaluated and typeset, and the algebra of vectors written in them."""
