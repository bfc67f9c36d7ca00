"""one_build.py SOURCE OUTPUT CLASS_FIELD IMPORTANCE_FIELD KIND COMPACT: build on a thread, and print the figures."""

from __future__ import annotations

import json
import sys
import time

import numpy as np
from headless import headless_qgis, run
from measure import memory_in_mb
from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import Qt, QThread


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
            **dict(zip(("INPUT", "OUTPUT", "CLASS_FIELD", "IMPORTANCE_FIELD", "KIND", "COMPACT"), sys.argv[1:])),
        )
        self.reports.append((time.perf_counter(), 1.0))


def main() -> None:
    with headless_qgis():
        builder, ticks = Builder(), [time.perf_counter()]
        builder.start()
        while not builder.wait(20):
            ticks.append(time.perf_counter())
        moment, share = np.array(builder.reports).T
        total = moment[-1] - moment[0]
        unevenness = abs((moment - moment[0]) / total - share).max()
        freeze = np.diff(ticks).max(initial=0.02) - 0.02
        print(json.dumps([total, memory_in_mb("VmHWM"), np.diff(moment).max(), unevenness, freeze]))


if __name__ == "__main__":
    main()
