"""Which processes live, and a real Dask cluster on loopback."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from support.files import ROOT


def eventually(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def heed_ctrl_c():
    """For `preexec_fn`: the children of a shell's background job would ignore it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _parents():
    """The parent of each living process. A zombie does not live."""
    if not Path("/proc/self/stat").exists():
        pytest.skip("needs /proc")
    parents = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):
            state, parent, *_ = (folder / "stat").read_bytes().rpartition(b")")[2].split()
            if state not in b"ZX":
                parents[int(folder.name)] = int(parent)
    return parents


def descendants(pid=None):
    """The living ones, by default of this process. Take them before killing it: orphans get another parent."""
    parents, found, generation = _parents(), set(), {pid or os.getpid()}
    while generation := {child for child, parent in parents.items() if parent in generation}:
        found |= generation
    return found


def living(pids):
    return set(pids) & set(_parents())


def environment(*first):
    """For a process that imports tgap and `support`, and looks in these folders first."""
    folders = [*map(str, first), str(ROOT / "tests"), os.environ.get("PYTHONPATH", "")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}


_SCHEDULER = """
import asyncio, sys, distributed
sys.modules["tgap"] = None  # A scheduler must do without.
async def main():
    async with distributed.Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0",
                                     allowed_failures=int(sys.argv[1])) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(main())
"""
_WORKER = """
import asyncio, sys, distributed
exec(sys.argv[3])
async def main():
    async with distributed.Worker(sys.argv[1], host="127.0.0.1", nthreads=1, memory_limit=0, death_timeout=60,
                                  dashboard=False, dashboard_address="127.0.0.1:0", local_directory=sys.argv[2]) as w:
        print(w.address, flush=True)
        await w.finished()
asyncio.run(main())
"""


class Cluster:
    """`scheduler` and `workers` are `Popen`s. Nothing replaces a worker that is killed."""

    def __init__(self, folder):
        self.folder, self.workers, self.scheduler, self.address = folder, [], None, ""

    def start(self, allowed_failures):
        self.scheduler = self._run(_SCHEDULER, allowed_failures)
        self.address = self._address(self.scheduler)

    def add_workers(self, count=1, prepare=""):
        """Each first runs the Python code `prepare`. Returns once they have joined."""
        added = [self._run(_WORKER, self.address, self.folder, prepare) for _ in range(count)]
        self.workers += added
        for worker in added:
            self._address(worker)
        return added

    def stop(self, processes):
        for process in processes:
            with process:
                process.kill()

    def _run(self, code, *arguments):
        command = [sys.executable, "-c", code, *map(str, arguments)]
        with (self.folder / "dask.log").open("a") as log:
            return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True, env=environment())

    def _address(self, process):
        address = process.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:"), (self.folder / "dask.log").read_text()
        return address


@contextmanager
def dask_cluster(folder, workers=2, allowed_failures=3):
    """Yields a `Cluster`, whose `address` goes to `Resources` or `--scheduler`. Its log is in `folder`."""
    if not Path("/proc/self/stat").exists():
        pytest.skip("Dask needs /proc")
    cluster = Cluster(Path(folder))
    try:
        cluster.start(allowed_failures)
        cluster.add_workers(workers)
        yield cluster
    finally:
        cluster.stop(filter(None, [*cluster.workers, cluster.scheduler]))
