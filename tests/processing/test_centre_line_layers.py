"""Centre lines reach the project, extracts and the scale series, in the colours of their classes."""

import pytest
from qgis.core import (
    QgsFillSymbol,
    QgsPalLayerSettings,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from support.files import sql
from support.legends import by_use, fields_and_a_road
from support.product import build, extract, run, tgap_layer


def loaded(name, **parameters):
    """The suffixes of the layers that a run adds, from the bottom up."""
    run(name, context=(context := QgsProcessingContext()), **parameters)
    return [context.getMapLayer(one).source().partition("|")[2] for one in context.layersToLoadOnCompletion()]


@pytest.mark.parametrize(("networks", "uses"), [(None, ["road"]), ("road; wood", ["road"]), (";", []), (["wood"], [])])
def test_the_networks_can_be_named_and_are_remembered(out, networks, uses):
    source = QgsProject.instance().addMapLayer(by_use(fields_and_a_road()))
    run("tgap:rebuild", INPUT=build(source, out, KIND=2, NETWORKS=networks).path)
    assert extract(out, SCALE=50_000, CONTENT=1).values("use") == uses


def test_a_network_that_is_no_class_is_refused(out):
    with pytest.raises(QgsProcessingException, match=r"“raod”.*road"):
        build(by_use(fields_and_a_road()), out, KIND=2, NETWORKS="raod")


def test_a_layer_of_lines_comes_and_goes_with_the_lines(out):
    project, given = QgsProject.instance(), {"INPUT": by_use(fields_and_a_road()), "OUTPUT": out, "KIND": 2}
    assert loaded("tgap:build", **given) == ["tools=source", "layer=lines"]
    faces, _ = project.addMapLayers([tgap_layer(out), tgap_layer(out, "|layer=lines")])
    assert loaded("tgap:build", **given) == []
    assert loaded("tgap:build", **given, NARROW=0) == []
    assert list(project.mapLayers().values()) == [faces]
    assert loaded("tgap:build", **given) == ["layer=lines"]


def test_lines_have_the_colour_and_the_label_of_their_face(out):
    source, labels = by_use(fields_and_a_road()), QgsPalLayerSettings()
    labels.fieldName = "use"
    source.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    source.setLabelsEnabled(True)
    lines = tgap_layer(build(source, out, KIND=2).path, "|layer=lines")
    road, along = lines.renderer().categories()[1], lines.labeling().settings()
    assert (road.symbol().color().name(), road.symbol().width()) == ("#ff0000", 0.35)
    assert (lines.labelsEnabled(), along.fieldName, along.placement) == (True, "use", QgsPalLayerSettings.Curved)

    source.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"color": "white", "outline_color": "blue"})))
    lines = tgap_layer(build(source, out, KIND=2, CLASS_FIELD="use").path, "|layer=lines")
    assert lines.renderer().symbol().color().name() == "#0000ff"


def test_a_series_has_lines_at_the_scales_that_have_any(out, tmp_path):
    build(by_use(fields_and_a_road()), out, KIND=2)
    run("tgap:export", INPUT=out, FORM=3, SCALES="2000, 50000", OUTPUT=(series := tmp_path / "series.gpkg"))
    tables = {name for (name,) in sql(series, "SELECT table_name FROM gpkg_geometry_columns")}
    assert tables == {"scale_2000", "scale_50000", "scale_50000_lines"}
    lines = QgsVectorLayer(f"{series}|layername=scale_50000_lines")
    assert sum(line.geometry().length() for line in lines.getFeatures()) == pytest.approx(3000, rel=0.02)
    assert (lines.isInScaleRange(50_000), lines.isInScaleRange(2000)) == (True, False)
    road = lines.renderer().categories()[1]
    assert (road.symbol().color().name(), road.symbol().width()) == ("#ff0000", 0.35)
