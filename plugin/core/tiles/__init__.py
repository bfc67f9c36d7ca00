"""Maps as vector tiles in Web Mercator, with a MapLibre style. It needs neither QGIS nor shapely."""

MOST_BYTES = 500_000  # of one tile, compressed
DEEPEST_ZOOM = 22
GENERATOR = "tGAP"  # marks the files that may be replaced
