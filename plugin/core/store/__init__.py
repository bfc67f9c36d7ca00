"""Structure ↔ GeoPackage. The only place with SQL; docs/format.md describes the file."""

FORMAT_VERSION = 1
FACES, EDGES, VERTICES = 0, 1, 2  # the kinds of block
