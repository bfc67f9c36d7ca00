"""What the command shows, and how it is stopped."""

from __future__ import annotations

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from ..core.base.progress import Progress
from ..core.base.secrets import scrubbed

_BAR = "{percentage:3.0f}% |{bar:30}| {elapsed} {desc}"
_SECONDS_BETWEEN_LINES = 10


class Console:
    """A terminal gets a bar, and a log a line now and then. No password gets out."""

    def __init__(self, *, is_quiet: bool) -> None:
        self._is_quiet, self._is_cancelled = is_quiet, False
        self._bar = tqdm(total=1000, bar_format=_BAR, leave=False, miniters=0, disable=is_quiet or None)
        self._stage, self._fraction, self._last_line = "", 0.0, time.monotonic()
        self.progress = Progress(lambda: self._is_cancelled, self._show_fraction, self._show_stage)

    def close(self) -> None:
        self._bar.close()

    def warn(self, message: str) -> None:
        tqdm.write(f"Warning: {scrubbed(message)}", sys.stderr)

    def inform(self, message: str) -> None:
        if not self._is_quiet:
            tqdm.write(scrubbed(message), sys.stdout)

    @contextmanager
    def cancelling_gently(self) -> Iterator[None]:
        """Ctrl+C lets the work stop its workers and clear up. A second one does not wait for that."""

        def cancel(number: int, _: object) -> None:
            self._is_cancelled = True
            signal.signal(number, signal.SIG_DFL)

        numbers = [one for one in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(one) is not signal.SIG_IGN]
        before = {number: signal.signal(number, cancel) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _show_fraction(self, fraction: float) -> None:
        self._fraction = max(fraction, self._fraction)
        self._bar.update(int(1000 * self._fraction) - self._bar.n)
        if time.monotonic() > self._last_line + _SECONDS_BETWEEN_LINES:
            self._log()

    def _show_stage(self, stage: str) -> None:
        if stage != self._stage:
            self._stage = stage
            self._bar.set_description_str(stage)
            self._log()

    def _log(self) -> None:
        self._last_line = time.monotonic()
        if self._bar.disable and not self._is_quiet:
            print(f"{self._fraction:4.0%} {self._stage}", file=sys.stderr, flush=True)
