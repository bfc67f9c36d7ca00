"""How much of a town or a road network a map keeps, by GEOS."""

import numpy as np
import shapely


def town_figures(houses, faces, scale):
    """The shares of the houses that are within 0.5 mm of a face, and of the faces that are under 0.25 mm²."""
    reach = scale * 0.0005
    distance = shapely.STRtree(shapely.get_parts(faces)).query_nearest(
        shapely.point_on_surface(houses), return_distance=True, all_matches=False
    )[1]
    return np.mean(distance <= reach), np.mean(shapely.area(faces) < reach**2)


def is_road(codes):
    """In TOP10NL."""
    return np.array([10_000 <= (code or 0) < 11_000 for code in codes], bool)


def road_figures(faces, lines):
    """The length of road, a face counting for half its outline, and the share of it in the largest network."""
    parts = shapely.get_parts(np.append(faces, lines))
    length = shapely.length(parts) * np.where(shapely.area(parts) > 0, 0.5, 1)
    networks = shapely.get_parts(shapely.union_all(shapely.buffer(parts, 0.01, quad_segs=1)))
    network, part = shapely.STRtree(shapely.point_on_surface(parts)).query(networks, "intersects")
    return length.sum(), np.bincount(network, length[part]).max() / length.sum()
