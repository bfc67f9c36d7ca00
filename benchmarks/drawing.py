"""Draw times at 1600 × 1000. Each is the median of several windows that their layer has not drawn before."""

from __future__ import annotations

import gc
import os
import time
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from datasets import REAL, built, source
from headless import draw, view_of
from measure import memory_in_mb, print_table, seconds
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsMemoryProviderUtils,
    QgsPointXY,
    QgsVector,
    QgsVectorLayer,
    QgsWkbTypes,
)
from support.drawing import drawn
from support.files import sql
from support.product import tgap_layer

SIZE = 1600, 1000
_WINDOWS, _PANS = 16, 6
_WAYS = (1, 0), (0, 1), (-1, 0), (0, -1)


@cache
def places(path: Path, count: int) -> list[QgsPointXY]:
    """Seeded places at which there is data. The file must have the papers' tables."""
    corners = sql(path, "SELECT xmin, ymin FROM tgap_faces WHERE imp_low = 0")
    return [QgsPointXY(*corners[pick]) for pick in np.random.default_rng(0).integers(0, len(corners), count)]


def at_every_zoom() -> None:
    """The file is opened anew for each zoom, and for each draw of the full extent. No features are kept from before."""
    header = "Layer", "Zoom", "Faces", "tGAP (ms)", "Source (ms)", "ratio", "Memory layer (ms)", "ratio"
    print_table(header, (row for name in REAL for row in zooms(name)))


def zooms(name: str, kind: int = 0) -> Iterator[Sequence[object]]:
    path, original = built(name, kind).path, _original(name, kind)
    centres = places(built(name).path, _WINDOWS)
    for zoom in _zooms(name):
        figures = []
        for centre in centres:
            if zoom == 1 or not figures:
                layer = pair = None
                gc.collect()  # Layers on one file share a cache for as long as any of them lives.
            layer = tgap_layer(path)
            view = view_of(layer, SIZE, zoom, None if zoom == 1 else centre)
            pair = (layer, original) if len(figures) % 2 else (original, layer)  # The first draw is the slower.
            took = {one.id(): _draw_instead(view, one) for one in pair}
            copy = _in_memory(layer, view)
            figures.append((copy.featureCount(), took[layer.id()], took[original.id()], _draw_instead(view, copy)))
        faces, ours, plain, memory = np.median(figures, axis=0).tolist()
        yield name, zoom, int(faces), ours * 1000, plain * 1000, ours / plain, memory * 1000, ours / memory


def pans() -> None:
    """From a window that was just drawn, by a tenth of the screen and on in the same direction."""
    header = "Layer", "Zoom", "First pan (ms)", "Source (ms)", "ratio", f"Mean of {_PANS} (ms)", "Source (ms)", "ratio"
    print_table(header, (row for name in REAL for row in _pans(name)))


def _pans(name: str) -> Iterator[Sequence[object]]:
    path, original = built(name).path, _original(name, 0)
    for zoom in _zooms(name):
        figures, layer = [], None
        gc.collect()
        for number, centre in enumerate(places(path, _WINDOWS // 2)):
            layer = tgap_layer(path)
            view, (east, north) = view_of(layer, SIZE, zoom, None if zoom == 1 else centre), _WAYS[number // 2]
            times = []
            for _ in range(1 + _PANS):
                took = {one.id(): _draw_instead(view, one) for one in (layer, original)[:: 1 if number % 2 else -1]}
                times.append((took[layer.id()], took[original.id()]))
                _pan(view, east / 10, north / 10)
            figures.append((*times[1], *np.mean(times[1:], axis=0)))
        first, first_plain, mean, mean_plain = (1000 * np.median(figures, axis=0)).tolist()
        yield name, zoom, first, first_plain, first / first_plain, mean, mean_plain, mean / mean_plain


def first_views() -> None:
    """Opening a file and drawing one window of it, for a small file and a large one."""

    def row(small: str, large: str, zoom: float, centres: Sequence[QgsPointXY | None]) -> Sequence[object]:
        views = [view_of(tgap_layer(built(small).path), SIZE, zoom, centre) for centre in centres]
        paths = built(small).path, built(large).path
        times = [[_open_and_draw(path, view) for path in paths] for view in views]
        one, other = np.median(times, axis=0).tolist()
        return small, large, one * 1000, other * 1000, other / one

    cases = (
        ("habitat", "habitat-4x4", 4, places(built("habitat").path, 15)),
        ("habitat", "habitat-4x4", 64, places(built("habitat").path, 15)),
        ("ocean-500", "ocean-50000", 3, [QgsPointXY(1100, 1100)] * 15),
        ("edge-10000", "edge-1000000", 1, [None] * 15),
    )
    print_table(["Small file", "Large file", "(ms)", "(ms)", "ratio"], (row(*case) for case in cases))


def stamina() -> None:
    layer, random = tgap_layer(built("habitat").path), np.random.default_rng(0)
    centres, stops, rows = places(built("habitat").path, 1000), [], []
    for number, centre in enumerate(centres, 1):
        job = QgsMapRendererParallelJob(view_of(layer, SIZE, 2 ** random.uniform(0, 8), centre))
        job.start()
        if number % 4:
            time.sleep(random.uniform(0, 0.08))
            stops.append(seconds(job.cancel) * 1000)
        job.waitForFinished()
        if not number % 250:
            rows.append((number, memory_in_mb("VmRSS"), len(os.listdir("/proc/self/fd")), max(stops)))
    print_table(["Zooms", "Memory (MB)", "Open files", "Slowest stop of a superseded draw (ms)"], rows)


def _original(name: str, kind: int) -> QgsVectorLayer:
    """The source, in the style of the built file."""
    original, styled = QgsVectorLayer(str(source(name))), tgap_layer(built(name, kind).path)
    original.setRenderer(styled.renderer().clone())
    return original


def _zooms(name: str) -> list[int]:
    return [4**power for power in range(7 if name == "communes" else 5)]


def _pan(view: QgsMapSettings, east: float, north: float) -> None:
    extent = view.visibleExtent()
    view.setExtent(extent + QgsVector(east * extent.width(), north * extent.height()))
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(view))
    view.setExpressionContext(context)


def _open_and_draw(path: Path, view: QgsMapSettings) -> float:
    gc.collect()
    return seconds(lambda: _draw_instead(view, tgap_layer(path)))


def _draw_instead(view: QgsMapSettings, layer: QgsVectorLayer) -> float:
    view.setLayers([layer])
    return seconds(draw, view)


def _in_memory(layer: QgsVectorLayer, view: QgsMapSettings) -> QgsVectorLayer:
    """A memory layer with exactly the polygons that the draw was given."""
    copy = QgsMemoryProviderUtils.createMemoryLayer("", layer.fields(), QgsWkbTypes.Type.MultiPolygon, layer.crs())
    box = view.visibleExtent()
    shown = drawn(layer, (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()), view.scale())
    copy.dataProvider().addFeatures(shown.features)
    copy.setRenderer(layer.renderer().clone())
    copy.setSimplifyMethod(layer.simplifyMethod())
    if copy.featureCount() != len(shown.ids):
        raise RuntimeError("the memory layer refused a polygon")
    return copy
