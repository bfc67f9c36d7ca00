"""Polygons → their structure, by the kind of map. Needs shapely 2."""
