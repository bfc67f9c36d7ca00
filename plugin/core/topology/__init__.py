"""Polygons → a clean planar graph of nodes, edges and faces. Needs shapely 2."""
