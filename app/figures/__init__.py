"""The drawings: the mechanism and its two polygons, as SVG that can be played."""
