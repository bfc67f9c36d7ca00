"""One worker process, as its caller sees it."""

from __future__ import annotations

import os
import subprocess  # nosec B404
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

from ..base.interpreter import python_executable
from ..base.text import tr
from . import edition, pipes, tether
from .job import Message

_START_SECONDS = 60  # A virus scanner may first read all of numpy.
# Each job needs about the memory that the last one freed. Giving it back to the system costs a tenth of the time.
_KEEP_PAGES = {
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
    "MALLOC_ARENA_MAX": "1",
    "NUMPY_MADVISE_HUGEPAGE": "0",
}
_THREAD_COUNTS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"


class Lost(Exception):
    """The process is of no more use. The message says what is known of the cause."""


class Process:
    """On Linux it ends with the thread that made it. Other threads may only `kill` it."""

    def __init__(self) -> None:
        apart: dict[str, Any] = {"start_new_session": True}  # Ctrl+C is for the caller to handle.
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
        try:
            self._process = subprocess.Popen(  # nosec B603
                [python_executable(), str(Path(__file__).with_name("boot.py")), str(edition.ROOT)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**_KEEP_PAGES, **os.environ, **dict.fromkeys(_THREAD_COUNTS, "1")},
                **apart,
            )
        except OSError as error:
            raise Lost(str(error)) from error
        with suppress(OSError):
            tether.hold(self._process.pid)
        self._requests, self._replies = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        pipes.widen(self._requests)
        pipes.widen(self._replies)
        self._last_line = b""
        self._listener = threading.Thread(target=self._listen, args=(self._process.stderr,), daemon=True)
        self._listener.start()

    def greet(self) -> None:
        """Wait until it is ready for jobs. Raises `Lost`."""
        path = [folder for folder in sys.path if isinstance(folder, str)]
        caller = {"pid": os.getpid(), "path": path, "libraries": edition.library_folders()}
        deadline = threading.Timer(_START_SECONDS, self.kill)
        deadline.daemon = True
        deadline.start()
        try:
            pipes.send(self._requests, (caller, b""))
            if not any(line.endswith(pipes.OPENING) for line in self._replies):
                raise EOFError
            versions, _ = pipes.receive(self._replies)
        except (EOFError, OSError) as error:
            raise self._lost() from error
        finally:
            deadline.cancel()
        if differences := edition.differences(versions):
            raise Lost(differences)

    def ask(self, request: Message) -> Message:
        """Raises `Lost`."""
        try:
            pipes.send(self._requests, request)
            return pipes.receive(self._replies)
        except (EOFError, OSError) as error:
            raise self._lost() from error

    def kill(self) -> None:
        with suppress(OSError):
            self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in self._requests, self._replies:
            with suppress(OSError):
                pipe.close()

    def _listen(self, output: IO[bytes]) -> None:
        with output:
            while line := output.readline(300):
                if line.strip():
                    self._last_line = line

    def _lost(self) -> Lost:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self.close()
        self._listener.join(1)
        cause = tr("exit code {code}").format(code=self._process.returncode)
        last_words = self._last_line.decode(errors="replace").strip()
        return Lost(f"{cause}: {last_words}" if last_words else cause)
