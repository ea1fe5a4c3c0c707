"""Check my answer, an exercise as a student sees it, and the making of one."""
