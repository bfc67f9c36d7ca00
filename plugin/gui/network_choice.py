"""The classes that are roads or rivers, and so leave a centre line: as a build would find them, or as ticked."""

from __future__ import annotations

import math
from concurrent.futures import Future, wait
from contextlib import closing
from threading import Event

from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt, QTimer

from ..core.base.progress import Progress, in_background
from ..core.base.text import tr
from ..core.generalize.classes import NULL
from ..core.model.description import Kind
from ..core.options.ranking import Options
from ..processing.building.legend import LegendReader
from ..processing.building.open_layer import OpenLayer
from ..processing.building.order import Pick
from ..processing.building.reading import read_source

_MOST_FEATURES = 20_000  # Of a larger layer, those in the middle stand for all.


class NetworkChoice(QgsCheckableComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("NETWORKS")
        self.chosen: list[str] | None = None  # until the user changes a tick
        self._names: list[str] = []
        self._is_ticking = False
        self._stopped = Event()
        self._search: Future[list[str]] | None = None
        self._poll = QTimer(self, interval=50, timeout=self._show_if_found)
        self.checkedItemsChanged.connect(self._note_choice)

    def list_classes(self, pick: Pick, class_field: str, labels: dict[str, str]) -> None:
        """From the name of each class and its label. The ticks follow, as finding them takes the borders."""
        self.stop()
        labels = labels or {NULL: tr("Long, narrow faces")}
        self._names, self._is_ticking = list(labels), True
        self.chosen = self.chosen and [name for name in self.chosen if name in labels]
        self.clear()
        for name, label in labels.items():
            self.addItemWithCheckState(label or name, Qt.CheckState.Unchecked)
        self._tick(self.chosen or [], tr("None") if self.chosen is not None else tr("Looking…"))
        if self.chosen is None:
            legend, self._stopped = None if class_field else LegendReader.of(pick.layer), Event()
            self._search = in_background(_find, _middle_of(pick), legend, class_field, Progress(self._stopped.is_set))
            self._poll.start()

    def stop(self) -> None:
        self._poll.stop()
        self._stopped.set()
        wait([self._search] if self._search else [], timeout=5)
        self._search = None

    def _show_if_found(self) -> None:
        if self._search is not None and self._search.done():
            self._poll.stop()
            has_failed = self._search.exception() is not None  # The build will say why.
            self._tick([] if has_failed else self._search.result(), tr("Automatic") if has_failed else tr("None"))

    def _tick(self, names: list[str], otherwise: str) -> None:
        self._is_ticking = True
        for index, name in enumerate(self._names):
            self.setItemCheckState(index, Qt.CheckState.Checked if name in names else Qt.CheckState.Unchecked)
        self.setDefaultText(otherwise)
        self._is_ticking = False

    def _note_choice(self) -> None:
        ticked = [name for index, name in enumerate(self._names) if self.itemCheckState(index) == Qt.CheckState.Checked]
        if not self._is_ticking and (ticked or self.chosen is not None or not self._poll.isActive()):
            self._poll.stop()
            self.chosen = ticked
            self._tick(ticked, tr("None"))


def _middle_of(pick: Pick) -> OpenLayer:
    request, count = pick.request(), pick.layer.featureCount() if pick.ids is None else len(pick.ids)
    if count > _MOST_FEATURES:
        request.setFilterRect(pick.layer.extent().scaled(math.sqrt(_MOST_FEATURES / 2 / count)))
    return OpenLayer(
        pick.layer, request.setLimit(_MOST_FEATURES if pick.limit < 0 else min(pick.limit, _MOST_FEATURES))
    )


def _find(layer: OpenLayer, legend: LegendReader | None, class_field: str, progress: Progress) -> list[str]:
    from ..core.polygons.structure import classes_of_ways

    with closing(layer):
        read = read_source(layer, legend, lambda _: None, progress)
    return classes_of_ways(read.source, Options(class_field, kind=Kind.COVER, legend=read.legend), progress)
