"""Structure ↔ GeoPackage. The only place with SQL; docs/format.md describes the file."""

FORMAT_VERSION = 2  # Polygons of the plain kind are still written as 1.
FACES, EDGES, VERTICES, PARTS = range(4)  # the kinds of block
FIRST_KIND = {"": 0, "lines": 4, "points": 8}  # of each content
RETIRED = {f"tgap_{name}": f"tgap_outdated_{name}" for name in ("faces", "edges", "nodes")}  # by a local update
KIND_COUNT = 4 * len(FIRST_KIND)
BLOCK_BITS = 14  # In a file in parts, so many of a block's id are its number among its owner's.


def style_table(content: str) -> str:
    """The name under which the style of a content is stored."""
    return f"tgap_{content or 'faces'}"
