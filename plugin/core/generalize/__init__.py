"""Planar graph → face tree, edge forest, vertex importances and scale law."""
