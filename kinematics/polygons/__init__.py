"""Velocity and acceleration polygons, read from the terms of a mechanism's loops."""
