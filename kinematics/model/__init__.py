"""A description in numbers: links, joints, loops, and the plan that solves them."""
