"""A file in parts is updated where the source has changed, whole or not at all, and gives the maps of FULL."""

import json
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from qgis.core import QgsFeatureRequest, QgsVectorLayer, edit
from support.edits import (
    KINDS,
    SIZE,
    Editor,
    assert_as_in_full,
    assert_has_the_source,
    built_from,
    geometry_of,
    ids_by_name,
    maps,
    rebuild,
    source_at,
)
from support.files import sql
from support.parts import small_tiles
from support.product import Log, in_another_process, map_of, memory_layer, run, saved, tgap_layer
from support.servers import fetch, serving

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.processing.building.open_layer import OpenLayer
from tgap.plugin.processing.building.reading import read_checksum
from tgap.plugin.processing.building.recipe import Recipe

LONG = os.environ.get("HYPOTHESIS_PROFILE") == "long"
IN_PLACE, REPORTED = "updated in place", "edits that QGIS has reported"


@pytest.fixture(autouse=True)
def in_parts(monkeypatch):
    """In so small a layer, most tiles may see any edit."""
    monkeypatch.setattr("tgap.plugin.core.parts.building._MOST_TOUCHED", 1)
    with small_tiles(80):
        yield


def grid(side=24):
    x, y = np.indices((side, side)).reshape(2, -1) * SIZE / side
    return list(shapely.box(x, y, x + SIZE / side, y + SIZE / side))


@pytest.fixture
def source(tmp_path, out):
    layer = source_at(tmp_path / "source.gpkg", "polygon", shapes=grid())
    built_from(layer, out, "plain")
    return layer


def set_value(layer, number, field, value):
    with edit(layer):
        layer.changeAttributeValue(number, layer.fields().indexOf(field), value)


@pytest.mark.parametrize("seed", range(10 if LONG else 1))
@pytest.mark.parametrize("kind", KINDS)
def test_any_series_of_edits_gives_the_maps_of_full(tmp_path, out, kind, seed):
    is_shapefile = (seed + len(kind)) % 2
    layer = source_at(tmp_path / f"source.{'shp' if is_shapefile else 'gpkg'}", KINDS[kind][0], 250)
    editor, ids, logs = Editor(layer, seed), ids_by_name(built_from(layer, out, kind)), []
    for number, name in enumerate(editor.random.permutation(Editor.EDITS)):
        editor.save(name)
        logs.append(rebuild(out))
        if LONG or number % 4 == 0:
            assert_as_in_full(out)
    assert sum(IN_PLACE in log for log in logs) >= 8 and any(REPORTED in log for log in logs), logs
    assert_has_the_source(out, layer, kind == "plain")
    assert {name: ids.get(name, number) for name, number in ids_by_name(out).items()} == ids_by_name(out)
    assert Recipe.at(out).checksum == read_checksum(OpenLayer(layer, QgsFeatureRequest()), UNWATCHED)
    assert run("tgap:check", INPUT=out)["VALID"]


def test_far_features_of_every_scale_stay_as_they_are(source, out):
    before = maps(out)
    with edit(source):
        source.deleteFeature(1)
    assert REPORTED in rebuild(out)
    far, after = shapely.box(SIZE / 2, SIZE / 2, SIZE, SIZE), maps(out)
    for key, faces in before.items():
        kept = [number for number, (wkb, _) in faces.items() if far.contains(shapely.from_wkb(wkb))]
        assert [after[key].get(number) for number in kept] == [faces[number] for number in kept], key


@pytest.mark.parametrize("how", ["provider", "sql", "sql with a log"])
def test_an_edit_by_another_is_not_missed_among_those_of_qgis(source, out, tmp_path, how):
    if how == "provider":
        source.dataProvider().changeAttributeValues({500: {source.fields().indexOf("homes"): 77}})
    else:
        path = tmp_path / "source.gpkg"
        triggers = sql(path, "SELECT name FROM sqlite_master WHERE type = 'trigger' AND name LIKE '%update%'")
        for (name,) in triggers:  # They call functions that only GDAL has.
            sql(path, f"DROP TRIGGER {name}")
        rebuild(out, FULL=True)
        sql(path, f"PRAGMA journal_mode = {'DELETE' if how == 'sql' else 'WAL'}")
        sql(path, "UPDATE source SET homes = 77 WHERE fid = 500")
        sql(path, "PRAGMA journal_mode = DELETE")
    set_value(source, 1, "homes", 55)
    log = rebuild(out)
    assert ("changed: 2" in log, IN_PLACE in log, REPORTED in log) == (True, True, False)
    assert_has_the_source(out, source)


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_a_source_that_is_written_anew_with_other_ids_is_still_updated_in_place(tmp_path, out, suffix):
    layer = source_at(tmp_path / f"source.{suffix}", "polygon", shapes=grid(16))
    ids, copy = ids_by_name(built_from(layer, out, "uncut")), map_of(list(layer.getFeatures())[:0:-1])
    columns = {name: copy.values(name) for name in ("kind", "homes", "name")}
    layer = QgsVectorLayer(str(saved(memory_layer(copy.polygons, **columns), tmp_path / f"anew.{suffix}")))
    log = rebuild(out, SOURCE=layer)
    assert IN_PLACE in log and "added: 0, changed: 0, deleted: 1. Features with another id" in log
    assert ids_by_name(out).items() < ids.items()
    assert_has_the_source(out, layer)
    assert_as_in_full(out)


def test_edits_of_several_sessions_add_up(source, out):
    for number in 1, 2:
        set_value(source, number, "homes", 55)
    source.startEditing()
    source.deleteFeature(3)
    source.commitChanges(False)
    log = rebuild(out)
    assert "changed: 2, deleted: 1" in log and REPORTED in log
    source.deleteFeature(4)
    assert "deleted: 1" in (log := rebuild(out)) and REPORTED not in log  # It is not saved.
    source.rollBack()
    assert "added: 1" in rebuild(out)


def test_an_edit_that_is_saved_during_an_update_is_not_lost(source, out):
    log, other = Log(), QgsVectorLayer(source.source())
    log.progressChanged.connect(lambda reached: reached > 5 and other.dataProvider().deleteFeatures([2]))
    set_value(source, 1, "homes", 55)
    run("tgap:rebuild", log, INPUT=out, WORKERS=1)
    rebuild(out)
    assert_has_the_source(out, source)
    assert_as_in_full(out)


def test_edits_all_over_and_far_outside_are_built_in_full(source, out):
    ids = ids_by_name(out)
    with edit(source):
        for number in range(1, 576, 3):
            source.changeAttributeValue(number, source.fields().indexOf("homes"), 99)
    assert "built in full. The edits are all over" in rebuild(out)
    with edit(source):
        source.changeGeometry(1, geometry_of(shapely.box(*[20 * SIZE] * 2, *[21 * SIZE] * 2)))
    assert "built in full. The layer has grown" in rebuild(out)
    assert ids_by_name(out) == ids


def test_an_edit_to_a_bay_does_not_redo_the_sea(tmp_path, out, monkeypatch):
    monkeypatch.setattr("tgap.plugin.core.parts.building._MOST_TOUCHED", 0.9)
    islands = [cell.buffer(-60, join_style="mitre") for cell in grid(20)]
    sea = shapely.box(0, 0, SIZE, SIZE).segmentize(50) - shapely.union_all(islands)
    layer = source_at(tmp_path / "source.gpkg", "polygon", shapes=[sea, *islands])
    built_from(layer, out, "uncut")
    with edit(layer):
        layer.deleteFeature(3)
    for change in islands[1], shapely.box(-90, 1000, 10, 1100):
        with edit(layer):
            layer.changeGeometry(1, geometry_of(shapely.Polygon(*with_more(sea, change))))
        assert IN_PLACE in rebuild(out)
        assert_as_in_full(out)
        sea = shapely.Polygon(*with_more(sea, change))
    set_value(layer, 1, "kind", 3)
    assert "all over" in rebuild(out)


def with_more(sea, water):
    """Shell and holes, in their order: without the hole that is `water`, or with the shell pushed out to it."""
    shell = [(x - 90, y) if water.intersects(shapely.Point(x, y)) else (x, y) for x, y in sea.exterior.coords]
    return shell, [hole for hole in sea.interiors if not shapely.Polygon(hole).equals(water)]


@pytest.mark.parametrize("percent", [1, 50, 90])
def test_a_cancel_leaves_the_file_as_it_was(source, out, percent):
    before, log = out.read_bytes(), Log()
    set_value(source, 1, "kind", 3)
    log.progressChanged.connect(lambda reached: reached >= percent and log.cancel())
    assert "OUTPUT" not in run("tgap:rebuild", log, INPUT=out, WORKERS=1)
    assert (out.read_bytes(), [name for name in os.listdir(out.parent) if "out" in name]) == (before, [out.name])
    assert REPORTED in rebuild(out)


def test_a_kill_and_a_full_disk_leave_the_map_as_it_was(source, out):
    before = out.read_bytes()
    set_value(source, 1, "kind", 3)
    code = """start()
feedback = QgsProcessingFeedback()
feedback.progressChanged.connect(lambda reached: reached > 60 and os.kill(os.getpid(), 9))
run("tgap:rebuild", feedback, INPUT=sys.argv[1], WORKERS=1)"""
    assert in_another_process(code, out).returncode == -signal.SIGKILL
    assert run("tgap:check", INPUT=out)["VALID"] and out.read_bytes() == before
    code = """start()
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))
run("tgap:rebuild", INPUT=sys.argv[1], WORKERS=1)"""
    assert "Check that the disk has room" in in_another_process(code, out).stderr
    assert run("tgap:check", INPUT=out)["VALID"] and out.read_bytes() == before
    assert IN_PLACE in rebuild(out)


def test_draws_and_requests_meanwhile_see_one_map_or_another(source, out):
    is_done = threading.Event()

    def kinds(features):
        """Each update gives two far corners the same new value."""
        return tuple(one["homes"] for one in features if one["name"] in ("n0", "n575"))

    def served(url):
        status, _, body = fetch(url, "map?step=0")
        assert status == 200
        return kinds(one["properties"] for one in json.loads(body)["features"])

    def again_and_again(look):
        seen = set()
        while not is_done.is_set():
            seen.add(look())
            is_done.wait(0.02)
        return seen | {look()}

    with serving(out) as url, ThreadPoolExecutor() as pool:
        remote, local = tgap_layer(url, "|scale=1"), tgap_layer(out, "|scale=1")
        first, snapshot = kinds(remote.getFeatures()), local.dataProvider().featureSource()
        tile = json.loads(fetch(url, "tiles.json")[2])["tiles"][0].format(z=0, x=0, y=0).removeprefix(url)
        looks = [lambda: served(url), lambda: served(url), lambda: kinds(snapshot.getFeatures())]
        readers = [pool.submit(again_and_again, look) for look in looks]
        try:
            for value in 101, 102:
                for number in 1, 576:
                    set_value(source, number, "homes", value)
                assert IN_PLACE in rebuild(out)
        finally:
            is_done.set()
        for reader in readers:
            assert {(102, 102)} <= reader.result() <= {first, (101, 101), (102, 102)}
        assert fetch(url, tile)[0] == 409
        assert kinds(remote.getFeatures(QgsFeatureRequest().setFilterFids([1, 576]))) == (102, 102)


def test_the_file_does_not_grow_with_its_updates(tmp_path, out):
    layer = source_at(tmp_path / "source.gpkg", "polygon", shapes=grid(16))
    built_from(layer, out, "uncut")  # Compact, or the room of the papers' tables would hide any growth.
    editor, count = Editor(layer, 1), 200 if LONG else 12
    for number in range(count):
        editor.save(Editor.EDITS[number % 6])
        assert "built in full" not in rebuild(out)
    fresh = assert_as_in_full(out).stat().st_size
    assert out.stat().st_size <= 1.5 * fresh
