"""Real worker processes, called from a process that has QGIS loaded."""

import ast
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import numpy
import pytest
import shapely
from support import jobs
from support.files import ROOT
from support.processes import descendants, environment, eventually, living

from tgap.plugin.core.base import text
from tgap.plugin.core.base.errors import Cancelled, TgapError
from tgap.plugin.core.base.progress import Progress, in_background
from tgap.plugin.core.workers import edition
from tgap.plugin.core.workers.job import JobFailed
from tgap.plugin.core.workers.pool import pool_for
from tgap.plugin.core.workers.resources import Resources

OWN_PID = str(os.getpid()).encode()


def local_pool(workers=2, warn=pytest.fail):
    return pool_for(Resources(workers=workers), 1e6, warn=warn)


def in_order(results):
    return [result for _, result in sorted(results)]


@pytest.fixture(scope="module")
def pool():
    with local_pool() as pool:
        list(pool.results(jobs.reverse, [b""] * 2))
        yield pool


@contextmanager
def caller(code, *first_on_path):
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment(*first_on_path)) as process:
        try:
            yield process
        finally:
            process.kill()


def test_each_job_comes_back_once_with_its_number(pool):
    chance = random.Random(1)
    sent = [chance.randbytes(size) for size in [0, 1, 5_000_000, *range(50)]]
    assert sorted(pool.results(jobs.reverse, sent)) == [(number, job[::-1]) for number, job in enumerate(sent)]
    assert list(pool.results(jobs.reverse, [])) == []


def test_jobs_are_drawn_only_a_little_ahead(pool):
    drawn = []
    for taken, _ in enumerate(pool.results(jobs.reverse, (drawn.append(1) or b"" for _ in range(30)))):
        assert len(drawn) <= taken + 4


def test_workers_work_while_the_caller_is_busy(pool, tmp_path):
    def slowly():
        yield from [bytes(tmp_path)] * 2
        eventually(lambda: len(jobs.started(tmp_path)) == 2)
        (tmp_path / "go").touch()

    assert len(list(pool.results(jobs.until_released, slowly()))) == 2


def test_the_results_of_one_call_can_be_the_jobs_of_another(pool):
    sent = [b"%d." % number for number in range(20)]
    once = (result for _, result in pool.results(jobs.reverse, sent))
    assert sorted(result for _, result in pool.results(jobs.reverse, once)) == sorted(sent)


def test_the_same_workers_serve_several_calls(pool):
    pids = {result for _ in range(3) for _, result in pool.results(jobs.pid, [b""] * 4)}
    assert len(pids) <= 2 and OWN_PID not in pids


def test_workers_that_are_warmed_up_do_the_later_jobs_and_end_with_the_pool():
    others = descendants()
    with local_pool() as pool:
        pool.warm_up(jobs.reverse)
        early = eventually(lambda: len(new := descendants() - others) == 2 and new)
        assert {int(result) for _, result in pool.results(jobs.pid, [b""] * 4)} <= early
    assert not living(early)


def test_printing_and_reading_do_not_touch_the_stream(pool):
    assert in_order(pool.results(jobs.noisy, [b"a", b"b", b"c"])) == [b"a", b"b", b"c"]


def test_a_worker_has_the_libraries_of_the_caller_and_no_qgis(tmp_path, monkeypatch):
    (tmp_path / "shapely.py").write_text("raise ImportError('the copy of another plugin')")
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/Applications/QGIS.app/Contents/MacOS/QGIS")
    with local_pool() as pool:
        found = json.loads(in_order(pool.results(jobs.surroundings, [b""] * 2))[0])
    assert (found["files"], found["main"], found["blas"]) == ([numpy.__file__, shapely.__file__], "boot.py", "1")
    assert not {"qgis", "PyQt5", "pytest", "distributed"} & set(found["modules"])


def test_another_python_that_is_first_on_the_path_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "python3").touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))
    with local_pool() as pool:
        assert OWN_PID not in in_order(pool.results(jobs.pid, [b""] * 2))


def test_the_folder_of_the_plugin_may_have_any_name(tmp_path):
    copy = tmp_path / "my plügins" / "tgap-main"
    shutil.copytree(ROOT / "plugin/core", copy / "plugin/core")
    for name in "__init__.py", "plugin/__init__.py":
        shutil.copy(ROOT / name, copy / name)
    (copy / "plugin/core/where.py").write_text("import os\ndef where(job): return b'%d' % os.getpid()")
    code = """
import importlib, os
pool, where = (importlib.import_module("tgap-main.plugin.core." + name) for name in ("workers.pool", "where"))
with pool.pool_for(pool.Resources(workers=2), 1) as workers:
    print([int(pid) != os.getpid() for _, pid in workers.results(where.where, [b""] * 2)])
"""
    with caller(code, copy.parent) as process:
        assert process.stdout.read() == "[True, True]\n"


@pytest.mark.parametrize(("workers", "count"), [(1, 3), (2, 1)])
def test_one_worker_or_one_job_needs_no_process(workers, count):
    with local_pool(workers) as pool:
        assert in_order(pool.results(jobs.pid, [b""] * count)) == [OWN_PID] * count


@pytest.mark.parametrize("program", [None, "#!/bin/sh\necho forbidden >&2; exit 3"])
def test_without_processes_the_caller_does_the_work_and_warns_once(tmp_path, monkeypatch, program):
    python, warnings = tmp_path / "python3", []
    if program:
        python.write_text(program)
        python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    with local_pool(3, warnings.append) as pool:
        for _ in range(2):
            assert in_order(pool.results(jobs.pid, [b""] * 8)) == [OWN_PID] * 8
    (warning,) = warnings
    assert ("exit code 3: forbidden" if program else str(python)) in warning


def test_a_refusal_arrives_in_the_language_of_the_caller(pool, monkeypatch):
    monkeypatch.setattr(text, "_translate", str.upper)
    with pytest.raises(TgapError, match=r"^THE NUMBER OF WORKERS MUST"):
        list(pool.results(jobs.fail, [b"", b"refuse"]))


def test_every_text_of_the_core_travels(monkeypatch):
    monkeypatch.setattr(text, "_translate", "<{}>".format)
    nodes = (node for path in ROOT.glob("plugin/core/**/*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    texts = {node.args[0].value for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", 0) == "tr"}
    assert texts <= set(edition.translations())


@pytest.mark.parametrize(
    ("job", "error", "words"),
    [
        (b"fault", JobFailed, r"(?s)jobs\.py.*in fail.*ZeroDivisionError"),
        (b"memory", MemoryError, None),
        (b"die", TgapError, r"stopped 3 times.*exit code -9: last words.*lower MEMORY"),
    ],
)
def test_a_failure_reaches_the_caller_and_the_pool_goes_on(pool, job, error, words):
    with pytest.raises(error, match=words):
        list(pool.results(jobs.fail, [b"", job, b""]))
    assert in_order(pool.results(jobs.reverse, [b"ab", b"cd"])) == [b"ba", b"dc"]


def test_a_function_that_no_worker_can_import_is_refused(pool):
    with pytest.raises(ValueError, match="cannot import"):
        list(pool.results(lambda job: job, [b""] * 2))


def test_a_killed_worker_is_replaced_and_its_job_done_again(pool, tmp_path):
    results = in_background(sorted, pool.results(jobs.until_released, [bytes(tmp_path)] * 5))
    eventually(lambda: len(jobs.started(tmp_path)) == 2)
    os.kill(jobs.started(tmp_path)[0], signal.SIGKILL)
    eventually(lambda: len(jobs.started(tmp_path)) == 3)
    (tmp_path / "go").touch()
    assert results.result(120) == [(number, bytes(tmp_path)) for number in range(5)]


@pytest.mark.parametrize("ending", ["cancel", "cancel at the start", "fault", "fault of the caller"])
def test_no_worker_or_thread_outlasts_the_pool(tmp_path, ending):
    before, threads = descendants(), set(threading.enumerate())

    def endless_jobs():
        yield bytes(tmp_path)
        yield b"!" * (ending == "fault") + bytes(tmp_path)
        if ending == "fault of the caller":
            eventually(lambda: jobs.started(tmp_path))
            raise JobFailed

    cancels = {"cancel": lambda: jobs.started(tmp_path), "cancel at the start": lambda: descendants() - before}
    with pytest.raises(Cancelled if ending in cancels else JobFailed), local_pool() as pool:
        list(pool.results(jobs.endless, endless_jobs(), Progress(cancels.get(ending, bool))))
    assert descendants() <= before
    eventually(lambda: set(threading.enumerate()) <= threads)


def test_a_job_in_the_calling_process_is_cancelled_too(tmp_path):
    with pytest.raises(Cancelled), local_pool(1) as pool:
        list(pool.results(jobs.until_released, [bytes(tmp_path)], Progress(lambda: jobs.started(tmp_path))))
    eventually((tmp_path / "ended").exists)


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_busy_workers_end_with_their_caller(tmp_path, blow):
    code = f"""
import signal
from support import jobs
from tgap.plugin.core.workers.pool import Resources, pool_for
signal.signal(signal.SIGINT, signal.default_int_handler)
with pool_for(Resources(workers=2), 1) as pool:
    list(pool.results(jobs.endless, [{bytes(tmp_path)}] * 4))
"""
    with caller(code) as process:
        eventually(lambda: len(jobs.started(tmp_path)) == 2)
        workers = descendants(process.pid)
        assert workers == set(jobs.started(tmp_path))
        process.send_signal(blow)
        eventually(lambda: not living(workers))


def test_the_watching_thread_alone_ends_a_worker_as_on_macos(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import ctypes, sys, sysconfig\nsysconfig.get_config_vars()\n"
        "if sys.orig_argv[1].endswith('boot.py'): sys.platform = 'freebsd'"
    )
    code = f"""
from support import jobs
from tgap.plugin.core.workers.pool import Resources, pool_for
with pool_for(Resources(workers=2), 1) as pool:
    list(pool.results(jobs.until_released, [{bytes(tmp_path)}] * 2))
"""
    with caller(code, tmp_path) as process:
        eventually(lambda: len(jobs.started(tmp_path)) == 2)
        workers = descendants(process.pid)
    eventually(lambda: not living(workers))
