"""Tiles of line and point layers, and of a polygon layer's other contents."""

import numpy as np
import pytest
import shapely
from qgis.PyQt.QtGui import QColor
from support.product import build, memory_layer
from support.tiles import export, in_cells, square, stitched

from tgap.plugin.styling.symbols import categorized


def test_lines_are_the_source_at_the_last_zoom_and_keep_their_direction_and_their_distance(out):
    x = np.linspace(0, 9000, 120)
    contours = [shapely.LineString(np.column_stack([x, 900 * np.sin(x / 700) + 2 * row])) for row in range(8)]
    layer = memory_layer(contours, geometry_type="LineString", height=list(range(8)))
    decoded = export(build(layer, out).path, MIN_ZOOM=12, MAX_ZOOM=12).at(12)
    shown = stitched(decoded)
    assert len(decoded) > 2
    for number, true in enumerate(in_cells(contours, "EPSG:28992", 12), 1):
        whole = shapely.line_merge(shown[number], directed=True)
        assert whole.geom_type == "LineString"
        assert shapely.hausdorff_distance(whole, true) < 1
        assert np.allclose(whole.coords[0], true.coords[0], atol=0.51)
    for tile in decoded.values():
        segments = [
            shapely.linestrings(np.stack([c[:-1], c[1:]], 1))
            for c in map(shapely.get_coordinates, shapely.get_parts(tile.shapes))
        ]
        assert not shapely.STRtree(np.concatenate(segments)).query(np.concatenate(segments), "crosses").size


def test_a_line_over_the_antimeridian_goes_the_short_way(out):
    layer = memory_layer(["LINESTRING(1900000 4000000, 2300000 4000000)"], "EPSG:3460", "LineString")
    assert {x for _, x, _ in export(build(layer, out).path, MIN_ZOOM=5, MAX_ZOOM=5).tiles} == {0, 31}


def test_every_zoom_counts_every_point_once(out):
    places = np.random.default_rng(0).uniform((-180, -80), (180, 80), (2000, 2))
    layer = memory_layer(shapely.points(places), "EPSG:4326", "Point", people=[3] * 2000)
    archive = export(build(layer, out, SUM_FIELDS=["people"]).path, MAX_ZOOM=2)
    for zoom in archive.zooms:
        shown = {number: row for tile in archive.at(zoom).values() for number, row in zip(tile.ids, tile.values)}
        assert [sum(row[name] for row in shown.values()) for name in ("feature_count", "people")] == [2000, 6000]
        assert (len(shown) == 2000) == (zoom == 2)
    true = in_cells(shapely.points(places), "EPSG:4326", 2)
    for tile, (ids, shapes, _) in archive.at(2).items():
        is_own = shapely.contains(square(tile), shapes)
        assert shapely.distance(shapes[is_own], true[np.array(ids)[is_own] - 1]).max() < 0.71


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:4326"])
def test_one_point(crs, out):
    archive = export(build(memory_layer(["POINT(5 52)"], crs, "Point"), out).path)
    assert [list(stitched(archive.at(zoom))) for zoom in archive.zooms] == [[1]] * len(archive.zooms)


def test_islands_that_drop_out_are_points_in_a_layer_that_the_style_hides(out):
    islands = [
        shapely.box(0, 0, 50_000, 50_000),
        *(shapely.box(x, 60_000, x + 50, 60_050) for x in (0, 20_000, 40_000)),
    ]
    archive = export(build(memory_layer(islands), out).path, MIN_ZOOM=8, MAX_ZOOM=9)
    assert [len(stitched(archive.at(8, layer))) for layer in ("source", "points")] == [1, 3]
    shown = {one["source-layer"]: one["layout"]["visibility"] for one in archive.style["layers"]}
    assert shown == {"source": "visible", "points": "none"}


def test_a_road_that_has_collapsed_is_a_line_in_the_colour_of_its_class(out):
    fields = [shapely.box(x, y, x + 1000, y + 996) for x in range(0, 6000, 1000) for y in (-1000, 4)]
    layer = memory_layer([shapely.box(0, -4, 6000, 4), *fields], use=["road", *["wood", "wood", "crop", "crop"] * 3])
    colours = {"road": "#ff0000", "wood": "#008000", "crop": "#ffff00"}
    layer.setRenderer(categorized("use", [(use, use, QColor(colour)) for use, colour in colours.items()]))
    archive = export(build(layer, out, KIND=2, CLASS_FIELD="use").path, MIN_ZOOM=11, MAX_ZOOM=12)
    assert {row["use"] for tile in archive.at(11, "lines").values() for row in tile.values} == {"road"}
    assert not stitched(archive.at(12, "lines"))
    (line,) = (one for one in archive.style["layers"] if one["source-layer"] == "lines")
    assert (line["layout"]["visibility"], "#ff0000" in str(line["paint"])) == ("visible", True)
