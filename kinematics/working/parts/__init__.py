"""One module for each part of the solution, whose `sections` are made from a problem."""
