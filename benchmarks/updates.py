"""What an edit of ten neighbouring features costs, against a full build."""

from __future__ import annotations

import shutil
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from datasets import WORK, source
from measure import print_table
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsProject, QgsRectangle, QgsVectorLayer, edit
from support.product import Log, run

_PLACES = (0.3, 0.4), (0.55, 0.5), (0.7, 0.65), (0.45, 0.25), (0.6, 0.35)  # as shares of habitat's extent


class Times(NamedTuple):
    full: float
    reported: list[float]
    searched: list[float]


def ten_features(folder: Path = WORK) -> None:
    """The edits are at the same places in both layers. Each figure is the median of five."""
    extent = QgsVectorLayer(str(source("habitat"))).extent()
    places = [
        QgsPointXY(extent.xMinimum() + x * extent.width(), extent.yMinimum() + y * extent.height()) for x, y in _PLACES
    ]

    def row(is_compact: bool) -> Sequence[object]:
        alone, (full, reported, searched) = (
            _times(one, is_compact, places, folder) for one in ("habitat", "habitat-2x2")
        )
        usual, search = median(reported), median(searched)
        ratio = median(one / other for one, other in zip(reported, alone.reported))
        return is_compact, full, usual, 100 * usual / full, max(reported), search, 100 * search / full, ratio

    header = (
        "COMPACT",
        "2 × 2 in full (s)",
        "Reported (s)",
        "%",
        "Slowest (s)",
        "Searched (s)",
        "%",
        "Reported, × habitat",
    )
    print_table(header, map(row, (False, True)))


def _times(name: str, is_compact: bool, places: list[QgsPointXY], folder: Path) -> Times:
    copy, path = Path(shutil.copy(source(name), folder / "edited.gpkg")), folder / "edited_tgap.gpkg"
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(copy), name))
    times = Times(_timed("tgap:build", "", INPUT=layer, CLASS_FIELD="class", COMPACT=is_compact, OUTPUT=path), [], [])
    for place in places:
        with edit(layer):
            for number, values in _other_classes(layer, place).items():
                layer.changeAttributeValues(number, values)
        times.reported.append(_timed("tgap:rebuild", "QGIS has reported", INPUT=path))
    for place in places:
        layer.dataProvider().changeAttributeValues(_other_classes(layer, place))  # No layer hears of this.
        times.searched.append(_timed("tgap:rebuild", "updated in place", INPUT=path))
    QgsProject.instance().clear()
    for one in copy, path:
        one.unlink()
    return times


def _other_classes(layer: QgsVectorLayer, place: QgsPointXY) -> dict[int, dict[int, object]]:
    """The ten features nearest to a place pass their classes on in a circle."""
    reach, near, point = layer.extent().width() / 2000, [], QgsGeometry.fromPointXY(place)
    while len(near) < 10:
        reach *= 2
        near = list(layer.getFeatures(QgsFeatureRequest(QgsRectangle.fromCenterAndSize(place, reach, reach))))
    ten = sorted(near, key=lambda one: one.geometry().centroid().distance(point))[:10]
    classes = sorted({one["class"] for one in ten})
    following = dict(zip(classes, [*classes[1:], classes[0]]))
    return {one.id(): {one.fieldNameIndex("class"): following[one["class"]]} for one in ten}


def _timed(algorithm: str, expected: str, **parameters: object) -> float:
    log, start = Log(), time.perf_counter()
    run(algorithm, log, **parameters)
    if expected not in log.text:
        raise RuntimeError(f"It went another way: {log.text}")
    return time.perf_counter() - start
