"""What GEOS says a map should be. Nothing here uses the product's geometry code."""

import numpy as np
import pytest
import shapely

from .files import sql


def assert_partition(polygons):
    """Valid polygons that do not overlap. Returns their union."""
    assert set(shapely.is_valid_reason(polygons)) <= {"Valid Geometry"}
    union = shapely.union_all(polygons)
    assert shapely.area(polygons).sum() == pytest.approx(union.area, rel=1e-10)
    return union


def count_holes(geometry):
    return int(shapely.get_num_interior_rings(shapely.get_parts(geometry)).sum())


def assert_same_area(one, other, tolerance=1e-9):
    assert shapely.symmetric_difference(one, other).area <= tolerance * max(one.area, other.area)


def source_ids_by_face(path, face_ids):
    """The source features under each face, found by walking down the face table."""
    children, source = {}, {}
    for face, parent, fid in sql(path, "SELECT face_id, parent_face_id, source_fid FROM tgap_faces"):
        children.setdefault(parent, []).append(face)
        source[face] = fid

    def leaves(face):
        waiting, found = [face], []
        while waiting:
            face = waiting.pop()
            waiting += children.get(face, [])
            found += [] if face in children else [source[face]]
        return found

    return [leaves(face) for face in face_ids]


def displacement(simplified, exact):
    """The largest distance from a vertex of either border to the other border."""

    def furthest(vertices_of, lines_of):
        coordinates, ring = shapely.get_coordinates(shapely.get_rings(lines_of), return_index=True)
        pairs = np.stack([coordinates[:-1], coordinates[1:]], axis=1)[ring[:-1] == ring[1:]]
        points = shapely.points(shapely.get_coordinates(vertices_of))
        return shapely.STRtree(shapely.linestrings(pairs)).query_nearest(points, return_distance=True)[1].max()

    return max(furthest(exact, simplified), furthest(simplified, exact))


def assert_sound_map(shown, exact, tolerance):
    """`shown` is a partition with the faces and holes of `exact`, and its borders are within the tolerance."""
    assert sorted(shown.ids) == sorted(exact.ids)
    shapes, true_shapes = shown.polygons[np.argsort(shown.ids)], exact.polygons[np.argsort(exact.ids)]
    union, true_union = assert_partition(shapes), assert_partition(true_shapes)
    assert count_holes(union) == count_holes(true_union)
    assert shapely.get_num_geometries(union) == shapely.get_num_geometries(true_union)
    sample = slice(None, None, 1 + len(shapes) // 300)
    assert max(map(displacement, shapes[sample], true_shapes[sample])) <= tolerance


def assert_is_source(shown, source):
    """Nothing has moved but for a near miss, by the snapping distance of 1 mm. Both are in the same order."""
    with np.errstate(invalid="ignore"):  # GEOS divides by the length of a repeated vertex.
        distance = shapely.hausdorff_distance(shown, source)
    assert distance.max() <= 0.001 and np.percentile(distance, 75) < 1e-6
