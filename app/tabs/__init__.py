"""The tabs of results. Each is imported when it is first opened."""
