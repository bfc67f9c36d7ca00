"""Seeded random partitions."""

import numpy as np
import shapely
from shapely import affinity


def raster_cells(seed, side=9, classes=4):
    """A polygonized raster: T-junctions, ties, holes, and faces that touch themselves. Class 0 is no data."""
    grid = np.random.default_rng(seed).choice(classes + 1, (side, side), p=[0.1, *[0.9 / classes] * classes])
    polygons, kinds = [], []
    for kind in range(1, classes + 1):
        x, y = np.nonzero(grid == kind)
        parts = shapely.get_parts(shapely.union_all(shapely.box(x * 100, y * 100, x * 100 + 100, y * 100 + 100)))
        polygons += list(shapely.simplify(parts, 0))
        kinds += [kind] * len(parts)
    return polygons, kinds


def wiggly_cells(seed, count=25, size=1000):
    """Voronoi cells of very unequal size, under a smooth warp. Some are left out and some hold an island."""
    random = np.random.default_rng(seed)
    sites = shapely.multipoints(random.beta(0.8, 1.6, (count, 2)) * size)
    frame, step = shapely.box(0, 0, size, size), size / count**0.5 / 12
    borders = shapely.intersection(shapely.voronoi_polygons(sites, extend_to=frame, only_edges=True), frame.buffer(1))
    islands = shapely.buffer(shapely.get_parts(sites)[::4], step / 2, quad_segs=2)
    lines = shapely.segmentize(shapely.union_all([borders, frame.boundary, *shapely.boundary(islands)]), step)
    warped = shapely.transform(lines, lambda xy: xy + 0.4 * step * np.sin(xy[:, ::-1] / step))
    cells = shapely.get_parts(shapely.polygonize([shapely.union_all(warped)]))
    cells = cells[random.random(len(cells)) > 0.06]
    return list(cells), random.integers(1, 5, len(cells)).tolist()


def far_and_rotated(geometries, degrees=31.7):
    """So that no coordinate is round."""
    return [g and affinity.translate(affinity.rotate(g, degrees, (0, 0)), 155_000.1, 463_000.3) for g in geometries]


def filled_holes(side):
    """One polygon with side² holes, and a polygon in each."""
    x, y = (np.indices((side, side)).reshape(2, -1) * 100 + 30).astype(float)
    islands = shapely.box(x, y, x + 40, y + 40)
    sea = shapely.Polygon(
        shapely.box(0, 0, side * 100, side * 100).exterior, shapely.get_exterior_ring(islands).tolist()
    )
    return [sea, *islands]
