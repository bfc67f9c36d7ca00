"""The papers' forms of units, and of cover in which no gap closes and no face collapses."""

import numpy as np
import pytest
import shapely
from qgis.core import QgsProcessingException, QgsVectorLayer
from support.features import build_map
from support.oracle import assert_partition, assert_same_area
from support.product import extract, map_of, run

GAP_TREE, CLASSIC, SCALE_LESS = range(3)
SCALES = 1, 30_000, 77_777, 150_000, 400_000, 3_000_000


@pytest.fixture(scope="module", params=["merged", "units", "districts"])
def forms(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    path = build_map(request.param, folder)
    return path, [
        run("tgap:export", INPUT=path, FORM=form, OUTPUT=folder / f"{form}.gpkg")["OUTPUT"] for form in range(3)
    ]


def rows(path, table, scale, condition="scale_from <= {0} AND {0} < scale_to"):
    return map_of(QgsVectorLayer(f"{path}|layername={table}").getFeatures(condition.format(scale)))


def faces_without_specks(forms, scale):
    """The GAP-tree has one polygon for a face's whole range, so a unit keeps the specks that it loses meanwhile."""
    faces, land = rows(forms[1][GAP_TREE], "faces", scale), extract(forms[0], SCALE=scale, SIMPLIFY=False).polygons
    assert_partition(faces.polygons)
    parts, face = shapely.get_parts(faces.polygons, return_index=True)
    is_shown = shapely.intersects(shapely.union_all(land), parts)
    assert (shapely.area(parts[~is_shown]) < (0.002 * scale) ** 2).all()
    return faces._replace(polygons=shapely.multipolygons(parts[is_shown], indices=face[is_shown]))


def total(features):
    return sum(homes or 0 for homes in features.values("homes"))


@pytest.mark.parametrize("scale", SCALES)
def test_the_gap_tree_has_the_faces_and_the_sums_of_the_map(forms, scale):
    expected, found = extract(forms[0], SCALE=scale, SIMPLIFY=False), faces_without_specks(forms, scale)
    assert total(found) == total(expected)
    for kind in set(map(str, expected.values("kind"))):
        one, other = (
            shapely.union_all(m.polygons[[str(k) == kind for k in m.values("kind")]]) for m in (found, expected)
        )
        assert_same_area(one, other)


@pytest.mark.parametrize("scale", SCALES)
def test_the_edges_of_the_other_forms_are_the_borders_of_its_faces(forms, scale):
    _, classic, scale_less = forms[1]
    faces, edges = faces_without_specks(forms, scale), rows(classic, "edges", scale)
    left, right = np.array(edges.values("left_face_id")), np.array(edges.values("right_face_id"))
    assert {*left, *right} - {-1} == set(faces.values("face_id"))
    for face, polygon in zip(faces.values("face_id"), faces.polygons):
        assert shapely.union_all(edges.polygons[(left == face) != (right == face)]).equals(polygon.boundary)
    lines, points = rows(scale_less, "edges", scale, "scale_factor > {0}"), rows(scale_less, "faces", scale)
    assert shapely.union_all(lines.polygons).equals(shapely.union_all(edges.polygons))
    polygon_of = dict(zip(faces.values("face_id"), faces.polygons))
    assert sorted(points.values("face_id")) == sorted(polygon_of)
    assert shapely.contains([polygon_of[face] for face in points.values("face_id")], points.polygons).all()


@pytest.mark.parametrize(("name", "reason"), [("town", "GAP and NARROW"), ("lines", "lines or points")])
def test_other_maps_are_refused_with_the_reason(name, reason, tmp_path, out):
    path = build_map(name, tmp_path)
    for form in GAP_TREE, CLASSIC, SCALE_LESS:
        with pytest.raises(QgsProcessingException, match=reason):
            run("tgap:export", INPUT=path, FORM=form, OUTPUT=out)
