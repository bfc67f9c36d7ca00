"""A real Dask cluster on loopback."""

import os
import random
import socket
import subprocess
import sys

import pytest
from support import jobs
from support.processes import dask_cluster, environment, eventually

from tgap.plugin.core.base import text
from tgap.plugin.core.base.errors import Cancelled, TgapError
from tgap.plugin.core.base.progress import UNWATCHED, Progress, in_background
from tgap.plugin.core.workers import cluster as cluster_module
from tgap.plugin.core.workers.job import JobFailed
from tgap.plugin.core.workers.pool import pool_for
from tgap.plugin.core.workers.resources import Resources

OTHER_GEOS = "import shapely; shapely.geos_version_string = '3.0.0'"


def pool_on(address, progress=UNWATCHED):
    return pool_for(Resources(scheduler=address), 1e6, progress=progress)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with dask_cluster(tmp_path_factory.mktemp("dask")) as cluster:
        yield cluster


@pytest.fixture
def empty_cluster(tmp_path_factory):
    with dask_cluster(tmp_path_factory.mktemp("dask"), workers=0, allowed_failures=0) as cluster:
        yield cluster


@pytest.fixture
def silent_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"tcp://127.0.0.1:{server.getsockname()[1]}"


def test_jobs_run_on_the_workers_and_are_drawn_only_a_little_ahead(cluster, recwarn):
    chance, drawn, results = random.Random(1), [], {}
    sent = [chance.randbytes(size) for size in [0, 0, 12_000_000, *range(20)]]
    with pool_on(cluster.address) as pool:
        for number, result in pool.results(jobs.reverse, (drawn.append(1) or job for job in sent)):
            assert len(drawn) <= len(results) + 4
            results[number] = result
        ((_, pid),) = pool.results(jobs.pid, [b""])
    assert results == {number: job[::-1] for number, job in enumerate(sent)}
    assert int(pid) in [worker.pid for worker in cluster.workers]
    assert not [warning for warning in recwarn if warning.category is UserWarning]


def test_failures_reach_the_caller(cluster, monkeypatch):
    monkeypatch.setattr(text, "_translate", lambda text: text.replace("workers", "werkers"))
    with pool_on(cluster.address) as pool:
        with pytest.raises(TgapError, match="number of werkers"):
            list(pool.results(jobs.fail, [b"", b"refuse"]))
        with pytest.raises(JobFailed, match=r"(?s)in fail.*ZeroDivisionError"):
            list(pool.results(jobs.fail, [b"fault"]))


def test_a_cancel_stops_a_running_job(cluster, tmp_path):
    with pytest.raises(Cancelled), pool_on(cluster.address) as pool:
        list(pool.results(jobs.until_released, [bytes(tmp_path)], Progress(lambda: jobs.started(tmp_path))))
    eventually((tmp_path / "ended").exists)


def test_killing_the_caller_stops_a_running_job(cluster, tmp_path):
    code = f"""
from support import jobs
from tgap.plugin.core.workers.pool import Resources, pool_for
with pool_for(Resources(scheduler={cluster.address!r}), 1) as pool:
    list(pool.results(jobs.until_released, [{bytes(tmp_path)}]))
"""
    with subprocess.Popen([sys.executable, "-c", code], env=environment()) as caller:
        try:
            eventually(lambda: jobs.started(tmp_path))
        finally:
            caller.kill()
    eventually((tmp_path / "ended").exists)


def test_the_jobs_of_a_killed_worker_are_done_by_another(cluster, tmp_path):
    (victim,) = cluster.add_workers()
    with pool_on(cluster.address) as pool:
        results = in_background(sorted, pool.results(jobs.until_released, [bytes(tmp_path)] * 12))
        eventually(lambda: victim.pid in jobs.started(tmp_path))
        cluster.stop([victim])
        (tmp_path / "go").touch()
        assert results.result(120) == [(number, bytes(tmp_path)) for number in range(12)]


@pytest.mark.parametrize(
    ("prepare", "words"),
    [
        ("sys.modules['tgap'] = None", "cannot load tGAP"),
        (OTHER_GEOS, r"GEOS 3\.0\.0 instead of 3"),
        (
            "from tgap.plugin.core.workers import edition; edition.ROOT /= 'elsewhere'",
            r"tgap \w{12} instead of \w{12}",
        ),
    ],
)
def test_an_unfit_worker_is_refused_at_the_start_and_when_it_joins_later(cluster, tmp_path, prepare, words):
    with pool_on(cluster.address) as early:
        unfit = cluster.add_workers(prepare=prepare)
        try:
            with pytest.raises(TgapError, match=f"{words}.*Install the same"), pool_on(cluster.address):
                pass
            with pytest.raises(TgapError, match=words):
                list(early.results(jobs.pid, [b""] * 1000))
        finally:
            cluster.stop(unfit)


def test_a_cluster_that_has_or_keeps_no_workers(empty_cluster, monkeypatch):
    monkeypatch.setattr(cluster_module, "WORKER_SECONDS", 0.3)
    with pytest.raises(TgapError, match=r"has no workers.*dask worker tcp://"), pool_on(empty_cluster.address):
        pass
    empty_cluster.add_workers(2)
    with pool_on(empty_cluster.address) as pool:
        with pytest.raises(TgapError, match="--memory-limit"):
            list(pool.results(jobs.fail, [b"die"]))
        empty_cluster.stop(empty_cluster.workers)
        with pytest.raises(TgapError, match=r"has no workers|--memory-limit"):
            list(pool.results(jobs.reverse, [b""]))


def test_a_scheduler_that_dies(empty_cluster, tmp_path):
    empty_cluster.add_workers()
    with pool_on(empty_cluster.address) as pool:
        results = in_background(list, pool.results(jobs.until_released, [bytes(tmp_path)] * 5))
        eventually(lambda: jobs.started(tmp_path))
        empty_cluster.stop([empty_cluster.scheduler])
        with pytest.raises(TgapError, match="stopped answering"):
            results.result(120)


@pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="Dask needs /proc")
def test_an_address_that_does_not_answer_or_makes_no_sense(silent_address, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.5)
    for address in silent_address, "nonsense://127.0.0.1", "tcp://127.0.0.1:port":
        with pytest.raises(TgapError, match="No Dask scheduler answers"), pool_on(address):
            pass
    with pytest.raises(Cancelled), pool_on(silent_address, Progress(lambda: True)):
        pass


def test_without_dask_the_message_says_how_to_get_it(silent_address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(TgapError, match="pip install distributed"), pool_on(silent_address):
        pass
