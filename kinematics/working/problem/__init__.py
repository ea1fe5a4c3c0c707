"""What there is to solve: a mechanism and its loops in symbols, and how they are drawn."""
