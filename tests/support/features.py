"""A small built file of each kind that is written in format 2."""

import numpy as np
import shapely

from . import networks, towns
from .partitions import wiggly_cells
from .product import build, memory_layer


def _base_map(classes):
    shapes, kinds = towns.town(3, classes)
    return memory_layer(shapes, kind=kinds, homes=[1] * len(shapes)), {"KIND": 2, "CLASS_FIELD": "kind"}


def _scattered():
    """Features of several parts, with gaps between them and specks off the coast."""
    cells, _ = wiggly_cells(seed=2, count=240, size=5000)
    specks = shapely.buffer(shapely.points(5200 + 90 * np.indices((3, 20)).reshape(2, -1).T * [1, -2]), 12, quad_segs=1)
    parts = [*cells[len(cells) // 8 :], *specks]
    shapes = [shapely.union_all(parts[start::90]) for start in range(90)]
    return memory_layer(shapes, kind=[number % 4 for number in range(90)], homes=[1] * 90)


def _lines():
    lines = list(networks.town(1)[0])
    return memory_layer(lines, geometry_type="MultiLineString", homes=[1] * len(lines)), {}


def _points():
    places = np.random.default_rng(0).normal(5000, 900, (300, 2))
    points = [shapely.multipoints(places[start::200]) for start in range(200)]
    return memory_layer(points, geometry_type="MultiPoint", homes=[1] * 200), {}


MAPS = {
    "town": lambda: _base_map(towns.LAYERS[0]),
    "houses": lambda: _base_map(("road", "house")),
    "cover": lambda: (_scattered(), {"KIND": 2, "CLASS_FIELD": "kind"}),
    "merged": lambda: (_scattered(), {"KIND": 2, "CLASS_FIELD": "kind", "GAP": 0, "NARROW": 0}),
    "units": lambda: (_scattered(), {"KIND": 3}),
    "districts": lambda: (_scattered(), {"KIND": 3, "REGION_FIELD": "kind"}),
    "lines": _lines,
    "points": _points,
}
CONTENTS = [*((name, "") for name in MAPS), ("town", "lines"), ("houses", "points"), ("merged", "points")]


def build_map(name, folder):
    layer, parameters = MAPS[name]()
    return build(layer, folder / f"{name}.gpkg", SUM_FIELDS=["homes"], **parameters).path
