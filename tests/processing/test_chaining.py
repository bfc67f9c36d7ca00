"""Other algorithms get the map of a built file, and ours take its layer."""

import sys

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProject,
    QgsVectorLayer,
)
from qgis.core import QgsProcessingModelChildParameterSource as Given
from shapely import box
from support.files import sql
from support.product import Log, build, extract, map_of, memory_layer, run, tgap_layer

from tgap.plugin.processing.gdal_tools import GdalTools

PLOTS = [box(0, 0, 100, 100), box(100, 0, 110, 100), box(110, 0, 300, 100)]


@pytest.fixture
def gdal_tools():
    sys.path.append(f"{QgsApplication.pkgDataPath()}/python/plugins")
    from processing.algs.gdal.GdalAlgorithmProvider import GdalAlgorithmProvider

    QgsApplication.processingRegistry().addProvider(provider := GdalAlgorithmProvider())
    yield
    QgsApplication.processingRegistry().removeProvider(provider)
    sys.path.pop()


def after_a_build(name, **parameters):
    model, first, second = QgsProcessingModelAlgorithm(), *map(QgsProcessingModelChildAlgorithm, ["tgap:build", name])
    first.setChildId("first")
    first.addParameterSources(
        "INPUT", [Given.fromStaticValue(QgsProject.instance().addMapLayer(memory_layer(PLOTS)).id())]
    )
    second.setChildId("second")
    second.addParameterSources("INPUT", [Given.fromChildOutput("first", "OUTPUT")])
    for key, value in parameters.items():
        second.addParameterSources(key, [Given.fromStaticValue(value)])
    output = QgsProcessingModelOutput("result")
    output.setChildId("second")
    output.setChildOutputName("OUTPUT")
    second.setModelOutputs({"result": output})
    model.addChildAlgorithm(first)
    model.addChildAlgorithm(second)
    model.updateDestinationParameters()
    return model


@pytest.mark.parametrize(
    ("name", "parameters"), [("native:fixgeometries", {}), ("gdal:convertformat", {}), ("tgap:extract", {"IMP_SEL": 0})]
)
def test_the_next_step_of_a_model_gets_the_faces(gdal_tools, out, name, parameters):
    context, model = QgsProcessingContext(), after_a_build(name, **parameters)
    context.setProject(QgsProject.instance())
    model.run({model.destinationParameterDefinitions()[0].name(): str(out)}, context, Log(), {}, False)
    assert sorted(polygon.area for polygon in map_of(QgsVectorLayer(str(out)).getFeatures()).polygons) == [
        1e3,
        1e4,
        19e3,
    ]
    assert not context.layersToLoadOnCompletion()


def test_a_gdal_tool_gets_a_layers_faces_and_refuses_the_bare_file(gdal_tools, out, tmp_path):
    layer = QgsProject.instance().addMapLayer(tgap_layer(build(memory_layer(PLOTS), out).path, "|tools=source"))
    layer.selectByIds([1, 3])
    for given, area in (layer, 30_000), (QgsProcessingFeatureSourceDefinition(layer.id(), True), 29_000):
        run("gdal:convertformat", INPUT=given, OUTPUT=(copy := tmp_path / f"{area}.shp"))
        assert map_of(QgsVectorLayer(str(copy)).getFeatures()).area == area
    run("gdal:dissolve", INPUT=layer, OUTPUT=(copy := tmp_path / "dissolved.shp"))
    assert [polygon.area for polygon in map_of(QgsVectorLayer(str(copy)).getFeatures()).polygons] == [30_000]
    with pytest.raises(QgsProcessingException, match="vario-scale file, which GDAL cannot read"):
        run("gdal:convertformat", INPUT=out, OUTPUT=tmp_path / "bare.shp")


def test_gdal_tools_are_left_as_they_were(gdal_tools):
    from processing.algs.gdal.GdalAlgorithm import GdalAlgorithm

    before, tools = GdalAlgorithm.getOgrCompatibleSource, GdalTools()
    assert GdalAlgorithm.getOgrCompatibleSource is not before
    tools.remove()
    assert GdalAlgorithm.getOgrCompatibleSource is before


def test_our_algorithms_take_a_layer_its_id_its_name_or_its_source(out, tmp_path):
    build(memory_layer(PLOTS, use=["a", "b", "a"]), out)
    layer = QgsProject.instance().addMapLayer(tgap_layer(out, "|tools=source"))
    for given in layer, layer.id(), layer.name(), layer.source(), f"tgap://{layer.source()}":
        assert run("tgap:check", INPUT=given)["VALID"]
    run("tgap:export", INPUT=layer, OUTPUT=tmp_path / "tree.gpkg")
    layer.setSubsetString("use = 'b'")
    assert extract(layer, IMP_SEL=0).area == 1000
    with pytest.raises(QgsProcessingException, match="“source” is no vario-scale layer"):
        run("tgap:check", INPUT=memory_layer(PLOTS))
    with pytest.raises(QgsProcessingException, match="vario-scale file already"):
        build(out, tmp_path / "twice.gpkg")


@pytest.mark.parametrize(("parameters", "suffix"), [({}, ""), ({"KIND": 0}, "|tools=source")])
def test_a_new_layer_gives_tools_the_source_unless_a_script_of_release_1_made_it(out, parameters, suffix):
    run("tgap:build", context=(context := QgsProcessingContext()), INPUT=memory_layer(PLOTS), OUTPUT=out, **parameters)
    assert [context.getMapLayer(one).source() for one in context.layersToLoadOnCompletion()] == [f"{out}{suffix}"]


def test_the_default_series_starts_with_the_source(mosaic, out):
    run("tgap:export", INPUT=mosaic, FORM=3, OUTPUT=out)
    scales = sorted(int(name[6:]) for (name,) in sql(out, "SELECT table_name FROM gpkg_geometry_columns"))
    finest, source = (
        map_of(QgsVectorLayer(f"{out}|layername=scale_{scales[0]}").getFeatures()),
        extract(mosaic, IMP_SEL=0),
    )
    assert sorted(one.wkb for one in finest.polygons) == sorted(one.wkb for one in source.polygons)
    assert {round(coarser / finer) for finer, coarser in zip(scales, scales[1:])} == {4}
