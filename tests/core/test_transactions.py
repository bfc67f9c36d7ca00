"""A file changes in place whole or not at all, and its readers see it before or after."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support.core import built, map_at, source_of
from support.partitions import wiggly_cells

from tgap.api import TgapError
from tgap.plugin.core.base.errors import Cancelled
from tgap.plugin.core.base.progress import UNWATCHED, Progress
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.store.transactions import changing

CHANGE = """import resource, signal, sys
from pathlib import Path
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.transactions import changing
path, limit, on_limit = Path(sys.argv[1]), int(sys.argv[2]), getattr(signal, sys.argv[3])
signal.signal(signal.SIGXFSZ, on_limit)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
with changing(path, UNWATCHED) as db:
    db.execute("UPDATE tgap_attributes SET kind = kind + 1")
    db.execute("INSERT INTO tgap_steps VALUES (zeroblob(400000))")
"""
COUNT_UP = "UPDATE tgap_attributes SET kind = kind + 1"


@pytest.fixture
def path(out):
    cells, kinds = wiggly_cells(seed=1, count=60)
    return built(source_of(cells, kind=kinds), out)


def change(path, limit, on_limit):
    """The file may not grow beyond `limit`. By default a process is killed for trying, in the middle of its commit."""
    command = [sys.executable, "-B", "-c", CHANGE, path, str(limit), on_limit]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_kill_during_the_commit_is_undone_by_the_next_reader(path):
    before, kinds = path.read_bytes(), map_at(path, 1).values("kind")
    assert change(path, len(before) + 50_000, "SIG_DFL").returncode == -signal.SIGXFSZ
    assert path.read_bytes()[: len(before)] != before
    assert map_at(path, 1).values("kind") == kinds
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, [path.name])


def test_a_build_replaces_a_file_whose_update_was_killed(path):
    change(path, path.stat().st_size + 50_000, "SIG_DFL")
    assert built(source_of(wiggly_cells(seed=2)[0][:3]), path) == path
    assert (len(map_at(path, 1).ids), os.listdir(path.parent)) == (3, [path.name])


def test_a_reader_who_may_not_undo_a_kill_is_told_what_to_do(path):
    code = """import os, sys
from tgap.api import Structure
Structure(sys.argv[2])
if os.getuid() == 0:  # Permissions do not hold for root.
    os.seteuid(65534)
Structure(sys.argv[1])"""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(path, folder))
        change(copy, copy.stat().st_size + 50_000, "SIG_DFL")
        for one in *copy.parent.iterdir(), copy.parent:
            one.chmod(0o555)
        done = subprocess.run([sys.executable, "-c", code, copy, path], capture_output=True, text=True)
    assert "was interrupted" in done.stderr


@pytest.mark.parametrize("share", [0.01, 1.2])
def test_a_full_disk_leaves_the_file_as_it_was(path, share):
    before = path.read_bytes()
    assert "Check that the disk has room" in change(path, int(share * len(before)), "SIG_IGN").stderr
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, [path.name])


def test_a_reader_sees_nothing_of_a_change_under_way_and_holds_up_its_commit(path):
    before, kinds = path.read_bytes(), map_at(path, 1).values("kind")
    checks = iter([False] * 4 + [True])
    with pytest.raises(Cancelled), Store(path).connection(), changing(path, Progress(checks.__next__)) as db:
        db.execute(COUNT_UP)
        assert map_at(path, 1).values("kind") == kinds
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, [path.name])


def test_readers_that_always_overlap_let_another_process_commit(path):
    store, is_done, turn = Store(path), threading.Event(), threading.Condition()

    def read():
        while not is_done.is_set():
            with store.connection(), turn:
                turn.notify()
                turn.wait(0.3)

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read) for _ in range(3)]
        done = change(path, 10**9, "SIG_DFL")
        is_done.set()
    assert (done.stderr, [reader.result() for reader in readers]) == ("", [None] * 3)


def test_a_build_does_not_replace_a_file_that_is_being_updated(path):
    with changing(path, UNWATCHED) as db:
        db.execute(COUNT_UP)
        assert built(source_of(wiggly_cells(seed=2)[0][:3]), path).name == "out_2.gpkg"


def test_a_file_that_is_gone_is_not_made(out):
    with pytest.raises(TgapError, match="could not be updated"), changing(out, UNWATCHED):
        pass
    assert not out.exists()
