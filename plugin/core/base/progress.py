"""Progress reports and cancellation for long work."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from .errors import Cancelled

T = TypeVar("T")


def _ignore(_: object) -> None:
    return None


@dataclass(frozen=True)
class Progress:
    """The stretch from `start` to `end` of a progress bar that runs from 0 to 1."""

    is_cancelled: Callable[[], bool] = bool
    show_fraction: Callable[[float], None] = _ignore
    show_stage: Callable[[str], None] = _ignore
    start: float = 0.0
    end: float = 1.0
    has_second_core: bool = False  # Whether the work may keep two threads busy.

    def part(self, start: float, end: float, stage: str = "") -> Progress:
        """Enter a part of this stretch, and name it if `stage` is given."""
        self.reach(start)
        if stage:
            self.show_stage(stage)
        return self.later(start, end)

    def later(self, start: float, end: float) -> Progress:
        """A part that is not entered yet."""
        return replace(self, start=self._at(start), end=self._at(end))

    def quiet(self) -> Progress:
        """The same cancellation without reports, for work that runs beside other work."""
        return Progress(self.is_cancelled, has_second_core=self.has_second_core)

    def reach(self, fraction: float) -> None:
        """Report that this much of the stretch is done. Raises `Cancelled`."""
        self.check()
        self.show(fraction)

    def show(self, fraction: float) -> None:
        """The same where nothing may be raised."""
        self.show_fraction(self._at(fraction))

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self.is_cancelled():
            raise Cancelled

    def wait_for(self, future: Future[T]) -> T:
        """Return the result of `future`, or abandon it on a cancel."""
        while not wait([future], timeout=0.05).done:
            self.check()
        return future.result()

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """Make a long library call that cannot itself be interrupted."""
        return self.wait_for(in_background(function, *arguments))

    def _at(self, fraction: float) -> float:
        return self.start + fraction * (self.end - self.start)


def _start_thread(run: Callable[[], None]) -> None:
    threading.Thread(target=run, daemon=True).start()


def in_background(
    function: Callable[..., T], *arguments: Any, start: Callable[[Callable[[], None]], None] = _start_thread
) -> Future[T]:
    """Run `function` on another thread: by default one of its own, which never keeps the program from quitting."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(function(*arguments))
        except BaseException as error:
            future.set_exception(error)

    start(run)
    return future


UNWATCHED = Progress()
