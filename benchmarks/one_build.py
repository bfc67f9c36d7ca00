"""one_build.py SOURCE OUTPUT CLASS_FIELD IMPORTANCE_FIELD KIND COMPACT [MEMORY]: build, and print the figures."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from headless import headless_qgis, run
from measure import memory_in_mb
from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import Qt, QThread
from support.processes import descendants


class Builder(QThread):
    def run(self) -> None:
        feedback = QgsProcessingFeedback()
        self.reports = [(time.perf_counter(), 0.0)]
        feedback.progressChanged.connect(
            lambda percent: self.reports.append((time.perf_counter(), percent / 100)),
            Qt.ConnectionType.DirectConnection,
        )
        run(
            "tgap:build",
            feedback,
            **dict(
                zip(("INPUT", "OUTPUT", "CLASS_FIELD", "IMPORTANCE_FIELD", "KIND", "COMPACT", "MEMORY"), sys.argv[1:])
            ),
        )
        self.reports.append((time.perf_counter(), 1.0))


def _peaks_of_workers() -> Iterator[tuple[str, float]]:
    """Their sum is more than they ever hold together."""
    for child in map(str, descendants()):
        with suppress(OSError, ValueError):
            yield child, memory_in_mb("VmHWM", child)


def main() -> None:
    with headless_qgis():
        builder, ticks, peaks = Builder(), [time.perf_counter()], {}
        builder.start()
        while not builder.wait(20):
            ticks.append(time.perf_counter())
            if len(ticks) % 75 == 0:
                peaks.update(_peaks_of_workers())
        moment, share = np.array(builder.reports).T
        total = moment[-1] - moment[0]
        unevenness = abs((moment - moment[0]) / total - share).max()
        freeze = np.diff(ticks).max(initial=0.02) - 0.02
        print(
            json.dumps([total, memory_in_mb("VmHWM") + sum(peaks.values()), np.diff(moment).max(), unevenness, freeze])
        )


if __name__ == "__main__":
    main()
