"""Reading a source into a spool, which one process does alone."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import closing

from datasets import REAL, WORK, source
from measure import print_table
from qgis.core import QgsFeatureRequest, QgsVectorLayer

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.processing.building.open_layer import OpenLayer
from tgap.plugin.processing.building.reading import read_spool


def by_route() -> None:
    def row(name: str) -> Sequence[object]:
        layer, times = QgsVectorLayer(str(source(name))), []
        for request in QgsFeatureRequest(), QgsFeatureRequest().setLimit(2**31 - 1):  # A limit is left to QGIS.
            start = time.perf_counter()
            with (
                closing(OpenLayer(layer, request)) as opened,
                read_spool(opened, None, print, UNWATCHED, WORK) as spool,
            ):
                times.append(time.perf_counter() - start)
        return name, len(spool), *times, spool.size / 1e6

    header = "Layer", "Features", "From SQLite (s)", "Through QGIS (s)", "Scratch (MB)"
    print_table(header, map(row, [*REAL, "places", "habitat-2x2"]))
