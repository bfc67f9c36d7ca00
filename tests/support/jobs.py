"""Jobs for worker processes. A job that takes a folder leaves a file there, named after its process, when it starts."""

import json
import os
import re
import signal
import sys
import time
from pathlib import Path

from tgap.plugin.core.workers.job import job_progress
from tgap.plugin.core.workers.resources import Resources


def reverse(job):
    return job[::-1]


def pid(job):
    time.sleep(0.02)
    return str(os.getpid()).encode()


def noisy(job):
    print("noise" * 50_000, flush=True)
    os.write(1, b"\0\1\2")
    os.write(2, b"\xff" * 100_000)
    return job + sys.stdin.buffer.read()


def surroundings(job):
    import numpy
    import shapely

    found = {
        "files": [numpy.__file__, shapely.__file__],
        "modules": sorted({name.split(".")[0] for name in sys.modules}),
        "main": Path(sys.modules["__main__"].__file__).name,
        "blas": os.environ.get("OPENBLAS_NUM_THREADS"),
    }
    return json.dumps(found).encode()


def fail(job):
    if job == b"refuse":
        Resources(workers=0)
    if job == b"memory":
        bytes(2**60)
    if job == b"fault":
        return 1 // 0
    if job == b"die":
        os.write(2, b"last words\n")
        os.kill(os.getpid(), signal.SIGKILL)
    return job


def started(folder):
    return [int(path.name) for path in Path(folder).glob("[0-9]*")]


def _sign_in(job):
    folder = Path(job.decode())
    (folder / str(os.getpid())).touch()
    return folder


def endless(job):
    """One call that keeps the interpreter lock. A job of "!" and the folder fails once another has started."""
    if job.startswith(b"!"):
        while not started(job[1:].decode()):
            time.sleep(0.01)
        return 1 // 0
    _sign_in(job)
    re.match("(a*)*b", "a" * 100)


def until_released(job):
    """Runs until the folder has a file `go`, or until it is dropped. Leaves a file `ended`."""
    folder = _sign_in(job)
    try:
        while not (folder / "go").exists():
            job_progress().check()
            time.sleep(0.01)
    finally:
        (folder / "ended").touch()
    return job
