"""A pool on a Dask cluster. Dask places the jobs, and runs those of a lost worker again."""

from __future__ import annotations

import importlib
import time
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from operator import methodcaller
from typing import Any

from ..base.errors import Cancelled, TgapError
from ..base.progress import Progress, in_background
from ..base.text import tr
from . import edition
from .dispatch import Pool
from .job import Function, Message, answer

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0  # A cluster may take a while to start or replace its workers.
_REPLY_SECONDS = 120.0
_ON_WORKER = "tgap.plugin.core.workers.cluster"


def worker_versions() -> dict[str, str]:
    """On a worker."""
    return edition.versions()


def worker_answer(request: Message) -> tuple[dict[str, str], Message]:
    """On a worker. It may have joined after the others were checked, so each reply has its versions."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return edition.versions(), answer(request, lambda: getattr(task, "state", "") == "cancelled")


class ClusterPool(Pool):
    def __init__(self, address: str, most_in_flight: int, progress: Progress) -> None:
        self._address, self._bound = address, most_in_flight
        self._tasks: dict[Future[Message], Any] = {}
        self._threads, self._counted_at = 0, 0.0
        self._client = _connect(address, progress)
        try:
            self._count_threads(progress)
            self._check_workers(progress)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """The scheduler drops the jobs of a client that leaves, also of one that was killed."""
        self._tasks.clear()
        wait([in_background(self._client.close)], timeout=2)

    def _most_in_flight(self, progress: Progress) -> int:
        if time.monotonic() > self._counted_at + 1:
            self._count_threads(progress)
        return min(2 * self._threads, self._bound)

    def _submit(self, request: Message) -> Future[Message]:
        # A job travels inside its task. Scattered data would be lost with the worker that holds it.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph|Large object")
            try:
                task = self._client.submit(*_call("worker_answer", request), key=f"tgap-{uuid.uuid4().hex}")
            except Exception as error:
                if self._client.status == "running":
                    raise
                raise self._gone() from error
        future = in_background(self._fetch, task)
        self._tasks[future] = task
        return future

    def _reply(self, done: Future[Message], function: Function, progress: Progress) -> Message:
        self._tasks.pop(done).release()
        return done.result()

    def _drop(self, futures: list[Future[Message]]) -> None:
        if tasks := [self._tasks.pop(future) for future in futures if future in self._tasks]:
            wait([in_background(self._client.cancel, tasks)], timeout=0.5)

    def _fetch(self, task: Any) -> Message:
        from distributed import KilledWorker

        try:
            versions, reply = task.result()
        except KilledWorker as error:
            message = tr(
                "Several Dask workers stopped on the same part of the layer. Most likely they ran out of memory. "
                "Start the workers with --nthreads 1 and a higher --memory-limit, and build again."
            )
            raise TgapError(message) from error
        except ImportError as error:
            raise _unfit(self._address, error) from error
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, (OSError, CancelledError)):
                raise
            raise self._gone() from error
        if differences := edition.differences(versions):
            raise _unfit(self._address, differences)
        return reply

    def _count_threads(self, progress: Progress) -> None:
        """Waits while there are none."""
        deadline = time.monotonic() + WORKER_SECONDS
        while not (threads := sum(self._ask(progress, self._client.nthreads).values())):
            if time.monotonic() > deadline:
                message = tr(
                    "The Dask scheduler at {address} has no workers. Start some, and build again: "
                    "dask worker {address} --nworkers auto --nthreads 1"
                )
                raise TgapError(message.format(address=self._address))
            time.sleep(0.2)
        self._threads, self._counted_at = threads, time.monotonic()

    def _check_workers(self, progress: Progress) -> None:
        found = self._ask(progress, lambda: self._client.run(*_call("worker_versions"), on_error="return"))
        for worker, versions in found.items():
            if isinstance(versions, OSError):  # It has just left.
                continue
            if problem := versions if isinstance(versions, Exception) else edition.differences(versions):
                raise _unfit(worker, problem)

    def _ask(self, progress: Progress, question: Callable[[], Any]) -> dict[str, Any]:
        progress.check()
        try:
            return _wait_at_most(_REPLY_SECONDS, in_background(question), progress)
        except Cancelled:
            raise
        except Exception as error:
            raise self._gone() from error

    def _gone(self) -> TgapError:
        message = tr("The Dask scheduler at {address} stopped answering. Check that it runs, and build again.")
        return TgapError(message.format(address=self._address))


def _call(name: str, *arguments: object) -> tuple[Any, ...]:
    """A call to this module on a worker that names none of our code, so that the scheduler needs no tgap to load it."""
    from toolz import pipe

    return pipe, _ON_WORKER, importlib.import_module, methodcaller(name, *arguments)


def _connect(address: str, progress: Progress) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        message = tr("A scheduler needs Dask, which is not installed. Install it with: pip install distributed")
        raise TgapError(message) from error
    progress.check()
    connecting = in_background(lambda: Client(address, timeout=CONNECT_SECONDS, set_as_default=False, name="tgap"))
    try:
        return _wait_at_most(1.5 * CONNECT_SECONDS, connecting, progress)  # Dask waits for a greeting without end.
    except BaseException as error:
        connecting.add_done_callback(_hang_up)
        if isinstance(error, Cancelled) or not isinstance(error, Exception):
            raise
        message = tr(
            "No Dask scheduler answers at {address} ({cause}). Give the address that `dask scheduler` prints, "
            "such as tcp://host:8786."
        )
        raise TgapError(message.format(address=address, cause=error)) from error


def _wait_at_most(seconds: float, future: Future[Any], progress: Progress) -> Any:
    deadline = time.monotonic() + seconds
    while not wait([future], timeout=0.05).done:
        progress.check()
        if time.monotonic() > deadline:
            raise TimeoutError(tr("no reply in {seconds:g} seconds").format(seconds=seconds))
    return future.result()


def _hang_up(connecting: Future[Any]) -> None:
    with suppress(Exception):
        connecting.result().close()


def _unfit(where: str, problem: object) -> TgapError:
    if isinstance(problem, ImportError):
        message = tr(
            "A Dask worker at {address} cannot load tGAP ({cause}). Install the same tgap, numpy and shapely as here "
            "on every worker, and restart them."
        )
    else:
        message = tr(
            "A Dask worker at {address} has other versions than this computer ({cause}), so its maps could differ. "
            "Install the same tgap, numpy and shapely as here on every worker, and restart them."
        )
    return TgapError(message.format(address=where, cause=problem))
