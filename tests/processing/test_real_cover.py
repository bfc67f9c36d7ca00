"""Buildings, roads and parcels as they really are."""

import numpy as np
import pytest
import shapely
from qgis.core import QgsProcessingException, QgsVectorLayer
from support.cover import is_road, road_figures, town_figures
from support.oracle import assert_partition
from support.product import build, extract, map_of, run


def polygons_of(path):
    return map_of(QgsVectorLayer(str(path)).getFeatures())


def test_castellon_stays_a_city(large, out):
    houses = polygons_of(large / "castellon.gpkg").polygons
    build(large / "castellon.gpkg", out, KIND=2, CLASS_FIELD="use")
    for scale in 25_000, 100_000, 400_000:
        near, tiny = town_figures(houses, extract(out, SCALE=scale).polygons, scale)
        assert near >= 0.9 and tiny <= 0.25


def test_the_roads_of_top10nl_stay_one_network_and_its_holes_close(shared, out):
    (path,) = (shared / "top10nl").glob("*.shp")
    build(path, out, KIND=2, CLASS_FIELD="objart")

    def roads(scale, content=0):
        shown = extract(out, SCALE=scale, CONTENT=content)
        return shown.polygons[is_road(shown.values("objart"))]

    length, connected = road_figures(roads(50_000), roads(50_000, 1))
    assert length >= 0.8 * 429_000 and connected >= 0.9
    whole = shapely.area(roads(1)).sum()
    assert all(shapely.area(roads(scale)).sum() <= 1.001 * whole for scale in (5000, 15_000, 50_000))
    land = assert_partition(extract(out, SCALE=150_000).polygons)
    assert all(shapely.Polygon(hole).area >= 150**2 for part in shapely.get_parts(land) for hole in part.interiors)
    with pytest.raises(QgsProcessingException, match="narrow faces are split"):
        run("tgap:export", INPUT=out, FORM=0, OUTPUT=out.with_name("tree.gpkg"))


def test_the_streets_of_cambridge_swallow_nothing(large, out):
    build(large / "cambridge.gpkg", out, KIND=2)
    shown = extract(out, SCALE=80_000)
    assert shapely.area(shown.polygons).max() < 0.1 * shown.area


def test_otterlo_keeps_its_houses_and_lines_for_roads_and_water_only(large, out):
    source = polygons_of(large / "otterlo.gpkg")
    build(large / "otterlo.gpkg", out, KIND=2, CLASS_FIELD="theme")
    built_on = [
        shapely.area(one.polygons[np.array(one.values("theme")) == "building"]).sum()
        for one in (source, extract(out, SCALE=12_000))
    ]
    assert built_on[1] == pytest.approx(built_on[0], rel=0.25)
    assert set(extract(out, SCALE=20_000, CONTENT=1).values("theme")) == {"road", "water"}
    assert run("tgap:check", INPUT=out)["VALID"]
