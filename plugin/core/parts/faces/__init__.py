"""The jobs of a tile of polygons. Needs shapely 2."""
