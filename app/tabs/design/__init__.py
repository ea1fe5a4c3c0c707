"""The Design tab: say what motion is wanted, preview the mechanism that gives it, accept it."""
