"""The papers' other forms give the same maps, with no help from the plugin."""

import subprocess
import sys

import numpy as np
import pytest
import shapely
from qgis.core import QgsProcessingException, QgsRectangle, QgsVectorLayer
from support.drawing import DrawnIds, render, settings_for
from support.files import count, sql
from support.oracle import assert_same_area
from support.partitions import filled_holes
from support.product import Log, build, extract, map_of, memory_layer, run

GAP_TREE, CLASSIC, SCALE_LESS, SERIES = range(4)
SCALES = 5000, 77_777, 400_000


def export(path, out, form, log=None, **parameters):
    run("tgap:export", log, INPUT=path, FORM=form, OUTPUT=out, **parameters)
    subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", out], check=True)


def shown_by_style(path, table, scale):
    """What a QGIS without the plugin draws."""
    layer, handler = QgsVectorLayer(f"{path}|layername={table}"), DrawnIds()
    width = scale * 0.0254 / 96 * 600
    settings = settings_for(layer, QgsRectangle(9000, 9000, 9000 + width, 9000 + width / 2))
    settings.addRenderedFeatureHandler(handler)
    render(settings)
    return map_of(layer.getFeatures(list(handler.ids))), settings


def rows(path, table, condition):
    return map_of(QgsVectorLayer(f"{path}|layername={table}").getFeatures(condition))


def test_the_gap_tree_has_every_face_parents_first_and_a_style_that_picks_them(mosaic, out):
    export(mosaic, out, GAP_TREE)
    order = [face for (face,) in sql(out, "SELECT face_id FROM faces ORDER BY fid")]
    assert order == list(range(count(mosaic, "tgap_faces"), 0, -1))
    for scale in SCALES:
        expected = extract(mosaic, SCALE=scale, SIMPLIFY=False)
        found = rows(out, "faces", f"scale_from <= {scale} AND {scale} < scale_to")
        assert sorted(found.values("face_id")) == sorted(expected.ids)
        assert shapely.equals(
            found.polygons[np.argsort(found.values("face_id"))], expected.polygons[np.argsort(expected.ids)]
        ).all()
        drawn, settings = shown_by_style(out, "faces", scale)
        assert drawn.ids
        assert set(drawn.values("face_id")) <= set(extract(mosaic, SCALE=settings.scale()).ids)


def test_an_enormous_gap_tree_is_announced(tmp_path, out):
    export(build(memory_layer(filled_holes(20)), tmp_path / "holes.gpkg").path, out, GAP_TREE, log := Log())
    assert "enormous" in log.text


def test_the_papers_example_gives_the_29_rows_of_table_3(paper, out):
    export(paper, out, CLASSIC)
    assert count(out, "edges") == 29


def test_classic_rows_have_the_faces_of_their_moment_and_a_box_around_both(mosaic, out):
    export(mosaic, out, CLASSIC)
    for imp_sel in 0, 50_000, 2_000_000:
        faces = extract(mosaic, IMP_SEL=imp_sel, SIMPLIFY=False)
        edges = rows(out, "edges", f"imp_low <= {imp_sel} AND {imp_sel} < imp_high")
        left, right = np.array(edges.values("left_face_id")), np.array(edges.values("right_face_id"))
        boxes = shapely.box(*(edges.values(f"abox_{side}") for side in ("xmin", "ymin", "xmax", "ymax")))
        for face, polygon in list(zip(faces.ids, faces.polygons))[::20]:
            is_own = (left == face) | (right == face)
            assert shapely.union_all(edges.polygons[is_own]).equals(polygon.boundary)
            assert shapely.covers(boxes[is_own], polygon).all()


def test_a_quadratic_classic_form_is_refused_with_its_number(tmp_path, out):
    path = build(memory_layer(filled_holes(50)), tmp_path / "holes.gpkg").path
    with pytest.raises(QgsProcessingException, match="3,128,751 edge rows instead of 2,501"):
        export(path, out, CLASSIC)
    assert not out.exists()


def test_polygonizing_the_scale_less_map_gives_the_unsimplified_map(mosaic, out):
    export(mosaic, out, SCALE_LESS)
    for scale in SCALES:
        expected = extract(mosaic, SCALE=scale, SIMPLIFY=False)
        cells = shapely.get_parts(shapely.polygonize(rows(out, "edges", f"scale_factor > {scale}").polygons))
        points = rows(out, "faces", f"scale_from <= {scale} AND {scale} < scale_to")
        cell, point = shapely.STRtree(points.polygons).query(cells, "contains")
        labelled = dict(zip(np.array(points.values("face_id"))[point].tolist(), cells[cell]))
        assert sorted(labelled) == sorted(expected.ids)
        for face, polygon in zip(expected.ids, expected.polygons):
            assert_same_area(labelled[face], polygon)


def test_each_layer_of_a_series_is_its_scale_and_shows_in_its_own_range(mosaic, out):
    export(mosaic, out, SERIES, SCALES="1:400000; 25000, 100000")
    layers = {scale: QgsVectorLayer(f"{out}|layername=scale_{scale}") for scale in (25_000, 100_000, 400_000)}
    for scale, layer in layers.items():
        assert map_of(layer.getFeatures()).area == pytest.approx(extract(mosaic, SCALE=scale).area)
        assert (layer.featureCount(), layer.renderer().type()) == (
            len(extract(mosaic, SCALE=scale).ids),
            "categorizedSymbol",
        )
    for map_scale, visible in (10, 25_000), (49_000, 25_000), (50_000, 100_000), (201_000, 400_000), (1e9, 400_000):
        assert [scale for scale, layer in layers.items() if layer.isInScaleRange(map_scale)] == [visible]


def test_a_series_has_default_scales_and_refuses_ambiguous_ones(mosaic, out):
    export(mosaic, out, SERIES)
    assert count(out, "gpkg_contents", "table_name LIKE 'scale_%'") > 1
    with pytest.raises(QgsProcessingException, match="without thousands separators"):
        export(mosaic, out, SERIES, SCALES="50,000")
