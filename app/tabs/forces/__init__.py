"""The Forces tab."""
