"""What QGIS's own tests ask of every data provider. Its memory provider, with the same features, is the oracle."""

import pytest
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProject,
    QgsRectangle,
)
from shapely import Polygon, box
from support.product import build, memory_layer, run, tgap_layer

X, Y = 155_000, 463_000
DEGREES = QgsCoordinateReferenceSystem("EPSG:4326")
FLAG = QgsFeatureRequest.Flag


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    shapes = [box(X + n * 200, Y + n * 50, X + n * 200 + 150, Y + 400) for n in range(4)]
    shapes.append(Polygon([(X, Y + 500), (X + 900, Y + 900), (X, Y + 900)]))
    layer = memory_layer(shapes, amount=[100, 200, 300, 400, -200], name=["Orange", "Apple", "Pear", "Honey", None])
    return build(layer, tmp_path_factory.mktemp("provider") / "a.gpkg").path


@pytest.fixture(params=["provider", "layer"])
def pair(request, path):
    layers = tgap_layer(path), run("tgap:extract", INPUT=path, IMP_SEL=0, OUTPUT="memory:")["OUTPUT"]
    yield [layer.dataProvider() if request.param == "provider" else layer for layer in layers]


def rectangle(*sides):
    return QgsRectangle(*(side + origin for side, origin in zip(sides, (X, Y, X, Y))))


def in_degrees(request):
    return request.setDestinationCrs(DEGREES, QgsProject.instance().transformContext())


def to_degrees():
    return QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:28992"), DEGREES, QgsProject.instance())


def by_transform(request):
    if not hasattr(request, "setCoordinateTransform"):
        pytest.skip("this QGIS has no setCoordinateTransform")
    return request.setCoordinateTransform(to_degrees())


def near_in_degrees(reach):
    point = QgsGeometry.fromPointXY(to_degrees().transform(X + 400, Y + 450))
    return QgsFeatureRequest().setDistanceWithin(point, reach)


REQUESTS = {
    "all": QgsFeatureRequest,
    "id": lambda: QgsFeatureRequest(3),
    "unknown id": lambda: QgsFeatureRequest(-99),
    "ids": lambda: QgsFeatureRequest().setFilterFids([1, 4, 2**40, -5]),
    "no ids": lambda: QgsFeatureRequest().setFilterFids([]),
    "rectangle": lambda: QgsFeatureRequest(rectangle(100, 0, 450, 200)),
    "rectangle far away": lambda: QgsFeatureRequest(rectangle(9000, 0, 9450, 200)),
    "exact": lambda: QgsFeatureRequest(rectangle(500, 300, 800, 550)).setFlags(FLAG.ExactIntersect),
    "rectangle and ids": lambda: QgsFeatureRequest(rectangle(100, 0, 450, 200)).setFilterFids([1, 4]),
    "rectangle and expression": lambda: QgsFeatureRequest(rectangle(100, 0, 450, 200)).setFilterExpression(
        "amount>150"
    ),
    "null": lambda: QgsFeatureRequest().setFilterExpression("name IS NULL OR name ILIKE '%pp%'"),
    "geometry in an expression": lambda: QgsFeatureRequest().setFilterExpression(f"x_min($geometry) > {X}"),
    "unknown column": lambda: QgsFeatureRequest().setFilterExpression("nothing = 1"),
    "limit": lambda: QgsFeatureRequest().setFilterExpression("amount > 100").addOrderBy("amount").setLimit(2),
    "limit 0": lambda: QgsFeatureRequest().setLimit(0),
    "order": lambda: QgsFeatureRequest().addOrderBy("name", False, False),
    "distance": lambda: QgsFeatureRequest().setDistanceWithin(QgsGeometry.fromWkt(f"POINT({X + 400} {Y + 450})"), 80),
    "other crs": lambda: in_degrees(QgsFeatureRequest(to_degrees().transformBoundingBox(rectangle(100, 0, 450, 200)))),
    "distance in another crs": lambda: in_degrees(near_in_degrees(0.0006)),
    "transform": lambda: by_transform(QgsFeatureRequest()),
    "distance with a transform": lambda: by_transform(near_in_degrees(0.0006)),
}


@pytest.mark.parametrize("name", REQUESTS)
def test_a_request_gets_what_the_memory_provider_gives(pair, name):
    ours, theirs = (
        [(f.id(), f.isValid(), f.attributes(), f.geometry().asWkt(6)) for f in one.getFeatures(REQUESTS[name]())]
        for one in pair
    )
    if name == "distance in another crs":  # QGIS 3.22 itself returns all that is in the box around the point.
        point = REQUESTS[name]().referenceGeometry()
        everything = pair[1].getFeatures(in_degrees(QgsFeatureRequest()))
        near = [f for f in everything if f.geometry().distance(point) <= 0.0006]
        theirs = [(f.id(), True, f.attributes(), f.geometry().asWkt(6)) for f in near]
        assert 0 < len(theirs) < 5
    assert ours == theirs if name in ("order", "limit") else sorted(ours) == sorted(theirs)


def test_attributes_and_geometry_can_be_left_out(pair):
    request = QgsFeatureRequest().setFlags(FLAG.NoGeometry).setSubsetOfAttributes([2]).addOrderBy("amount")
    features = list(pair[0].getFeatures(request))
    assert [feature["name"] for feature in features] == [NULL, "Orange", "Apple", "Pear", "Honey"]
    assert not any(feature.hasGeometry() for feature in features)


def test_an_iterator_rewinds_until_it_is_closed(pair):
    features, feature = pair[0].getFeatures(), QgsFeature()
    assert features.nextFeature(feature) and features.rewind() and not features.isClosed()
    assert len(list(features)) == 5
    assert features.isClosed()
    features = pair[0].getFeatures()
    assert features.close() and features.isClosed()
    assert not (features.nextFeature(feature) or feature.isValid() or features.rewind())


def test_an_iterator_outlives_its_layer(path):
    layer = tgap_layer(path)
    features = layer.dataProvider().getFeatures()
    del layer
    assert len(list(features)) == 5


@pytest.mark.parametrize("subset", ["", "amount > 100 AND amount < 400", "name IS NULL", "amount = 7"])
def test_a_filter_holds_for_the_extent_the_count_and_the_values(pair, subset):
    def summary(one):
        one.extent()
        assert one.setSubsetString(subset)
        values = [one.minimumValue(1), one.maximumValue(1)] * bool(one.featureCount()) + sorted(one.uniqueValues(1))
        extent = one.extent().toString(6) if one.featureCount() else one.extent().isEmpty()
        return extent, one.featureCount(), sorted(one.allFeatureIds()), [value or None for value in values]

    assert summary(pair[0]) == summary(pair[1])
    assert pair[0].hasFeatures() == pair[1].hasFeatures()


def test_the_extent_of_a_filter_is_kept_by_a_clone_and_holds_for_edges(path):
    layer = tgap_layer(path, "|layer=edges")
    layer.setSubsetString("left_face_id = 2 OR right_face_id = 2")
    assert layer.extent() == layer.clone().extent() == rectangle(200, 50, 350, 400)


def test_strings_that_match(pair):
    assert sorted(pair[0].uniqueStringsMatching(2, "E")) == ["Apple", "Honey", "Orange", "Pear"]


def test_a_reload_says_that_the_data_has_changed(path):
    layer, changes = tgap_layer(path), []
    layer.dataProvider().dataChanged.connect(lambda: changes.append(1))
    layer.dataProvider().reloadData()
    assert changes == [1]
