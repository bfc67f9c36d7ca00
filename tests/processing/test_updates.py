"""A rebuild finds what has changed, keeps the ids of all else, and gives the maps of a full build."""

import os
import shutil

import pytest
import shapely
from qgis.core import QgsCoordinateReferenceSystem, QgsField, QgsProject, QgsVectorLayer, edit
from qgis.PyQt.QtCore import QVariant
from shapely import box
from support.edits import (
    KINDS,
    Editor,
    assert_as_in_full,
    assert_has_the_source,
    built_from,
    ids_by_name,
    rebuild,
    source_at,
)
from support.files import DATA, sql
from support.legends import graduate
from support.product import build, extract, in_another_process, map_of, memory_layer, run, saved, tgap_layer

LONG = os.environ.get("HYPOTHESIS_PROFILE") == "long"


@pytest.fixture
def source(tmp_path):
    return source_at(tmp_path / "source.gpkg", "polygon", 40)


@pytest.mark.parametrize("seed", range(10 if LONG else 1))
@pytest.mark.parametrize("kind", list(KINDS)[1:])
def test_any_series_of_edits_gives_the_maps_of_a_first_build_and_keeps_ids(tmp_path, out, kind, seed):
    layer = source_at(tmp_path / f"source.{'shp' if (seed + len(kind)) % 2 else 'gpkg'}", KINDS[kind][0], 50)
    editor, ids = Editor(layer, seed), ids_by_name(built_from(layer, out, kind))
    for names in Editor.EDITS[:5], Editor.EDITS[5:], ():
        editor.save(*names, count=2)
        assert "single part" in rebuild(out)
        assert_has_the_source(out, layer)
        before, ids = ids, ids_by_name(out)
        assert sum(ids.get(name, number) != number for name, number in before.items()) <= layer.source().endswith("shp")
    assert_as_in_full(out)
    assert run("tgap:check", INPUT=out)["VALID"]
    first = built_from(layer, tmp_path / "first.gpkg", kind)
    for scale in 1, 60_000, 400_000:
        one, other = (extract(path, SCALE=scale) for path in (first, out))
        assert {*zip(shapely.normalize(one.polygons), one.values("homes"))} == {
            *zip(shapely.normalize(other.polygons), other.values("homes"))
        }


@pytest.mark.parametrize("kind", ["plain", "cover", "points"])
def test_without_a_change_nothing_is_written(tmp_path, out, kind):
    layer = source_at(tmp_path / "source.gpkg", KINDS[kind][0], 40)
    before = built_from(layer, out, kind).read_bytes(), out.stat().st_mtime_ns
    with edit(layer):
        layer.changeAttributeValue(1, layer.fields().indexOf("name"), "n0")
    assert rebuild(out) == "The source has not changed, so the map stays as it is."
    assert (out.read_bytes(), out.stat().st_mtime_ns) == before


@pytest.mark.parametrize("is_styled", [False, True])
def test_nor_does_another_run_of_qgis_write_anything(source, out, is_styled):
    built_from(graduate(source, "homes", 0, 4, 9) if is_styled else source.source(), out, "cover")
    before = out.read_bytes()
    done = in_another_process('start()\nrun("tgap:rebuild", INPUT=sys.argv[1])', out)
    assert (done.returncode, out.read_bytes() == before) == (0, True), done.stderr


def test_a_new_colour_or_credit_follows_without_a_build(source, out):
    built_from(graduate(source, "homes", 0, 4, 9), out, "cover")
    before = sql(out, "SELECT value FROM tgap_meta WHERE key = 'build_id'")
    source.setOpacity(0.5)
    assert "The style now follows" in rebuild(out)
    assert (tgap_layer(out).opacity(), sql(out, "SELECT value FROM tgap_meta WHERE key = 'build_id'")) == (0.5, before)
    source.setAttribution("© Somebody")
    assert "has not changed" in rebuild(out)
    assert tgap_layer(out).dataProvider().source.description.credit == "© Somebody"
    assert "style" not in rebuild(out)


def add_field(layer):
    with edit(layer):
        layer.addAttribute(QgsField("more", QVariant.Int))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (add_field, "The fields of the source have changed"),
        (lambda layer: layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32631")), "The CRS of the source has changed"),
        (lambda layer: graduate(layer, "homes", 0, 2, 9), "The classes of the legend have changed"),
    ],
)
def test_what_cannot_be_local_says_why_and_keeps_ids_all_the_same(source, out, change, reason):
    built_from(graduate(source, "homes", 0, 4, 9), out, "cover")
    Editor(source, 0).save("delete")
    rebuild(out)
    ids = ids_by_name(out)
    change(source)
    assert f"The map is built in full. {reason}." in rebuild(out)
    assert ids_by_name(out) == ids


def test_a_change_of_a_virtual_field_or_a_region_is_found(source, out):
    source.addExpressionField("coalesce(@rate, 1) * homes", QgsField("worth", QVariant.Int))
    regions = QgsProject.instance().addMapLayer(memory_layer([box(-1, -1, 900, 7000), box(900, -1, 7000, 7000)]))
    build(source, out, KIND=3, REGION_LAYER=regions, SUM_FIELDS=["worth"])
    total = sum(extract(out, SCALE=1).values("worth"))
    source.updateExpressionField(source.fields().indexOf("worth"), "2 * homes")
    rebuild(out)
    assert sum(extract(out, SCALE=1).values("worth")) == 2 * total
    assert "has not changed" in rebuild(out)
    regions.dataProvider().deleteFeatures([1])
    assert "other regions" in rebuild(out)


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
def test_features_keep_their_ids_in_a_file_that_is_written_anew_in_another_order(tmp_path, out, suffix):
    path, rows = tmp_path / f"source.{suffix}", [(box(x, 0, x + 90, 90), f"n{x}") for x in range(0, 2700, 90)]

    def write(rows):
        path.unlink(missing_ok=True)
        shapes, names = zip(*rows)
        return saved(memory_layer(shapes, name=names, homes=[1] * len(rows)), path)

    ids = ids_by_name(build(write(rows), out, KIND=3).path)
    rows = [(box(0, 90, 90, 180), "new"), (box(0, 0, 90, 70), "n0"), *rows[:1:-1]]
    assert "added: 1, changed: 1, deleted: 1. Features with another id" in rebuild(out, SOURCE=write(rows))
    assert ids_by_name(out) == {"new": 31, **{name: ids[name] for _, name in rows[1:]}}
    assert_has_the_source(out, QgsVectorLayer(str(path)))


def test_the_id_of_a_deleted_feature_is_never_given_again(source, out):
    last = max(ids_by_name(built_from(source, out, "units")).values())
    source.dataProvider().deleteFeatures([last])
    rebuild(out)
    Editor(source, 0).save("add_outside")
    rebuild(out, FULL=True)
    assert ids_by_name(out)["new1"] == last + 1


@pytest.mark.parametrize("kind", ["plain", "cover"])
def test_a_selection_stays_on_its_features(tmp_path, out, kind):
    layer = source_at(tmp_path / "source.shp", "polygon", 40)
    shown = QgsProject.instance().addMapLayer(tgap_layer(built_from(layer, out, kind), "|tools=source"))
    shown.selectByExpression("name IN ('n2', 'n20', 'n30')")
    with edit(layer):
        layer.deleteFeatures([0, 2])
    assert ("format 1" in rebuild(out)) == (kind == "plain")
    assert sorted(map_of(shown.getSelectedFeatures()).values("name")) == ["n20", "n30"]


def test_a_file_of_release_1_0_is_built_in_full_and_its_selection_stays(tmp_path):
    path = shutil.copy(DATA / "released/1/cells_tgap.gpkg", tmp_path)
    shown = QgsProject.instance().addMapLayer(tgap_layer(path, "|tools=source"))
    faces = extract(path, IMP_SEL=0)
    sql(path, "UPDATE tgap_faces SET source_fid = attributes_id")  # as the layer below numbers them
    layer = memory_layer(faces.polygons, kind=faces.values("kind"), people=faces.values("people"))
    layer.dataProvider().deleteFeatures([1])
    shown.selectByIds([faces.ids[5]])
    assert "format 1" in rebuild(path, SOURCE=layer)
    (selected,) = map_of(shown.getSelectedFeatures()).polygons
    assert selected.equals(faces.polygons[5])
