"""The ids of format 2: they follow the records, and every reader takes all 64 bits of them."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
import shapely
from qgis.core import QgsFeatureRequest
from support.core import built, map_at, source_of
from support.features import build_map
from support.product import extract, run, tgap_layer
from support.servers import PlainTransport, fetch, serving
from support.towns import town

from tgap.plugin.core.base.codec import decode, encode
from tgap.plugin.core.model.description import Kind
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client
from tgap.plugin.core.view.faces import clipped_faces
from tgap.plugin.core.view.originals import members

SCALES = 1, 25_000, 70_000, 400_000
FAR = 2**62 + 2**33  # No float holds what is added to this.


def test_records_with_holes_give_the_same_maps_under_their_own_ids(tmp_path):
    shapes, kinds = town(3)
    source = source_of([*shapes, shapes[0]], kind=[*kinds, kinds[0]], homes=[1] * (len(kinds) + 1))
    records = np.random.default_rng(0).choice(2**28 - 1, len(source.feature_ids), replace=False).astype(np.int64) + 1
    options = {"kind": Kind.COVER, "class_field": "kind", "sum_fields": ["homes"]}
    plain = built(source, tmp_path / "plain.gpkg", **options)
    holed = built(replace(source, records=records), tmp_path / "holed.gpkg", **options)
    for content in "", "lines", "points":
        for scale in SCALES:
            one, other = map_at(plain, scale, content), map_at(holed, scale, content)
            ids = [number - number % 2**28 + int(records[number % 2**28 - 1]) for number in one.ids]
            expected = zip(ids, shapely.to_wkb(shapely.normalize(one.polygons)), one.values("homes"))
            found = zip(other.ids, shapely.to_wkb(shapely.normalize(other.polygons)), other.values("homes"))
            assert sorted(found) == sorted(expected)
    assert run("tgap:check", INPUT=holed)["VALID"]


def widened(path, copy):
    """With the versions, edge ids, leaves and places of a far tile."""

    def far(values, least):
        values += FAR * (values >= least)

    with closing(sqlite3.connect(shutil.copy(path, copy))) as db, db:
        is_of_points = Store(path).description.geometry == "point"
        for number, data in db.execute("SELECT id, data FROM tgap_blocks WHERE id >> 32 < 4").fetchall():
            rows = decode(data, (10, 11, 4, 10)[kind := number >> 32])
            far(rows[0], 2**28 * (kind == 0))
            for column in ([], [3] if is_of_points else [3, 5, 6], [], [3])[kind]:
                far(rows[column], 0)
            db.execute("UPDATE tgap_blocks SET data = ? WHERE id = ?", (encode(rows), number))
        for row, kind, data in db.execute("SELECT rowid, kind, data FROM tgap_lookup WHERE kind < 4").fetchall():
            far((rows := decode(data, 2 if kind == 3 else 6))[0], 2**28 * (kind == 0))
            query = "UPDATE tgap_lookup SET first_id = ?, data = ? WHERE rowid = ?"
            db.execute(query, (int(rows[0, 0]), encode(rows), row))
        db.execute("CREATE TEMP TABLE old AS SELECT * FROM tgap_merged_values")
        db.execute("UPDATE tgap_merged_values SET face_id = face_id + ?", (FAR,))
        db.execute("INSERT INTO tgap_merged_values SELECT * FROM old")  # The other contents still use them.
        db.execute("UPDATE tgap_faceless SET leaf = leaf + ? WHERE leaf >= 0", (FAR,))
    return copy


@pytest.mark.parametrize("name", ["town", "lines", "points"])
def test_every_reader_takes_ids_leaves_and_places_of_64_bits(name, tmp_path):
    path = build_map(name, tmp_path)
    wide = widened(path, tmp_path / "wide.gpkg")
    store, extent = Store(wide), Store(path).description.extent
    with serving(wide) as url:
        client = Client(PlainTransport(url))
        for scale in SCALES:
            expected, found = extract(path, SCALE=scale), extract(wide, SCALE=scale)
            assert found.ids == [number + FAR * (number >= 2**28) for number in expected.ids]
            assert (list(found.polygons), found.values("homes")) == (list(expected.polygons), expected.values("homes"))
            cut = store.description.law.at_scale(scale)
            drawn = [clipped_faces(source, extent, cut).faces.id.tolist() for source in (Store(path), store, client)]
            assert [number + FAR * (number >= 2**28) for number in drawn[0]] == drawn[1] == drawn[2]
        merged = max(found.ids)
        assert client.members([merged]) == members(store, merged) == members(Store(path), merged - FAR) != []
        for location in wide, url:
            layer = tgap_layer(location, f"|scale={SCALES[-1]}")
            (feature,) = layer.getFeatures(QgsFeatureRequest().setFilterFids([merged]))
            assert feature.id() == feature["face_id"] == merged
        assert fetch(url, f"locate?faces={2**63}")[0] == 400
    assert run("tgap:tiles", INPUT=wide, OUTPUT=tmp_path / "wide.pmtiles", MAX_ZOOM=12)["OUTPUT"]
    assert run("tgap:check", INPUT=wide)["VALID"]
