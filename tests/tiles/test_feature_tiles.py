"""The tiles of every kind of map are its whole features at the zoom's scale, to within the grid."""

import numpy as np
import pytest
import shapely
from support.features import CONTENTS, build_map
from support.oracle import assert_partition
from support.product import build, extract, memory_layer
from support.tiles import export, in_cells, square, stitched, transformed
from support.towns import blocks

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.tiles.address import WORLD
from tgap.plugin.core.tiles.survey import busiest_children
from tgap.plugin.core.tiles.tileset import Tileset


@pytest.mark.parametrize(("name", "content"), CONTENTS)
def test_the_tiles_of_a_zoom_add_up_to_the_features_of_its_scale(name, content, tmp_path):
    path = build_map(name, tmp_path)
    archive, tileset = export(path, MIN_ZOOM=10, MAX_ZOOM=15), Tileset(Store(path), 15)
    for zoom in 10, 12, 13, 15:
        scale = tileset.wanted_detail(zoom).scale or 1
        features = extract(path, SCALE=scale, CONTENT=["", "lines", "points"].index(content))
        expected = dict(zip(features.ids, in_cells(features.polygons, "EPSG:28992", zoom) if features.ids else []))
        decoded = archive.at(zoom, content or "source")
        found = stitched(decoded)
        assert set(found) <= set(expected)
        for number, shape in expected.items():
            one = found.get(number, shapely.Point())
            assert one.is_empty or shape.buffer(2).covers(one)
            visible = shape.buffer(-1.5) if shape.area else shape
            assert visible.is_empty or 0 < shape.length < 2 or one.buffer(2).covers(visible)
        homes = dict(zip(features.ids, features.values("homes")))
        for ids, shapes, values in decoded.values():
            assert [one["homes"] for one in values] == [homes[number] for number in ids]
            if np.any(shapely.area(shapes)):
                assert_partition(shapes)


def test_the_map_opens_on_all_roads_when_only_a_square_is_still_a_face(out):
    _, streets = blocks(12, size=1000, street=6)
    plaza = shapely.box(-500, 0, 0, 500)
    build(memory_layer([streets, plaza], "EPSG:3857", use=["road", "square"]), out, KIND=2, CLASS_FIELD="use")
    assert extract(out, SCALE=40_000).values("use") == ["square"]
    archive = export(out, MAX_ZOOM=10)
    bounds = transformed(np.reshape(shapely.total_bounds([streets, plaza]), (2, 2)), "EPSG:3857", "EPSG:4326")
    assert archive.style["metadata"]["tgap:home"] == pytest.approx(bounds.ravel(), abs=0.003)


def test_a_crowd_that_is_one_cluster_on_the_overview_is_still_the_busiest_place(out):
    crowd = np.indices((50, 50)).reshape(2, -1).T * 30 + 600_000
    places = np.vstack([crowd, np.indices((10, 10)).reshape(2, -1).T * 20_000 - 2_000_000])
    build(memory_layer(shapely.points(places), "EPSG:3857", "Point"), out)
    tileset = Tileset(Store(out))
    tiles = [WORLD]
    for _ in range(8):
        tiles = busiest_children(tileset.cutter, tiles, tileset.survey.overview_scale, UNWATCHED)
    assert square(tiles[0]).contains(in_cells(shapely.Point(crowd[0]), "EPSG:3857", 8))
