"""A layer of over 100,000 faces, on processes and on a Dask cluster, with workers and callers that are killed."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import shapely
from support.command import ENVIRONMENT, VENV, assert_same_maps, program, tgap_build
from support.files import ROOT
from support.parts import plan_of, telling_scales
from support.processes import dask_cluster, descendants, environment, eventually, heed_ctrl_c, living
from support.product import build, memory_layer, saved

SIDE = 318
DOOMED = """
import os, threading, time
def die_in_a_job():
    while not any("/parts/" in frame.f_code.co_filename and frame.f_code.co_name != "<module>"
                  for frame in sys._current_frames().values()):
        time.sleep(0.001)
    os.kill(os.getpid(), 9)
threading.Thread(target=die_in_a_job, daemon=True).start()
"""
IN_QGIS = """
import signal, sys
from headless import *
with headless_qgis():
    feedback = QgsProcessingFeedback()
    signal.signal(signal.SIGINT, lambda *_: feedback.cancel())
    run("tgap:build", feedback, INPUT=sys.argv[1], OUTPUT=sys.argv[2], WORKERS=2)
    print("returned", flush=True)
    sys.stdin.read()
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    random = np.random.default_rng(5)
    nodes = 50 * (np.indices((SIDE + 1, SIDE + 1)).transpose(1, 2, 0) + random.uniform(0, 0.6, (SIDE + 1, SIDE + 1, 2)))
    rings = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2).reshape(-1, 4, 2)
    layer = memory_layer(shapely.polygons(rings), use=random.integers(0, 5, SIDE**2).tolist())
    return saved(layer, tmp_path_factory.mktemp("large") / "fields.gpkg")


def test_the_maps_are_the_same_on_one_core_in_qgis_and_on_a_cluster_that_loses_a_worker(source, out, tmp_path):
    tgap_build(source, out, "--class-field", "use", "--workers", 1)
    assert len(plan_of(out).tiers[0].tiles) > 4
    in_qgis = build(source, tmp_path / "qgis.gpkg", CLASS_FIELD="use", WORKERS=2).path
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "executable", str(VENV / "bin/python"))
        with dask_cluster(tmp_path, workers=1) as cluster:
            (doomed,) = cluster.add_workers(prepare=DOOMED)
            tgap_build(source, tmp_path / "dask.gpkg", "--class-field", "use", "--scheduler", cluster.address)
            assert doomed.poll() == -signal.SIGKILL
    for other in in_qgis, tmp_path / "dask.gpkg":
        assert_same_maps(out, other, telling_scales(out)[2::2])


@pytest.mark.parametrize("is_in_qgis", [True, False])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_cancel_or_a_kill_leaves_no_worker_and_the_earlier_file(source, out, is_in_qgis, stop):
    small = memory_layer([shapely.box(0, 0, 9, 9)])
    earlier = build(small, out).path.read_bytes()
    command = [sys.executable, "-c", IN_QGIS, source, out] if is_in_qgis else [program(), source, out, "--workers", "2"]
    variables = environment(ROOT / "scripts") if is_in_qgis else ENVIRONMENT
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=variables, start_new_session=True, preexec_fn=heed_ctrl_c, **pipes) as caller:
        workers = eventually(
            lambda: len(found := descendants(caller.pid)) > 1 and len(os.listdir(out.parent)) > 1 and found
        )
        (os.killpg if stop == signal.SIGINT else os.kill)(caller.pid, stop)  # A terminal's Ctrl+C goes to the group.
        if stop == signal.SIGKILL:
            eventually(lambda: not living(workers), 20)
        elif is_in_qgis:
            assert caller.stdout.readline() == b"returned\n" and not descendants(caller.pid)
        else:
            assert caller.wait(30) == 130
        assert not living(workers) and out.read_bytes() == earlier
    if stop == signal.SIGKILL:
        build(small, out)
    assert os.listdir(out.parent) == [out.name]
