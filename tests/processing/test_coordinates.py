"""The same ground gets the same scale, whatever its CRS."""

import pytest
import shapely
from qgis.core import QgsCoordinateReferenceSystem, QgsDistanceArea, QgsGeometry, QgsProcessingException, QgsProject
from shapely import affinity, box
from support.files import sql
from support.oracle import assert_partition
from support.product import build, extract, memory_layer, tgap_layer

FOOT = 1200 / 3937
ALBERS = "PROJ:+proj=aea +lat_0=24 +lon_0=-84.1 +lat_1=24 +lat_2=31.5 +x_0=400000 +ellps=GRS80 +units=m"
FIELD_AND_PLOT = [box(0, 0, 1000, 1000), box(1000, 0, 1100, 100)]  # The plot is 2 mm wide at 1:50,000.


def scaled(polygons, factor, shift=0):
    return [affinity.translate(affinity.scale(one, factor, factor, origin=(0, 0)), shift) for one in polygons]


@pytest.mark.parametrize(
    ("crs", "unit"), [("EPSG:28992", 1), ("EPSG:2232", FOOT), ("EPSG:4326", 111_000), (ALBERS, 1), ("ESRI:54009", 1)]
)
def test_a_face_merges_at_two_millimetres_in_any_unit(out, crs, unit):
    build(memory_layer(scaled(FIELD_AND_PLOT, 1 / unit), crs), out)
    assert [len(extract(out, SCALE=scale).ids) for scale in (49_000, 51_000)] == [2, 1]
    assert tgap_layer(out).crs() == QgsCoordinateReferenceSystem(crs)


@pytest.mark.parametrize(("crs", "unit"), [("EPSG:2136", 0.30479971), ("EPSG:3167", 20.116756)])
def test_rare_units_give_true_areas(out, crs, unit):
    build(memory_layer([box(0, 0, 100, 100)], crs), out)
    assert sql(out, "SELECT area FROM tgap_faces")[0][0] == pytest.approx((100 * unit) ** 2, rel=1e-4)


@pytest.mark.parametrize("latitude", [0, 45, -70, 89])
def test_areas_in_degrees_are_true_areas(out, latitude):
    cell = shapely.segmentize(box(10, latitude, 11, latitude + 0.5), 0.001)
    build(memory_layer([cell], "EPSG:4326"), out)
    ellipsoid = QgsDistanceArea()
    ellipsoid.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance().transformContext())
    ellipsoid.setEllipsoid("WGS84")
    expected = ellipsoid.measureArea(QgsGeometry.fromWkt(cell.wkt))
    assert sql(out, "SELECT area FROM tgap_faces") == [(pytest.approx(expected, rel=1e-3),)]


@pytest.mark.parametrize("other_side", [-180, 180.5])
def test_both_sides_of_the_antimeridian_get_the_scale_of_their_own_size(out, other_side):
    pair = scaled(FIELD_AND_PLOT, 1 / 111_000)
    build(memory_layer(scaled(pair, 1, 179.99) + scaled(pair, 1, other_side), "EPSG:4326"), out)
    assert [len(extract(out, SCALE=scale).ids) for scale in (49_000, 51_000)] == [4, 2]
    assert_partition(extract(out, SCALE=500_000).polygons)


def test_a_layer_without_a_crs_is_told_to_get_one(out):
    with pytest.raises(QgsProcessingException, match="has no CRS"):
        build(memory_layer(FIELD_AND_PLOT, ""), out)


def test_metres_labelled_as_degrees_are_named(out):
    with pytest.raises(QgsProcessingException, match="in degrees, but its coordinates reach 1100"):
        build(memory_layer(FIELD_AND_PLOT, "EPSG:4326"), out)
    assert not out.exists()
