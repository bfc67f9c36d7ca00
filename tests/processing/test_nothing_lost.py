"""An output appears whole or not at all, and a bad file or layer gets a clear message."""

import gc
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from types import FrameType

import pytest
from qgis.core import QgsApplication, QgsProcessingException, QgsProject, QgsVectorLayer
from shapely import box
from support.files import count, sql
from support.product import Log, build, extract, in_another_process, memory_layer, run, saved, tgap_layer

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.base.units import Units
from tgap.plugin.core.intake import filling
from tgap.plugin.core.intake.spool import Batch, Layer
from tgap.plugin.core.model.description import Crs

TWO = [box(0, 0, 100, 100), box(100, 0, 150, 100)]


@pytest.fixture
def earlier(out):
    """The bytes of an earlier build at `out`."""
    return build(memory_layer(TWO), out).path.read_bytes()


@pytest.mark.parametrize("percent", [1, 20, 40, 65, 90, 95])
def test_a_cancel_at_any_stage_leaves_the_earlier_file(mosaic, out, earlier, percent):
    log = Log()
    log.progressChanged.connect(lambda reached: reached >= percent and log.cancel())
    assert "OUTPUT" not in run("tgap:build", log, INPUT=mosaic.with_name("source.shp"), OUTPUT=out)
    assert (out.read_bytes(), os.listdir(out.parent)) == (earlier, [out.name])


def test_a_kill_leaves_the_earlier_file_and_the_next_run_clears_up(mosaic, out, earlier):
    code = """start()
feedback = QgsProcessingFeedback()
feedback.progressChanged.connect(lambda reached: reached > 85 and os.kill(os.getpid(), 9))
run("tgap:build", feedback, INPUT=sys.argv[1], OUTPUT=sys.argv[2])"""
    assert in_another_process(code, mosaic.with_name("source.shp"), out).returncode == -signal.SIGKILL
    assert (out.read_bytes(), len(os.listdir(out.parent))) == (earlier, 2)
    build(memory_layer(TWO), out)
    assert os.listdir(out.parent) == [out.name]


@pytest.mark.parametrize("room", [20_000, 1_000_000])
def test_a_full_disk_leaves_the_earlier_file(mosaic, out, earlier, room):
    code = f"""start()
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
run("tgap:build", INPUT=sys.argv[1], OUTPUT=sys.argv[2])"""
    assert "Check that the disk has room" in in_another_process(code, mosaic.with_name("source.shp"), out).stderr
    assert (out.read_bytes(), os.listdir(out.parent)) == (earlier, [out.name])


def test_a_failed_build_gives_its_memory_back(out):
    def frames_of_the_core():
        gc.collect()
        frames = [item for item in gc.get_objects() if isinstance(item, FrameType)]
        return {frame for frame in frames if "core" in Path(frame.f_code.co_filename).parts}

    before = frames_of_the_core()
    with pytest.raises(QgsProcessingException):
        build(memory_layer([box(0, 0, 1, 1).difference(box(0, 0, 1, 1))]), out)
    assert frames_of_the_core() <= before


def test_no_output_replaces_the_source_or_other_data(tmp_path, out, earlier):
    source = saved(memory_layer(TWO), tmp_path / "source.gpkg")
    (link := tmp_path / "link.gpkg").symlink_to(source)
    (text := tmp_path / "notes.gpkg").write_text("not even a database")
    sql(mixed := shutil.copy(out, tmp_path / "mixed.gpkg"), "CREATE TABLE my_notes (note TEXT)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    attempts = [
        lambda: build(source, source),
        lambda: build(source, link),
        lambda: build(source, tmp_path / "new.gpkg", REPAIRS=source),
        lambda: build(memory_layer(TWO), source),
        lambda: build(source, text),
        lambda: build(source, mixed),
        lambda: run("tgap:extract", INPUT=out, IMP_SEL=0, OUTPUT=out),
        lambda: run("tgap:extract", INPUT=out, IMP_SEL=0, OUTPUT=source),
        lambda: build(memory_layer(TWO), tmp_path / "new.gpkg", REPAIRS=source),
        lambda: run("tgap:extract", INPUT=out, IMP_SEL=0, OUTPUT=f"ogr:dbname='{out}' table=\"map\" (geom)"),
        lambda: run("tgap:extract", INPUT=out, IMP_SEL=0, OUTPUT=f"ogr:dbname='{source}' table=\"source\" (geom)"),
        lambda: run("tgap:extract", INPUT=out, IMP_SEL=0, OUTPUT=f"{out}|layername=map"),
        lambda: build(source, new := tmp_path / "new.gpkg", REPAIRS=f"ogr:dbname='{new}' table=\"repairs\" (geom)"),
        lambda: run("tgap:export", INPUT=out, FORM=0, OUTPUT=out),
        lambda: run("tgap:export", INPUT=out, FORM=0, OUTPUT=source),
    ]
    for attempt in attempts:
        with pytest.raises(QgsProcessingException, match="Choose another output"):
            attempt()
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("is_in_project", [True, False])
def test_a_layer_follows_its_rebuilt_file(out, earlier, is_in_project):
    layer = tgap_layer(out)
    assert layer.extent().height() == 100
    if is_in_project:
        QgsProject.instance().addMapLayer(layer)
    build(memory_layer([*TWO, box(0, 100, 150, 300)], name=["a", "b", "c"]), out)
    assert len(list(layer.getFeatures())) == 3
    QgsApplication.processEvents()
    assert (layer.fields().names(), layer.extent().height()) == (["face_id", "name"], 300)


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def replace_by_ordinary_layer(path):
    saved(memory_layer(TWO), path)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (truncate, "damaged, incomplete"),
        (lambda path: path.write_text("<html>"), "not a GeoPackage"),
        (lambda path: path.write_bytes(b""), "not a tGAP file"),
        (replace_by_ordinary_layer, "not a tGAP file"),
        (os.remove, "moved or deleted"),
        (lambda path: sql(path, "UPDATE tgap_meta SET value = 99 WHERE key = 'format_version'"), "Update the plugin"),
    ],
)
def test_a_bad_file_gives_one_clear_message(mosaic, out, warnings, damage, message):
    open_layer = tgap_layer(shutil.copy(mosaic, out))
    damage(out)
    for _ in range(3):
        list(open_layer.getFeatures())
    assert [message in text for text in warnings] == [True]
    layer = tgap_layer(out)
    assert not layer.isValid()
    assert message in layer.dataProvider().error().summary()
    with pytest.raises(QgsProcessingException, match=message):
        extract(out, IMP_SEL=0)


def test_an_extract_may_replace_an_earlier_one(paper, out):
    for faces in 2, 3:
        run("tgap:extract", INPUT=paper, FACE_COUNT=faces, OUTPUT=out)
    assert count(out, "out") == 3


def test_an_extract_may_be_a_new_table_among_other_data(paper, out):
    saved(memory_layer(TWO), out)
    for faces in 2, 3:
        run("tgap:extract", INPUT=paper, FACE_COUNT=faces, OUTPUT=f"ogr:dbname='{out}' table=\"map\" (geom)")
    assert (count(out, "out"), count(out, "map")) == (2, 3)


@pytest.mark.parametrize("is_selection", [False, True])
@pytest.mark.parametrize("percent", [0, 5, 60])
def test_a_build_outlives_its_source_and_its_project(mosaic, out, percent, is_selection):
    code = f"""start()
from qgis.core import *
import threading
project, context, feedback = QgsProject.instance(), QgsProcessingContext(), QgsProcessingFeedback()
context.setProject(project)
layer, regions = project.addMapLayers([QgsVectorLayer(sys.argv[1], name) for name in ("cells", "regions")])
layer.selectAll()
source = QgsProcessingFeatureSourceDefinition(layer.id(), {is_selection})
parameters = dict(INPUT=source, REGION_LAYER=regions.id(), CLASS_FIELD="kind", OUTPUT=sys.argv[2])
algorithm = QgsApplication.processingRegistry().algorithmById("tgap:build")
task, done = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback), []
task.executed.connect(lambda ok, results: done.append(results["FACE_COUNT"]))
if not {percent}:
    project.clear()
QgsApplication.taskManager().addTask(task)
while not done:
    if feedback.progress() >= {percent}:
        project.clear()
    QgsApplication.processEvents()
print(*done)
del context"""
    done = in_another_process(code, mosaic.with_name("source.shp"), out)
    assert (done.returncode, done.stdout.split()) == (0, [str(count(mosaic, "tgap_faces", "imp_low = 0"))]), done.stderr


def test_a_damaged_block_is_no_silently_blank_map(mosaic, out, warnings):
    sql(shutil.copy(mosaic, out), "UPDATE tgap_blocks SET data = substr(data, 1, 40)")
    assert list(tgap_layer(out).getFeatures()) == []
    assert ["damaged" in text for text in warnings] == [True]


@pytest.mark.parametrize("name", ["with space", "ça va 東京", "a#b", "a?b=c", "100%41", "it's [1]"])
def test_odd_paths(tmp_path, name):
    (tmp_path / name).mkdir()
    path = build(memory_layer(TWO), tmp_path / name / f"{name}.gpkg").path
    assert tgap_layer(path, "|detail=2").featureCount() == len(extract(path, IMP_SEL=0).ids) == 2
    assert run("tgap:check", INPUT=path)["VALID"]
    assert count(run("tgap:export", INPUT=path, FORM=0, OUTPUT=path.with_name("e.gpkg"))["OUTPUT"], "faces") == 3


def test_a_read_only_file_in_a_read_only_folder_opens(out, earlier):
    code = """import os, sys
from tgap.api import Structure
path = sys.argv[1]
if os.getuid() == 0:  # Permissions do not hold for root.
    list(Structure(path).faces())  # Imports all that it needs while it still may.
    os.seteuid(65534)
print(os.access(path, os.W_OK, effective_ids=True), len(list(Structure(path).faces())))"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(shutil.copy(out, folder))
        path.chmod(0o444)
        path.parent.chmod(0o555)
        assert subprocess.check_output([sys.executable, "-c", code, path], text=True).split() == ["False", "2"]


def test_an_empty_layer_a_table_and_a_single_polygon(out):
    with pytest.raises(QgsProcessingException, match="no features"):
        build(memory_layer([]), out)
    with pytest.raises(QgsProcessingException, match="table without geometry"):
        build(memory_layer([None], geometry_type="None", name=["a"]), out)
    build(memory_layer(TWO[:1]), out)
    assert [extract(out, SCALE=scale).ids for scale in (1, 1e9)] == [[1], [1]]


@pytest.mark.parametrize(
    ("shapely", "found"), [("None", "none"), ("types.SimpleNamespace(__version__='1.8.5')", "1.8.5")]
)
def test_without_shapely_2_viewing_works_and_building_names_the_remedy(mosaic, out, shapely, found):
    code = f"""import types
sys.modules["shapely"] = {shapely}
start()
import tgap.plugin.gui.actions
layer = QgsVectorLayer(sys.argv[1], "", "tgap")
print(sum(not face.geometry().isEmpty() for face in layer.getFeatures()))
print(run("tgap:extract", INPUT=sys.argv[1], FACE_COUNT=500, OUTPUT="memory:")["OUTPUT"].featureCount())
run("tgap:build", INPUT=layer, OUTPUT=sys.argv[2])"""
    done = in_another_process(code, mosaic, out)
    assert done.stdout.split() == [str(count(mosaic, "tgap_faces", "imp_low = 0")), "500"]
    assert f"in this QGIS is: {found}" in done.stderr
    assert "pip install" in done.stderr


def test_one_giant_that_comes_first_does_not_stand_for_the_rest(tmp_path):
    sea, island = (box(0, 0, 1, 1).segmentize(length).wkb for length in (1e-5, 1))
    batches = [Batch([1], [sea], [], []), Batch([2, 3], [island, island], [], [])]
    layer = Layer("sea", Crs("", ""), Units(), (), "polygon")
    with filling.fill(layer, batches, 10**7, tmp_path, print, UNWATCHED) as spool:
        assert len(spool) == 3


def test_a_shapely_that_does_not_know_its_version_builds(out, monkeypatch):
    monkeypatch.setattr("shapely.__version__", "0+unknown")
    assert build(memory_layer([*TWO, "POLYGON((300 0,400 100,400 0,300 100,300 0))"]), out).results["FACE_COUNT"] == 4


@pytest.mark.parametrize(("claimed", "words"), [(2**28, "the limit is 268,435,455"), (2**28 - 1, "MB are free")])
def test_a_layer_over_the_limit_or_too_large_for_the_disk_is_refused_before_it_is_read(
    tmp_path, out, monkeypatch, claimed, words
):
    monkeypatch.setattr(filling, "_TELLING", 0)  # Three features stand for those that are claimed.
    source = saved(memory_layer([box(0, 0, 1, 1).segmentize(0.0001)] * 3), tmp_path / "source.gpkg")
    claim = f"<SrcDataSource>{source}</SrcDataSource><FeatureCount>{claimed}</FeatureCount>"
    huge = tmp_path / "huge.vrt"
    huge.write_text(f'<OGRVRTDataSource><OGRVRTLayer name="source">{claim}</OGRVRTLayer></OGRVRTDataSource>')
    with pytest.raises(QgsProcessingException, match=words):
        build(QgsVectorLayer(str(huge)), out)
