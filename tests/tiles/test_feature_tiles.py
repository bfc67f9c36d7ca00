"""The tiles of every kind of map are its whole features at the zoom's scale, to within the grid."""

import numpy as np
import pytest
import shapely
from support.features import CONTENTS, build_map
from support.oracle import assert_partition
from support.product import extract
from support.tiles import export, in_cells, stitched

from tgap.api import Structure
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.tiles.tileset import Tileset


@pytest.mark.parametrize(("name", "content"), CONTENTS)
def test_the_tiles_of_a_zoom_add_up_to_the_features_of_its_scale(name, content, tmp_path):
    path = build_map(name, tmp_path)
    archive, tileset = export(path, MIN_ZOOM=10, MAX_ZOOM=15), Tileset(Store(path), 15)
    assert not content or content in Structure(path).contents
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
