"""In any projection, the layer looks like its source to 0.5 mm."""

import math
from pathlib import Path

import numpy as np
import pytest
import shapely
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsPointXY,
    QgsProject,
    QgsProperty,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsSymbolLayer,
    QgsVectorLayer,
)
from support.canvas import variables_of
from support.drawing import DrawnIds, render, settings_for
from support.files import DATA
from support.oracle import assert_partition, assert_same_area, displacement
from support.product import build, extract, map_of, memory_layer, run, tgap_layer
from support.servers import serving

DEGREES = QgsCoordinateReferenceSystem("EPSG:4326")
HALF_A_MM = 0.0005


def map_at(layer, crs, centre, scale, size=(500, 400)):
    """`centre` is in degrees."""
    settings = settings_for(layer, size=size)
    settings.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
    middle = QgsCoordinateTransform(DEGREES, settings.destinationCrs(), QgsProject.instance()).transform(
        QgsPointXY(*centre)
    )
    settings.setExtent(QgsRectangle.fromCenterAndSize(middle, *(side * scale * 0.0254 / 96 for side in size)))
    settings.setExpressionContext(variables_of(settings))
    return settings


def coloured(layer, field):
    symbol = QgsFillSymbol.createSimple({"outline_style": "no"})
    colour = QgsProperty.fromExpression(f"'#' || left(md5({field}), 6)")
    symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyFillColor, colour)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return layer


def assert_looks_alike(layer, source, *view, field="name"):
    """Where the source has one colour for 2 pixels around, which is 0.5 mm, the layer has that colour too."""
    ours, theirs = (render(map_at(coloured(one, field), *view)) for one in (layer, source))
    assert len(np.unique(theirs[::9, ::9, 0])) > 1
    assert not misplaced(ours, theirs).any()


def misplaced(ours, theirs):
    around = np.lib.stride_tricks.sliding_window_view(theirs @ [65536, 256, 1], (5, 5))
    return (around.min(axis=(2, 3)) == around.max(axis=(2, 3))) & (abs(ours - theirs).max(axis=2) > 30)[2:-2, 2:-2]


FAULTS = [
    ("polar-cap", "EPSG:3413", (0, 90), 90e6),
    ("polar-cap", "EPSG:5070", (-100, 45), 30e6),
    ("polar-cap", "EPSG:3031", (0, -90), 60e6),
    ("parallel", "EPSG:5070", (-109, 49), 20e6),
    ("parallel", "EPSG:5070", (-109, 49), 2e6),
    ("parallel", "EPSG:3978", (-100, 49), 5e6),
]


@pytest.mark.parametrize(("name", "crs", "centre", "scale"), FAULTS)
def test_a_released_file_looks_like_its_source(name, crs, centre, scale):
    layer, source = (
        tgap_layer(DATA / f"released/1/{name}_tgap.gpkg"),
        QgsVectorLayer(str(DATA / f"faults/{name}.geojson")),
    )
    assert_looks_alike(layer, source, crs, centre, scale)


@pytest.mark.parametrize("name", ["polar-cap", "parallel"])
def test_so_does_a_layer_from_a_server(name):
    with serving(DATA / f"released/1/{name}_tgap.gpkg") as url:
        for _, *view in (fault for fault in FAULTS if fault[0] == name):
            assert_looks_alike(tgap_layer(url), QgsVectorLayer(str(DATA / f"faults/{name}.geojson")), *view)


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    file = Path(QgsApplication.pkgDataPath(), "resources/data/world_map.gpkg")
    source = QgsVectorLayer(f"{file}|layername=countries")
    return source, build(source, tmp_path_factory.mktemp("world") / "world.gpkg", KIND=3).path


@pytest.mark.parametrize(
    "view",
    [
        ("EPSG:5070", (-100, 49), 30e6),
        ("EPSG:3978", (-100, 60), 60e6),
        ("EPSG:3413", (0, 90), 80e6),
        ("EPSG:3857", (-40, 78), 60e6),
        ("EPSG:3035", (20, 25), 20e6),
    ],
)
def test_the_world_map_looks_like_its_source(world, view):
    assert_looks_alike(tgap_layer(world[1], "|tools=source"), world[0], *view, field="NAME")


def reprojected(layer, crs):
    return map_of(run("native:reprojectlayer", INPUT=layer, TARGET_CRS=crs, OUTPUT="memory:")["OUTPUT"].getFeatures())


@pytest.mark.parametrize("spacing", [0.1, 7, 40])
@pytest.mark.parametrize("scale", [1e6, 2e7])
def test_a_reprojected_extract_bends_only_where_the_source_does(out, spacing, scale):
    """With vertices 7° apart, the source is a row of chords, far from the true parallel."""
    jags = [(-84 + 0.01 * step, 49 + 0.005 * (step % 2)) for step in range(1, 100)]
    border = [*shapely.segmentize(shapely.LineString([(-124, 49), (-84, 49)]), spacing).coords, *jags]
    source = memory_layer([shapely.Polygon([*border, (-82, y), (-126, y)]) for y in (60, 40)], "EPSG:4326")
    build(source, out, SCALE_LAW=3)
    shown = run("tgap:extract", INPUT=out, SCALE=scale, OUTPUT="memory:")["OUTPUT"]
    assert_partition(map_of(shown.getFeatures()).polygons)
    ours, theirs = reprojected(shown, "EPSG:5070").polygons, reprojected(source, "EPSG:5070").polygons
    assert displacement(ours, theirs) < HALF_A_MM * scale
    assert_same_area(assert_partition(ours), shapely.Polygon(shapely.union_all(ours).exterior))


def drawn_on_mercator(layer, scale):
    settings, handler = map_at(layer, "EPSG:3857", (3.44, 48.07), scale), DrawnIds()
    settings.addRenderedFeatureHandler(handler)
    render(settings)
    return handler.ids


def test_on_web_mercator_the_faces_go_by_their_true_size_unless_the_layer_is_as_released(mosaic):
    reported = 600_000
    assert drawn_on_mercator(tgap_layer(mosaic), reported) == set(extract(mosaic, SCALE=reported).ids)
    true_scale = reported * math.cos(math.radians(48.07))
    most, least = (len(extract(mosaic, SCALE=true_scale * factor).ids) for factor in (0.95, 1.05))
    for suffix in "|tools=source", "|tools=view":
        assert least <= len(drawn_on_mercator(tgap_layer(mosaic, suffix), reported)) <= most


def test_far_north_on_web_mercator_even_a_released_layer_has_its_lines_within_half_a_mm(out):
    x = np.linspace(0, 6, 3000)
    coast = np.column_stack([x, 80 + 0.02 * np.sin(8 * x) + 0.01 * np.sin(37 * x)])
    source = memory_layer([shapely.Polygon([*coast, (6, 79), (0, 79)])], "EPSG:4326", name=["land"])
    assert_looks_alike(tgap_layer(build(source, out).path), source, "EPSG:3857", (3, 80), 8e6)
