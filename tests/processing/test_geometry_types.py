"""Lines, points and mixed layers go through the same algorithms."""

import json

import pytest
import shapely
from qgis.core import QgsProcessingException, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.product import build, extract, memory_layer, run, saved, tgap_layer

from tgap.plugin.styling.symbols import categorized

LINE, POINT = {"type": "LineString", "coordinates": [[0, 0], [900, 0]]}, {"type": "Point", "coordinates": [5, 5]}
SQUARE = shapely.geometry.mapping(box(0, 0, 100, 100))


def geojson(folder, *geometries):
    features = [{"type": "Feature", "properties": {"n": n}, "geometry": one} for n, one in enumerate(geometries)]
    crs = {"type": "name", "properties": {"name": "EPSG:28992"}}
    (path := folder / "a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
    )
    return path


def collection(*geometries):
    return {"type": "GeometryCollection", "geometries": geometries}


@pytest.mark.parametrize(
    ("geometry_type", "shapes", "length", "has_z"),
    [
        ("LineStringZM", ["LINESTRING ZM (0 0 1 2, 300 400 1 2)"], 500, True),
        ("MultiLineStringM", ["MULTILINESTRING M ((0 0 1, 0 100 2), (50 0 1, 50 200 1))"], 300, True),
        ("CompoundCurve", ["COMPOUNDCURVE (CIRCULARSTRING (0 0, 100 100, 200 0), (200 0, 300 0))"], 414.16, False),
        ("MultiLineString", ["MULTILINESTRING ((0 0, 0 100), (7 7))"], 100, False),
        ("MultiPointZ", ["MULTIPOINT Z (0 0 1, 100 100 2)", "MULTIPOINT Z (500 0 1)"], 0, True),
    ],
)
def test_curves_parts_z_and_m(out, geometry_type, shapes, length, has_z):
    built = build(memory_layer(shapes, geometry_type=geometry_type), out)
    made = extract(out, IMP_SEL=0)
    assert (len(made.ids), "Z and M" in built.log) == (len(shapes), has_z)
    assert shapely.length(made.polygons).sum() == pytest.approx(length, abs=0.02)
    assert {one.geom_type for one in made.polygons} == {"MultiLineString" if length else "MultiPoint"}


@pytest.mark.parametrize(
    ("geometries", "wanted", "said"),
    [
        ([collection(LINE, POINT), collection(POINT)], "MultiLineString", "polygons or points are left out: 2"),
        ([collection(LINE, collection(SQUARE))], "MultiPolygon", "lines or points are left out: 1"),
        ([LINE, POINT, POINT], "MultiLineString", "polygons or points are left out: 2"),
    ],
)
def test_what_a_mixed_layer_loses_is_counted(out, tmp_path, geometries, wanted, said):
    assert said in build(geojson(tmp_path, *geometries), out, KIND=1).results["NOTES"]
    assert QgsWkbTypes.displayString(tgap_layer(out).wkbType()) == wanted


@pytest.mark.parametrize(
    ("geometry_type", "shapes"),
    [("LineString", ["LINESTRING (0 0, 900 0)", "LINESTRING (0 0, 0 900)"]), ("Point", ["POINT (0 0)", "POINT (9 9)"])],
)
def test_a_bare_file_gets_a_style_that_its_series_has_too(out, tmp_path, geometry_type, shapes):
    source = saved(memory_layer(shapes, geometry_type=geometry_type, kind=["a", "b"]), tmp_path / "source.gpkg")
    built = build(source, out, CLASS_FIELD="kind", REGION_FIELD="kind")
    assert "do not apply to this type of geometry: REGION_FIELD" in built.log
    run("tgap:export", INPUT=out, FORM=3, SCALES="1", OUTPUT=tmp_path / "series.gpkg")
    for layer in tgap_layer(out), QgsVectorLayer(f"{tmp_path / 'series.gpkg'}|layername=scale_1"):
        categories = layer.renderer().categories()
        assert [category.value() for category in categories] == ["a", "b"]
        assert int(categories[0].symbol().type()) == int(layer.geometryType())
        assert layer.featureCount() == 2


def test_faces_that_drop_out_are_dots_in_the_colours_of_their_classes(out):
    islands = [box(0, 0, 9000, 9000), box(20_000, 0, 20_010, 10), box(0, 20_000, 10, 20_010)]
    source = memory_layer(islands, use=["land", "farm", "rock"])
    colours = {"land": "#00ff00", "farm": "#ff0000", "rock": "#0000ff"}
    source.setRenderer(categorized("use", [(name, name, QColor(colour)) for name, colour in colours.items()]))
    build(source, out, KIND=2)
    points = tgap_layer(out, "|layer=points")
    dots = points.renderer().categories()
    assert {one.value(): one.symbol().color().name() for one in dots} == colours
    assert dots[0].symbol().symbolLayer(0).layerType() == "SimpleMarker"
    dropped = extract(out, SCALE=500_000, CONTENT=2)
    assert sorted(dropped.values("use")) == ["farm", "rock"]
    assert all(shapely.union_all(islands[1:]).covers(dropped.polygons))
    assert extract(out, SCALE=500_000, CONTENT=1).ids == []
    with pytest.raises(QgsProcessingException, match="no centre lines"):
        extract(build(source, out).path, SCALE=500_000, CONTENT=1)
