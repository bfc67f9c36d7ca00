"""Real roads, rivers, contours and towns, built as the toolbar builds them."""

import lzma

import numpy as np
import pytest
import shapely
from support.core import map_at
from support.networks import pieces, vertices
from support.product import build

from tgap.plugin.core.check import check


@pytest.fixture
def built(shared, tmp_path):
    def make(name, **parameters):
        source = tmp_path / f"{name}.gpkg"
        source.write_bytes(lzma.decompress((shared / f"{name}.gpkg.xz").read_bytes()))
        return build(source, tmp_path / "out.gpkg", KIND=1, **parameters).path

    return make


def where(shown, field, test):
    return shown.polygons[[test(value) for value in shown.values(field)]]


def test_liege_keeps_its_motorways_and_is_legible(built):
    path = built("liege", CLASS_FIELD="highway")
    source, now = map_at(path, 0), map_at(path, 250_000)
    motorways = [shapely.length(where(one, "highway", "motorway".__eq__)).sum() for one in (now, source)]
    assert motorways[0] >= 0.95 * motorways[1]
    assert shapely.length(now.polygons).sum() < 0.55 * shapely.length(source.polygons).sum()
    assert len(now.ids) < 2000 and len(map_at(path, 2_000_000).ids) < 200
    after, before = pieces(now.polygons), pieces(source.polygons)
    assert len(set(after.values())) == len({before[vertex] for vertex in after})


@pytest.mark.parametrize("parameters", [{}, {"CLASS_FIELD": "edge_type"}, {"IMPORTANCE_FIELD": "stream_order"}])
def test_spius_keeps_its_main_stems(built, parameters):
    path = built("spius", **parameters)
    source = map_at(path, 0)
    for scale, order in (500_000, 4), (3_000_000, 5), (1e9, 6):
        stems = vertices(where(source, "stream_order", order.__le__))
        assert len(stems & vertices(map_at(path, scale, simplify=False).polygons)) >= 0.9 * len(stems)
    mouth = max(vertices(where(source, "stream_order", (6).__eq__)), key=lambda vertex: vertex[1])
    assert mouth in vertices(map_at(path, 1e9).polygons)


def test_andorra_doubles_its_interval_and_no_contours_cross(built):
    path = built("andorra")
    now = map_at(path, 250_000)
    kept = shapely.length(where(now, "elev", lambda height: height % 100 == 0)).sum()
    assert kept > 0.99 * shapely.length(now.polygons).sum()
    assert kept > 0.9 * shapely.length(where(map_at(path, 0), "elev", lambda height: height % 100 == 0)).sum()
    assert not shapely.STRtree(now.polygons).query(now.polygons, "crosses").size
    assert not any(finding.faults for finding in check(path))


def test_the_world_shows_its_great_cities(built):
    path = built("places", IMPORTANCE_FIELD="population", SUM_FIELDS=["population"])
    source, world = map_at(path, 0), map_at(path, 100_000_000)
    assert {"Tokyo", "Shanghai", "Lagos", "London", "Moscow", "São Paulo", "Sydney"} <= set(world.values("name"))
    assert sum(world.values("population")) == sum(source.values("population"))
    assert sum(world.values("feature_count")) == len(source.ids) > 20 * len(world.ids)
    assert np.ptp(shapely.get_coordinates(world.polygons), axis=0).min() > 130
