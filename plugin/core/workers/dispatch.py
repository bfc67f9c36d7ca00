"""Keep workers supplied with jobs, and hand their results over as they come."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from ..base.progress import UNWATCHED, Progress
from .job import Function, Message, request_head, result_of

Results = Generator[tuple[int, bytes], None, None]


class Pool(ABC):
    """For use from one thread."""

    def results(self, function: Function, jobs: Iterable[bytes], progress: Progress = UNWATCHED) -> Results:
        """Yield the number of each job, from 0, and `function(job)`, in the order in which they finish.

        `function` is at the top level of a module, and may run more than once for a job. `jobs` is drawn on this
        thread, a little ahead. `progress` is only asked for a cancel. Leaving the loop drops the remaining jobs.
        """
        head, numbered = request_head(function), enumerate(jobs)
        number_of: dict[Future[Message], int] = {}
        try:
            while True:
                progress.check()
                has_room = len(number_of) < self._most_in_flight(progress)
                if has_room and (drawn := next(numbered, None)):
                    number_of[self._submit((head, drawn[1]))] = drawn[0]
                elif not number_of:
                    return
                elif done := wait(number_of, 0.05, FIRST_COMPLETED).done:
                    first = min(done, key=number_of.__getitem__)
                    result = result_of(self._reply(first, function, progress))
                    yield number_of.pop(first), result
        finally:
            self._drop(list(number_of))

    def warm_up(self, function: Function) -> None:  # noqa: B027 (a cluster is running already)
        """Start the workers while the caller still prepares their jobs. Each calls `function` with no bytes."""

    @abstractmethod
    def close(self) -> None:
        """Stop all work."""

    @abstractmethod
    def _most_in_flight(self, progress: Progress) -> int:
        """How many jobs may be drawn and not yet handed back. At least 1."""

    @abstractmethod
    def _submit(self, request: Message) -> Future[Message]: ...

    @abstractmethod
    def _reply(self, done: Future[Message], function: Function, progress: Progress) -> Message: ...

    @abstractmethod
    def _drop(self, futures: list[Future[Message]]) -> None: ...
