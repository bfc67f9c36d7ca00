"""`tgap-build` gives the maps of `tgap:build`, without QGIS."""

import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
import shapely
from osgeo import gdal
from qgis.core import QgsApplication, QgsVectorLayer
from shapely import box
from support.command import ENVIRONMENT, assert_same_maps, checkout, pip, program, refusal, tgap_build
from support.core import map_at
from support.files import DATA, count, sql
from support.processes import heed_ctrl_c
from support.product import build, memory_layer, run, saved, tgap_layer

from tgap.plugin.core.store.read import Store
from tgap.plugin.processing.building.recipe import Recipe


@pytest.fixture(scope="module")
def cells():
    random = np.random.default_rng(3)
    frame = box(150_000, 450_000, 154_000, 454_000)
    seeds = shapely.multipoints(random.uniform(0, 4000, (150, 2)).round() + frame.bounds[:2])
    shapes = shapely.intersection(shapely.get_parts(shapely.voronoi_polygons(seeds)), frame)
    uses = random.choice(["wood", "heath & <moor>", "bäche"], 150).tolist()
    return memory_layer(
        shapes, use=[None, *uses[1:]], people=random.integers(0, 99, 150).tolist(), rate=random.random(150).tolist()
    )


@pytest.fixture
def source(cells, tmp_path):
    return saved(cells, tmp_path / "cells.gpkg")


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "fgb"])
def test_a_file_gives_the_maps_and_the_checksum_that_it_gives_in_qgis(cells, tmp_path, out, suffix):
    source = saved(cells, tmp_path / f"cells.{suffix}")
    tgap_build(source, out, "--class-field", "USE", "--kind", "automatic", "--sum-fields", "people")
    theirs = build(source, tmp_path / "qgis.gpkg", CLASS_FIELD="use", KIND=1, SUM_FIELDS=["people"]).path
    assert_same_maps(out, theirs)
    ours, theirs = Recipe.at(out), Recipe.at(theirs)
    assert (ours.checksum, ours.values) == (theirs.checksum, theirs.values)


def test_tables_regions_and_scales_mean_what_they_do_in_qgis(source, tmp_path, out):
    (weights := tmp_path / "weights.csv").write_text("class;weight\nwood;2,5\n")
    pairs = saved(memory_layer([None], geometry_type="None", a=["wood"], b=["bäche"], c=[0.5]), tmp_path / "pairs.xlsx")
    halves = memory_layer([box(149e3, 449e3, 152e3, 455e3), box(152e3, 449e3, 155e3, 455e3)])
    regions = tmp_path / "regions.gpkg"
    gdal.VectorTranslate(str(regions), str(saved(halves, tmp_path / "halves.gpkg")), dstSRS="EPSG:4289")
    options = {"CLASS_FIELD": "use", "WEIGHTS": weights, "COMPATIBILITY": pairs, "REGION_LAYER": regions}
    options |= {"SCALE_LAW": 2, "BASE_SCALE": 10_000, "MEAN_FIELDS": "rate", "IMPORTANCE_FIELD": "people", "SNAP": 0.01}
    tgap_build(source, out, *(f"--{name.lower().replace('_', '-')}={value}" for name, value in options.items()))
    assert_same_maps(out, theirs := build(source, tmp_path / "qgis.gpkg", **options).path)
    run("tgap:rebuild", INPUT=out, FULL=True)
    assert_same_maps(out, theirs)


def test_every_parameter_is_an_option():
    text = subprocess.run([program(), "--help"], capture_output=True, text=True).stdout
    names = {
        one.name() for one in QgsApplication.processingRegistry().algorithmById("tgap:build").parameterDefinitions()
    }
    assert [name for name in names - {"INPUT", "OUTPUT"} if f"--{name.lower().replace('_', '-')} " not in text] == []


@pytest.mark.parametrize("geometry", ["LineString", "Point", "CurvePolygon"])
def test_lines_points_and_curves_with_every_type_of_field(tmp_path, out, geometry):
    shape = {
        "LineString": "LINESTRING Z ({0} 0 1, {0} 900 2)",
        "Point": "POINT M ({0} 0 1)",
        "CurvePolygon": "CURVEPOLYGON (CIRCULARSTRING ({0} 0, {0} 400, {0} 0))",
    }[geometry]
    rows = [f'"{shape.format(500 * at)}",1,2020-02-29,10:11:12,{2**40},"{{""b"": 1, ""a"": [2]}}"' for at in range(3)]
    (tmp_path / "t.csv").write_text("\n".join(["WKT,yes,day,hour,big,more", *rows, f'"{shape.format(-900)}",,,,,']))
    (tmp_path / "t.csvt").write_text("WKT,Integer(Boolean),Date,Time,Integer64,JSON")
    source, kind = tmp_path / "t.gpkg", {"LineString": "LINESTRINGZ", "Point": "POINTM"}.get(geometry, geometry)
    options = f"-a_srs EPSG:28992 -nlt {kind} -select yes,day,hour,big,more"
    gdal.VectorTranslate(str(source), str(tmp_path / "t.csv"), options=options)
    assert ("Z and M values" in tgap_build(source, out).stderr) == (geometry != "CurvePolygon")
    assert_same_maps(out, build(source, tmp_path / "qgis.gpkg").path)


@pytest.mark.parametrize("geometry", ["MultiPolygon", "Point", "LineString"])
def test_qgis_shows_a_colour_for_each_class(cells, tmp_path, out, geometry):
    shapes = shapely.from_wkt([feature.geometry().asWkt() for feature in cells.getFeatures()])
    make = {"Point": shapely.centroid, "LineString": lambda all: shapely.shortest_line(shapely.centroid(all), all[0])}
    uses = [feature["use"] or None for feature in cells.getFeatures()]
    source = saved(
        memory_layer(make.get(geometry, list)(shapes), geometry_type=geometry, use=uses), tmp_path / "s.gpkg"
    )
    tgap_build(source, out, "--class-field", "use")
    ours, theirs = tgap_layer(out), tgap_layer(build(source, tmp_path / "qgis.gpkg", CLASS_FIELD="use").path)

    def legend(layer):
        categories = layer.renderer().categories()
        return [(one.value() or None, one.label(), one.symbol().type(), one.symbol().color()) for one in categories]

    assert legend(ours) == legend(theirs) and len(legend(ours)) == 4
    assert ours.simplifyMethod().simplifyHints() == theirs.simplifyMethod().simplifyHints()
    assert ours.crs() == theirs.crs()
    if geometry == "MultiPolygon":
        assert legend(tgap_layer(out, "|layer=points")) == legend(tgap_layer(theirs.source(), "|layer=points"))


@pytest.mark.parametrize(
    "choice", [["--layer", "second", "--where", "people < 50"], ["--sql", "SELECT * FROM second WHERE people < 50"]]
)
def test_a_part_of_a_source_is_built_and_rebuilt_after_both_have_moved(source, tmp_path, choice):
    (folder := tmp_path / "here").mkdir()
    for name in "first", "second":
        gdal.VectorTranslate(
            str(folder / "two.gpkg"), str(source), layerName=name, accessMode="update" * (name != "first") or None
        )
    tgap_build(folder / "two.gpkg", folder / "map.gpkg", *choice, "--kind", "cover")
    built = folder.rename(tmp_path / "there") / "map.gpkg"
    assert count(built, "tgap_attributes") == count(source, "cells", "people < 50")
    layer = QgsVectorLayer(f"{built.with_name('two.gpkg')}|layername=second")
    layer.dataProvider().deleteFeatures([fid for (fid,) in sql(source, "SELECT fid FROM cells WHERE people < 10")])
    run("tgap:rebuild", INPUT=built)
    assert count(built, "tgap_attributes") == count(source, "cells", "people BETWEEN 10 AND 49")


def test_a_style_that_was_saved_in_the_file_stays_while_the_source_is_the_same(source, out):
    tgap_build(source, out)
    Store(out).save_style("<qgis/>")
    tgap_build(source, out, "--class-field", "use")
    assert Store(out).style() == "<qgis/>"
    tgap_build(DATA / "cases/islands.geojson", out)
    assert "singleSymbol" in Store(out).style()


def test_repairs_are_written_and_replace_only_repairs(source, tmp_path, out):
    dirty, repairs = DATA / "cases/duplicate.geojson", tmp_path / "repairs.gpkg"
    for _ in range(2):
        assert "Duplicate" in tgap_build(dirty, out, "--repairs", repairs).stderr
    assert [feature["kind"] for feature in QgsVectorLayer(str(repairs)).getFeatures()] == ["duplicate"]
    assert "would be lost" in refusal(dirty, out, "--repairs", source)
    tgap_build(source, out, "--repairs", repairs, "--quiet")
    assert QgsVectorLayer(str(repairs)).featureCount() == 0


def test_a_shapefile_without_crs_or_encoding_is_told_both(cells, tmp_path, out):
    table = (source := saved(cells, tmp_path / "old.shp")).with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace("bäche".encode(), "bäche ".encode("cp850")))
    for suffix in ".prj", ".cpg":
        source.with_suffix(suffix).unlink()
    assert "--crs" in refusal(source, out)
    tgap_build(source, out, "--crs", "EPSG:28992", "--encoding", "CP850")
    for _ in range(2):
        assert "bäche" in map_at(out, 0).values("use") and tgap_layer(out).crs().authid() == "EPSG:28992"
        run("tgap:rebuild", INPUT=out, FULL=True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--class-field nope", "no field “nope”. It has: fid, use"),
        ("--layer nope", "no layer “nope”. It has: cells"),
        ("--where nope=1", "cannot be read"),
        ("--where people<0", "has no features"),
        ("--sql x --layer y", "leave out --layer"),
        ("--kind best", "one of plain, automatic"),
        ("--gap 1", "only in polygons of the kind cover"),
        ("--memory nan", "must be from 0 up"),
        ("--memory 0.01", "MEMORY"),
        ("--workers -1", "1 or more"),
        ("--crs EPSG:4326", "probably metres"),
        ("--crs nope", "is unknown"),
        ("--weights missing.csv --class-field use", "missing.csv cannot be read"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(source, out, arguments, words):
    assert words in refusal(source, out, *arguments.split())
    assert [name for name in os.listdir(out.parent) if not name.startswith("cells")] == []


def test_no_data_is_replaced(source, mosaic, out):
    before = source.read_bytes()
    assert "would be lost" in refusal(source, source) and source.read_bytes() == before
    assert "vario-scale file already" in refusal(mosaic, out)
    assert "cannot be read" in refusal(out.with_name("missing.shp"), out)


def test_a_terminal_shows_a_bar_and_ctrl_c_leaves_the_earlier_file(tmp_path, source):
    (folder := tmp_path / "built").mkdir()
    tgap_build(source, out := folder / "map.gpkg")
    before, (x, y) = out.read_bytes(), np.indices((200, 200)).reshape(2, -1) * 10
    grid = saved(memory_layer(box(x, y, x + 10, y + 10)), tmp_path / "grid.gpkg")
    if not os.path.exists("/dev/pts/ptmx"):
        pytest.skip("needs a pseudo-terminal")
    ours, theirs = pty.openpty()
    size = {"TQDM_NCOLS": "100", "TQDM_NROWS": "24"}
    process = subprocess.Popen(
        [program(), grid, out], stderr=theirs, env={**ENVIRONMENT, **size}, preexec_fn=heed_ctrl_c
    )
    os.close(theirs)
    shown = b""
    while b"Merging" not in shown:
        shown += os.read(ours, 1000)
    process.send_signal(signal.SIGINT)
    with suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        while more := terminal.read(1000):
            shown += more
    assert (process.wait(30), b"% |" in shown, b"cancelled" in shown) == (130, True, True)
    assert os.listdir(folder) == [out.name] and out.read_bytes() == before


def test_it_installs_from_a_git_url_and_names_the_extra_that_it_lacks(tmp_path):
    (folder := tmp_path / "checkout").mkdir()
    checkout(folder)
    who = "-c", "user.name=Test", "-c", "user.email=test@example.org"
    for command in ["init"], ["add", "."], [*who, "commit", "-m", "All"]:
        subprocess.run(["git", "-C", folder, *command], check=True, capture_output=True)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    pip(tmp_path / "venv", "install", f"tgap @ git+file://localhost{folder}")
    done = subprocess.run([tmp_path / "venv/bin/tgap-build", "a", "b"], capture_output=True, text=True, env=ENVIRONMENT)
    assert done.returncode == 1 and '".[build]"' in done.stderr
