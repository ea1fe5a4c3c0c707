"""The controls beside the figures: dimensions, input and closures."""
