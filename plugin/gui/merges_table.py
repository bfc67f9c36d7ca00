"""The numeric fields of a layer, each with what a merged feature gets in it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QWidget

from ..core.base.text import tr


class MergesTable(QWidget):
    def __init__(self) -> None:
        super().__init__(objectName="merges")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._boxes: dict[str, QComboBox] = {}
        self._chosen: dict[str, str] = {}

    def list_fields(self, names: Sequence[str], guesses: Mapping[str, str], needed: Collection[str], rest: str) -> None:
        """What the user has chosen stays. `rest` is what any other field gets, which will not do for the `needed`."""
        while self._form.rowCount():
            self._form.removeRow(0)
        self._boxes = {name: _Choice(objectName=f"merge:{name}") for name in names}
        for name, box in self._boxes.items():
            for merge, text in ("sum", tr("The sum")), ("mean", tr("The mean")), *[("", rest)] * (name not in needed):
                box.addItem(text, merge)
            wishes = box.findData(self._chosen.get(name, "?")), box.findData(guesses.get(name, ""))
            box.setCurrentIndex(next(index for index in wishes if index >= 0))
            box.currentIndexChanged.connect(
                lambda _, name=name, box=box: self._chosen.update({name: box.currentData()})
            )
            self._form.addRow(name.replace("&", "&&"), box)

    def choose(self, merges: Mapping[str, str]) -> None:
        """In place of all earlier choices, for the next listing."""
        self._chosen = dict(merges)

    def fields(self, merge: str) -> list[str]:
        return [name for name, box in self._boxes.items() if box.currentData() == merge]


class _Choice(QComboBox):
    def __init__(self, **properties: object) -> None:
        super().__init__(focusPolicy=Qt.FocusPolicy.StrongFocus, **properties)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a long list must not change it."""
        event.ignore()
