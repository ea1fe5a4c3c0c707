"""The worked solution: the course's methods, step by step, in equations that can be evaluated."""
