"""The worked solution: the course's methods, step by step, in equations that can be evaluated.

Each imports only those before it: formulas, document, problem, methods, parts, solution.
"""
