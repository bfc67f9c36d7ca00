"""Line and point layers: building beside tippecanoe, ten times the input, and drawing beside the source."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence

import numpy as np
from building import tippecanoe_seconds
from datasets import NETWORKS, built, source
from drawing import SIZE
from headless import draw, view_of
from measure import print_table, seconds
from qgis.core import QgsPointXY, QgsVectorLayer
from support.product import tgap_layer

Row = Sequence[object]
_WINDOWS = 9


def beside_tippecanoe() -> None:
    def row(name: str) -> Row:
        ours, theirs = built(name).seconds, tippecanoe_seconds(name)
        return name, ours, theirs, ours / theirs

    print_table(["Layer", "tGAP (s)", "tippecanoe (s)", "ratio"], map(row, NETWORKS))


def growth() -> None:
    def row(name: str) -> Row:
        one, ten = built(name), built(f"{name}-10")
        return name, one.seconds, ten.seconds, ten.seconds / one.seconds, ten.megabytes

    print_table(["Layer", "Once (s)", "Ten times (s)", "ratio", "Memory (MB)"], map(row, NETWORKS))


def at_every_zoom() -> None:
    """Medians of windows around seeded features. The file is opened anew for each zoom and each full extent."""
    print_table(
        ["Layer", "Zoom", "tGAP (ms)", "Source (ms)", "ratio"], (row for name in NETWORKS for row in _zooms(name))
    )


def _zooms(name: str) -> Iterator[Row]:
    original = QgsVectorLayer(str(source(name)))
    picks = np.random.default_rng(0).choice(sorted(original.allFeatureIds()), _WINDOWS).tolist()
    centres = [QgsPointXY(original.getFeature(pick).geometry().vertexAt(0)) for pick in picks]
    for zoom in 1, 2, 4, 8, 16, 64, 256:
        times = []
        for centre in centres:
            if zoom == 1 or not times:
                layer = pair = None
                gc.collect()  # Layers on one file share a cache for as long as any of them lives.
                layer = tgap_layer(built(name).path)
                original.setRenderer(layer.renderer().clone())
            pair = (layer, original) if len(times) % 2 else (original, layer)  # The first draw is the slower.
            took = {one.id(): seconds(draw, view_of(one, SIZE, zoom, None if zoom == 1 else centre)) for one in pair}
            times.append((took[layer.id()], took[original.id()]))
        ours, plain = np.median(times, axis=0).tolist()
        yield name, zoom, ours * 1000, plain * 1000, ours / plain
