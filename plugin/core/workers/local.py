"""A pool on this computer. Each worker process has a thread in the caller that feeds it and replaces it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from queue import SimpleQueue

from ..base.errors import Cancelled, TgapError
from ..base.progress import UNWATCHED, Progress
from ..base.text import tr
from .dispatch import Pool, Results
from .job import Function, Message, request_head, run
from .process import Lost, Process

_ATTEMPTS = 3


class _NoProcess(Exception):
    """Hands a job back to the caller."""

    def __init__(self, cause: str, job: bytes) -> None:
        super().__init__(cause)
        self.job = job


class _Seat:
    """The place of one worker."""

    process: Process | None = None
    busy_with: Future[Message] | None = None

    def vacate(self) -> None:
        if self.process:
            self.process.close()
        self.process = None


class LocalPool(Pool):
    def __init__(self, workers: int, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._seats = [_Seat() for _ in range(workers)]  # Those whose process cannot start drop out, but for the last.
        self._threads: list[threading.Thread] = []
        self._queue: SimpleQueue[tuple[Future[Message], Message] | None] = SimpleQueue()
        self._wanted: set[Future[Message]] = set()
        self._lock = threading.Lock()  # for the seats and what is wanted
        self._works_alone = workers == 1

    def results(self, function: Function, jobs: Iterable[bytes], progress: Progress = UNWATCHED) -> Results:
        if not self._works_alone and not self._threads:
            is_single, jobs = _peek(iter(jobs))
        else:
            is_single = False
        if self._works_alone or is_single:
            for number, job in enumerate(jobs):
                yield number, _run_here(function, job, progress)
        else:
            yield from super().results(function, jobs, progress)

    def warm_up(self, function: Function) -> None:
        for _ in [] if self._works_alone else list(self._seats):
            self._submit((request_head(function), b""))

    def close(self) -> None:
        self._drop(list(self._wanted))
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads:
            thread.join()

    def _most_in_flight(self, progress: Progress) -> int:
        return 2 * len(self._seats)

    def _submit(self, request: Message) -> Future[Message]:
        if not self._threads:
            for seat in list(self._seats):
                thread = threading.Thread(target=self._tend, args=(seat,), name="tgap worker", daemon=True)
                thread.start()
                self._threads.append(thread)
        future: Future[Message] = Future()
        self._wanted.add(future)
        self._queue.put((future, request))
        return future

    def _reply(self, done: Future[Message], function: Function, progress: Progress) -> Message:
        self._wanted.discard(done)
        if not isinstance(error := done.exception(), _NoProcess):
            return done.result()
        if not self._works_alone:
            self._works_alone = True
            message = tr(
                "No worker process could be started ({cause}), so the build uses one core and takes longer. "
                "Check that this Python may be run, and restart the program if tGAP was just updated."
            )
            self._warn(message.format(cause=error))
        return {}, _run_here(function, error.job, progress)

    def _drop(self, futures: list[Future[Message]]) -> None:
        with self._lock:
            self._wanted.difference_update(futures)
            for seat in self._seats:
                if seat.process and seat.busy_with in futures:
                    seat.process.kill()

    def _tend(self, seat: _Seat) -> None:
        cause = ""  # Why no process starts.
        while task := self._queue.get():
            future, request = task
            try:
                if cause:
                    raise _NoProcess(cause, request[1])
                future.set_result(self._ask(seat, future, request))
            except _NoProcess as error:
                cause = str(error)
                if self._give_up(seat):
                    self._queue.put(task)
                    return
                future.set_exception(error)
            except Exception as error:
                future.set_exception(error)
        seat.vacate()

    def _ask(self, seat: _Seat, future: Future[Message], request: Message) -> Message:
        cause, has_run = "", False
        for _ in range(_ATTEMPTS):
            try:
                self._claim(seat, future)
                if not seat.process:
                    seat.process = Process()
                    self._claim(seat, future)
                    seat.process.greet()
                has_run = True
                return seat.process.ask(request)
            except Lost as error:
                cause = str(error)
                seat.vacate()
            except Exception:
                seat.vacate()
                raise
            finally:
                with self._lock:
                    seat.busy_with = None
        if not has_run:
            raise _NoProcess(cause, request[1])
        message = tr(
            "A worker process stopped {count} times on the same part of the layer ({cause}). Most likely the computer "
            "ran out of memory. Close other programs or lower MEMORY, and build again."
        )
        raise TgapError(message.format(count=_ATTEMPTS, cause=cause))

    def _claim(self, seat: _Seat, future: Future[Message]) -> None:
        """From here on, dropping the job kills the seat's process."""
        with self._lock:
            if future not in self._wanted:
                raise Cancelled
            seat.busy_with = future

    def _give_up(self, seat: _Seat) -> bool:
        with self._lock:
            if has_others := len(self._seats) > 1:
                self._seats.remove(seat)
            return has_others


def _peek(jobs: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """Whether there is one job at most, and all jobs again."""
    first = [job for _, job in zip(range(2), jobs)]

    def again() -> Iterator[bytes]:
        while first:
            yield first.pop(0)
        yield from jobs

    return len(first) < 2, again()


def _run_here(function: Function, job: bytes, progress: Progress) -> bytes:
    progress.check()
    dropped = threading.Event()
    try:
        return progress.call(run, function, job, dropped.is_set)
    finally:
        dropped.set()
