"""A spool gives back what went in, in any order, and measures it as GEOS does."""

import math
import os
import resource
import struct
from dataclasses import asdict, replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tgap.plugin.core.base.errors import TgapError
from tgap.plugin.core.base.units import Units
from tgap.plugin.core.intake.spool import Batch, Layer, Spool
from tgap.plugin.core.model.description import Crs, Field
from tgap.plugin.core.options.class_tables import Table
from tgap.plugin.core.options.classes import Classes
from tgap.plugin.core.options.ranking import Options, Ranker, checked_classes

LAYER = Layer("layer", Crs("", ""), Units(), (Field("a", "text"), Field("b", "real")), "polygon")
SQUARE = shapely.box(0, 0, 1, 1).wkb
VALUES = st.none() | st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats() | st.text() | st.binary()


def spooled(wkbs, ids=None, columns=None, classes=(), layer=LAYER, at_once=1000, folder=None):
    ids = list(range(len(wkbs))) if ids is None else ids
    columns = columns or [[None] * len(wkbs)] * len(layer.fields)
    spool = Spool(layer, folder)
    for start in range(0, len(wkbs), at_once):
        some = slice(start, start + at_once)
        spool.add(Batch(ids[some], wkbs[some], [column[some] for column in columns], list(classes[some])))
    spool.finish()
    return spool


def random_polygons(count):
    random = np.random.default_rng(1)

    def polygon():
        rings = [random.normal(size=(random.integers(3, 9), 2)) for _ in range(random.geometric(0.4))]
        return shapely.Polygon(rings[0], rings[1:])

    return [
        shapely.MultiPolygon([polygon() for _ in range(random.geometric(0.3))]) if number % 2 else polygon()
        for number in range(count)
    ]


@given(st.lists(st.tuples(VALUES, VALUES, st.text()), min_size=1, max_size=30), st.randoms())
def test_any_values_come_back_with_their_types_in_the_order_of_the_ids(rows, random):
    ids = random.sample(range(-50, 50), len(rows))
    *columns, classes = map(list, zip(*rows))
    wkbs = [shapely.box(0, 0, 1, 60 + number).wkb for number in ids]
    with spooled(wkbs, ids, columns, classes, at_once=7) as spool:
        index = random.choices(range(len(rows)), k=20)
        taken, wanted = spool.take(np.array(index)), [np.argsort(ids)[place] for place in index]
    assert taken.ids == [ids[row] for row in wanted] and taken.wkbs == [wkbs[row] for row in wanted]
    assert repr(list(zip(*taken.columns, taken.classes))) == repr([rows[row] for row in wanted])
    assert (spool.box[:, 3] == 60 + spool.feature_ids).all()


@pytest.mark.parametrize("at_once", [5, 500])
def test_boxes_and_counts_are_those_of_geos(at_once):
    shapes = [*random_polygons(400), shapely.Polygon(), shapely.MultiPolygon(), None]
    spool = spooled([wkb or b"" for wkb in shapely.to_wkb(shapes)], at_once=at_once)
    corners = [shapely.multipoints(shapely.get_coordinates(shape)) for shape in shapes[:400]]
    assert (spool.box[:400] == shapely.bounds(corners)).all() and np.isnan(spool.box[400:]).all()
    assert (spool.vertices == shapely.get_num_coordinates(shapes)).all()
    assert spool.faces.tolist() == [*shapely.get_num_geometries(shapes[:400]), 0, 0, 0]


def test_a_digest_goes_by_the_shape_and_not_by_its_spelling_or_its_batch():
    shapes = random_polygons(100)
    multi = [shapely.multipolygons(shapely.get_parts(shape)) for shape in shapes]
    digest = spooled(list(shapely.to_wkb(shapes))).digest
    assert len(set(digest)) == 100
    for wkbs in (
        shapely.to_wkb(multi),
        shapely.to_wkb(shapes, byte_order=0),
        shapely.to_wkb(shapely.force_3d(shapes, 4), flavor="iso"),
        shapely.to_wkb(shapely.set_srid(shapely.force_3d(multi), 4326), include_srid=True),
    ):
        assert (spooled(list(wkbs), at_once=3).digest == digest).all()


def test_every_small_edit_changes_the_digest():
    ring, hole = [(0, 0), (9, 0), (9, 9), (0, 9)], [(1, 1), (2, 1), (2, 2)]
    shapes = [
        *map(shapely.Polygon, [ring, ring[::-1], [(y + 0.0, x) for x, y in hole], hole, [*ring[:3], (1e-300, 9)]]),
        shapely.Polygon(ring, [hole]),
        shapely.MultiPolygon([shapely.Polygon(ring), shapely.Polygon(hole)]),
    ]
    rows = [(None, 0), (0, None), ("", 0), ("a", "b"), ("b", "a"), (0.0, 0), (False, 0), (b"", 0), (0, 0), (0, -1)]
    digests = [*spooled([shape.wkb for shape in shapes]).digest]
    digests += [*spooled([SQUARE] * len(rows), columns=list(map(list, zip(*rows)))).digest]
    assert len(set(digests)) == len(digests)


def test_ids_joined_values_and_the_legend_are_not_in_the_digest():
    layer = LAYER._replace(id_field="a", added_fields=("b",))
    spool = spooled([SQUARE] * 4, None, [[0, 1, 2, 3], [5, 5, 6, 5]], ["x", "x", "x", "y"], layer)
    assert len(set(spool.digest)) == 1
    assert np.unique(spool.added_digest(), return_counts=True)[1].tolist().count(1) == 2


@pytest.mark.parametrize("at_once", [1, 500])
def test_broken_wkb_is_no_geometry(at_once):
    wkb = shapely.box(0, 0, 9, 9).difference(shapely.box(1, 1, 2, 2)).wkb
    broken = [*(wkb[:end] for end in range(1, len(wkb))), b"\1\3\0\0\0\xff\xff\xff\xff", b"\7" * 40]
    spool = spooled([*broken, SQUARE], at_once=at_once)
    assert spool.faces.tolist() == [0] * len(broken) + [1]
    assert shapely.is_missing(spool.whole().geometries[:-1]).all()


def test_an_open_ring_is_closed_and_other_types_are_left_out():
    open_ring = struct.pack("<BIII6d", 1, 3, 1, 3, 0, 0, 4, 0, 0, 4)
    both = shapely.GeometryCollection([shapely.Point(5, 5), shapely.box(0, 0, 2, 1)])
    nowhere = shapely.Polygon([(0, 0), (math.inf, 7), (3, 0), (0, 2)])
    spool = spooled([open_ring, both.wkb, shapely.Point(1, 1).wkb, nowhere.wkb], layer=LAYER._replace(geometry="mixed"))
    assert (spool.geometry, spool.mixed_count, spool.faces.tolist()) == ("polygon", 2, [1, 1, 0, 1])
    assert shapely.area(spool.whole().geometries[:3]).tolist() == [8, 2, 0]
    assert np.isnan(spool.box[2]).all() and spool.box[3].tolist() == [0, 0, 3, 2]


def test_a_large_layer_is_on_disk_and_leaves_no_file(tmp_path):
    count = 180_000
    wkbs, names = [SQUARE] * count, [f"name {number}" for number in range(count)]
    with spooled(wkbs, list(range(count, 0, -1)), [names, [0.5] * count], at_once=20_000, folder=tmp_path) as spool:
        index = np.random.default_rng(0).choice(count, 2000)
        assert spool.take(index, ["a"]).columns == [[names[-1 - place] for place in index]]
        assert (spool.is_large, len(spool.head.geometries), spool.distinct("b")) == (True, 5000, {0.5})
        assert (spool.distinct("a"), spool.distinct_count("a")) == (None, count)
    assert os.listdir(tmp_path) == []


def test_scratch_data_that_the_disk_will_not_take_is_explained(tmp_path):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000_000, before[1]))
    try:
        with pytest.raises(TgapError, match="Check that the disk has room"), Spool(LAYER, tmp_path) as spool:
            for number in range(30):
                spool.add(Batch([number], [SQUARE], [[bytes(1_000_000)], [None]], []))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert os.listdir(tmp_path) == []


def test_a_part_of_a_layer_gets_the_weights_of_its_classes_and_no_warning():
    weights = Table("weights", [["wood", 4], ["lake", 2]])
    compatibility = Table("pairs", [["wood", "lake", 0.5], ["wood", "moor", 0.25]])
    options, warnings = Options("a", weights, compatibility), []
    spool = spooled([SQUARE] * 3, columns=[["lake", "moor", "wood"], [None] * 3])
    classes = Classes(**asdict(checked_classes(spool, options, warnings.append)))
    part = replace(spool.whole(), geometries=spool.whole().geometries[:2], columns=[["wood", "moor"], [None] * 2])
    ranker = Ranker(part, options, warnings.append, classes)
    assert (ranker.weights.tolist(), ranker.class_numbers(["lake", "moor"]), warnings) == ([4, 1], [1], [])
    assert ranker.rank(np.ones(2), np.arange(2)).compatibility.listed == {0: {1: 0.25}, 1: {0: 0.25}}
