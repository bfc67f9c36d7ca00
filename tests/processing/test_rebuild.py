"""A file remembers how it was built."""

import json
import shutil

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
    edit,
)
from shapely import box
from support.files import sql
from support.legends import graduate
from support.partitions import wiggly_cells
from support.product import build, extract, memory_layer, run, saved, tgap_layer

from tgap.plugin.core.base.secrets import scrubbed


@pytest.fixture
def source(tmp_path):
    polygons, kinds = wiggly_cells(seed=3, count=60, size=3000)
    numbers = list(range(len(kinds)))
    (tmp_path / "work/data").mkdir(parents=True)
    return saved(memory_layer(polygons, kind=kinds, people=numbers), tmp_path / "work/data/source.gpkg")


@pytest.fixture
def out(source):
    return source.parent.parent / "out.gpkg"


def maps(path):
    return [
        [(feature.attributes(), bytes(feature.geometry().asWkb())) for feature in extract(path, SCALE=scale).features]
        for scale in (1, 150_000, 400_000, 1_500_000)
    ]


def rebuild(path, **parameters):
    return run("tgap:rebuild", INPUT=path, **parameters)


def test_a_moved_folder_rebuilds_the_same_with_all_options_and_tables(source, out, tmp_path):
    kind = QgsVectorLayer(str(source)).getFeature(1)["kind"]
    (weights := tmp_path / "weights.csv").write_text(f"class;weight\n{kind};7,5\n")
    regions = saved(memory_layer([box(-1e4, -1e4, 1500, 1e4), box(1500, -1e4, 1e4, 1e4)]), source.with_name("r.gpkg"))
    compatibility = memory_layer([None], geometry_type="None", a=[kind], b=[kind], score=[0.001])
    options = {"CLASS_FIELD": "KIND", "SUM_FIELDS": ["people"], "SMALLEST_SIZE": 3, "KIND": 1}
    build(source, out, WEIGHTS=weights, COMPATIBILITY=compatibility, REGION_LAYER=regions, **options)
    before = maps(out)
    assert before != maps(build(source, tmp_path / "other.gpkg", **options).path)
    assert str(tmp_path).encode() not in out.read_bytes()
    weights.unlink()
    moved = shutil.move(out.parent, tmp_path / "elsewhere") / out.name
    (build_id,) = sql(moved, "SELECT value FROM tgap_meta WHERE key = 'build_id'")
    assert rebuild(moved, FULL=True)["OUTPUT"] == str(moved)
    assert maps(moved) == before
    assert sql(moved, "SELECT value FROM tgap_meta WHERE key = 'build_id'") != [build_id]


def test_legend_filter_selection_and_crs_outlast_the_project(source, out):
    layer = QgsProject.instance().addMapLayer(graduate(QgsVectorLayer(str(source), "a"), "people", 0, 20, 99))
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32631"))
    layer.setSubsetString("people >= 5")
    layer.selectByExpression("people < 50")
    build(QgsProcessingFeatureSourceDefinition(layer.id(), True), out, KIND=2)
    before = maps(out)
    layer.setSubsetString("people > 40")
    assert rebuild(out)["FACE_COUNT"] == 45
    assert layer.subsetString() == "people > 40"
    QgsProject.instance().clear()
    for _ in range(2):
        rebuild(out)
        assert maps(out) == before
        rebuilt = tgap_layer(out)
        assert (rebuilt.renderer().type(), rebuilt.crs().authid()) == ("graduatedSymbol", "EPSG:32631")


def test_an_edit_of_the_source_arrives_in_the_layer(source, out):
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(source), "a"))
    shown = QgsProject.instance().addMapLayer(tgap_layer(build(layer, out, KIND=2).path, "|tools=source"))
    with edit(layer):
        layer.deleteFeature(3)
        layer.deleteAttribute(layer.fields().indexOf("people"))
    assert "no longer has these fields: people" in rebuild(shown)["NOTES"]
    assert shown.featureCount() == layer.featureCount()


def test_a_moved_source_is_asked_for_and_then_remembered(source, out):
    build(graduate(QgsVectorLayer(str(source), "a"), "people", 0, 20, 99), out, KIND=2)
    before, moved = maps(out), shutil.move(source, source.with_name("moved.gpkg"))
    with pytest.raises(QgsProcessingException, match=r"source\.gpkg.*SOURCE"):
        rebuild(out)
    for parameters in {"SOURCE": moved}, {}:
        rebuild(out, **parameters)
        assert maps(out) == before


@pytest.mark.parametrize(
    ("name", "uri", "provider"),
    [
        ("Zürich süd.shp", "{}", "ogr"),
        ("a.geojson", "{}|subset=mukey=1", "ogr"),
        ("a.sqlite", "dbname='{}' table=\"a\" (geometry)", "spatialite"),
        ("a.csv", "file://{}?type=csv&wktField=WKT&crs=EPSG:28992", "delimitedtext"),
    ],
)
def test_any_kind_of_file_is_found_again_as_it_is_now(tmp_path, name, uri, provider):
    def write(path, count):
        path.unlink(missing_ok=True)
        layer = memory_layer([box(n, 0, n + 1, 1) for n in range(count)], mukey=[1] * count)
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix[1:])
        options.layerOptions = ["GEOMETRY=AS_WKT"] * (provider == "delimitedtext")
        options.datasourceOptions = ["SPATIALITE=YES"] * (provider == "spatialite")
        assert not QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(), options)[0]

    (first := tmp_path / "first").mkdir()
    write(first / name, 2)
    build(QgsVectorLayer(uri.format(first / name), "a", provider), first / "out.gpkg")
    second = shutil.copytree(first, tmp_path / "second")
    write(second / name, 3)
    assert rebuild(second / "out.gpkg")["FACE_COUNT"] == 3


def test_a_layer_in_memory_is_found_in_the_project(out):
    layer = QgsProject.instance().addMapLayer(memory_layer([box(0, 0, 9, 9), box(9, 0, 20, 9)]))
    build(layer, out)
    layer.dataProvider().deleteFeatures([1])
    assert rebuild(out)["FACE_COUNT"] == 1
    QgsProject.instance().clear()
    with pytest.raises(QgsProcessingException, match="temporary layer"):
        rebuild(out)


def test_a_file_without_a_recipe_needs_its_source_and_keeps_what_it_shows(source, out):
    before = maps(build(source, out, CLASS_FIELD="kind", SUM_FIELDS=["people"], SMALLEST_SIZE=3).path)
    assert json.loads(sql(out, "DELETE FROM tgap_meta WHERE key = 'recipe' RETURNING value")[0][0])
    with pytest.raises(QgsProcessingException, match="does not remember its source"):
        rebuild(out)
    assert "did not remember weights" in rebuild(out, SOURCE=source)["NOTES"]
    assert maps(out) == before


def test_a_changed_style_is_kept_and_any_other_follows_the_source(source, out):
    project = QgsProject.instance()
    layer = project.addMapLayer(QgsVectorLayer(str(source), "a"))
    build(layer, out, KIND=2)
    untouched, changed = project.addMapLayers([tgap_layer(out), tgap_layer(out)])
    changed.setOpacity(0.3)
    layer.setOpacity(0.8)
    rebuild(out)
    assert (untouched.opacity(), changed.opacity(), tgap_layer(out).opacity()) == (0.8, 0.3, 0.8)
    changed.saveStyleToDatabase("mine", "", True, "")
    for again in lambda: rebuild(out), lambda: rebuild(out), lambda: build(layer, out, KIND=2):
        again()
        assert tgap_layer(out).opacity() == 0.3
    build(layer, out)  # as a script for release 1.0 would
    assert (tgap_layer(out).opacity(), changed.opacity()) == (0.8, 0.3)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("""dbname='a' user='me' password='hunter2 \\' hunter2' key='id' table="s"."t" (geom)""", "key='id' table"),
        ("PG:dbname=a password=hunter2 user=me|layername=t", "user=me|layername=t"),
        ("MSSQL:server=a;UID=me;PWD={hunter2;hunter2};tables=t", "tables=t"),
        ("/vsicurl/https://me:hunter2@example.org/a.gpkg", "me@example.org/a.gpkg"),
        ("url='https://example.org/wfs?key=hunter2&access_token=hunter2&apikey=hunter2&v=2' typename='t'", "&v=2'"),
        ("OCI:me/hunter2@base:t", "me@base:t"),
        ("?layer=postgres:user%3Dme%20password%3D%27hunter2%27%20table%3Dt:a:UTF-8", "table%3Dt"),
    ],
)
def test_no_password_is_remembered(text, kept):
    assert ("hunter2" in scrubbed(text), kept in scrubbed(text)) == (False, True)


def test_a_rebuild_outside_the_project_does_not_lose_joined_fields(source, out):
    project, join = QgsProject.instance(), QgsVectorLayerJoinInfo()
    layer = project.addMapLayer(QgsVectorLayer(str(source), "source"))
    join.setJoinLayer(project.addMapLayer(memory_layer([None], geometry_type="None", key=[0], rate=[2.5])))
    join.setJoinFieldName("key")
    join.setTargetFieldName("people")
    layer.addJoin(join)
    build(layer, out)
    rebuild(out)
    project.clear()
    with pytest.raises(QgsProcessingException, match="joined fields"):
        rebuild(out)
    assert 2.5 in extract(out, SCALE=1).values("source_rate")
