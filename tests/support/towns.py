"""Seeded base maps: roads of many widths with junctions, verges, houses, fields and holes."""

import numpy as np
import shapely

LAYERS = [
    ("road", "verge", "house", "field"),
    ("road",),
    ("verge", "house", "field"),
    ("road", "house"),
    ("house",),
]


def town(seed, classes=LAYERS[0]):
    """The overlay leaves segments as short as rounding, as real ones do."""
    random, frame = np.random.default_rng(seed), shapely.box(0, 0, 1000, 1000)
    sites = shapely.multipoints(random.random((random.integers(4, 9), 2)) * 1000)
    axes = shapely.get_parts(
        shapely.intersection(shapely.voronoi_polygons(sites, extend_to=frame, only_edges=True), frame)
    )
    corners = random.random((random.integers(5, 60), 2)) * random.choice([200, 1000])
    shapes = {
        "road": shapely.union_all(shapely.buffer(axes, random.uniform(1.5, 9, len(axes)), quad_segs=2)),
        "house": shapely.union_all(shapely.box(*corners.T, *(corners + random.uniform(6, 25, corners.shape)).T)),
        "verge": shapely.union_all(shapely.buffer(axes[::2], 11, quad_segs=1, cap_style="flat")),
        "field": frame,
    }
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(shapely.boundary(list(shapes.values())))]))
    inside = [shapely.contains(shape, shapely.point_on_surface(faces)) for shape in shapes.values()]
    kind = np.select(inside, list(shapes), "")
    is_kept = np.isin(kind, classes) & ((kind == "road") | (random.random(len(faces)) > 0.05))
    is_kept &= shapely.area(faces) > 0.005 * shapely.length(faces)  # Snapping would take such a sliver away.
    return list(faces[is_kept]), kind[is_kept].tolist()


def blocks(side, size=100, street=10):
    """Square blocks, and the streets between them as one polygon."""
    x, y = np.indices((side, side)).reshape(2, -1) * (size + street) + street
    squares = shapely.box(x, y, x + size, y + size)
    far = side * (size + street) + street
    return list(squares), shapely.box(0, 0, far, far).difference(shapely.union_all(squares))
