"""A table in which the weights of a layer's classes are typed."""

from __future__ import annotations

import csv
from pathlib import Path

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeature,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QDoubleSpinBox,
    QFileDialog,
    QGridLayout,
    QHeaderView,
    QPushButton,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ..bridge.compat import kind_of
from ..bridge.values import plain_column
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.generalize.classes import class_name
from ..core.options.class_tables import Table, read_weights
from ..core.options.table_sources import table_from_file
from ..styling.expressions import legend_field

_MOST_CLASSES = 1000
_CLASS, _LABEL, _WEIGHT = range(3)


class WeightsTable(QWidget):
    complained = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._table = QTableWidget(0, 3, minimumHeight=180)
        self._table.setHorizontalHeaderLabels([tr("Class"), tr("Legend"), tr("Weight")])
        self._table.horizontalHeader().setSectionResizeMode(_LABEL, QHeaderView.ResizeMode.Stretch)
        self._table.verticalHeader().hide()
        self._table.setItemDelegateForColumn(_WEIGHT, _WeightEditor(self._table))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self._table, 0, 0, 1, 3)
        grid.addWidget(QPushButton(tr("Load…"), clicked=self._ask_and_load, autoDefault=False), 1, 1)
        grid.addWidget(QPushButton(tr("Save…"), clicked=self._ask_and_save, autoDefault=False), 1, 2)
        grid.setColumnStretch(0, 1)

    def list_classes(self, labels: dict[str, str]) -> None:
        """From the name of each class, and its text in the legend."""
        self._table.setRowCount(len(labels))
        for row, texts in enumerate(labels.items()):
            for column, text in enumerate(texts):
                self._table.setItem(row, column, QTableWidgetItem(text))
                self._table.item(row, column).setFlags(Qt.ItemFlag.ItemIsEnabled)
            self._table.setItem(row, _WEIGHT, QTableWidgetItem())
            self._table.item(row, _WEIGHT).setData(Qt.ItemDataRole.EditRole, 1.0)

    def weights(self) -> dict[str, float]:
        cell, rows = self._table.item, range(self._table.rowCount())
        return {cell(row, _CLASS).text(): cell(row, _WEIGHT).data(Qt.ItemDataRole.EditRole) for row in rows}

    def changed(self) -> dict[str, float]:
        return {name: weight for name, weight in self.weights().items() if weight != 1}

    def as_layer(self) -> QgsVectorLayer | None:
        """A table for the WEIGHTS parameter; None if no weight was changed."""
        if not (changed := self.changed()):
            return None
        layer = QgsVectorLayer("None?field=class:string(0)&field=weight:double", tr("Class weights"), "memory")
        for attributes in changed.items():
            feature = QgsFeature(layer.fields())
            feature.setAttributes(list(attributes))
            layer.dataProvider().addFeature(feature)
        return layer

    def load(self, path: Path) -> None:
        try:
            self.take(table_from_file(path, self.weights()))
        except TgapError as error:
            self.complained.emit(str(error))

    def take(self, table: Table) -> None:
        try:
            weights = read_weights(table, list(self.weights()), self.complained.emit)
        except TgapError as error:
            self.complained.emit(str(error))
            return
        for row, weight in enumerate(weights.tolist()):
            self._table.item(row, _WEIGHT).setData(Qt.ItemDataRole.EditRole, weight)

    def save(self, path: Path) -> None:
        try:
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([("class", "weight"), *self.weights().items()])
        except OSError as error:
            self.complained.emit(tr("{path} could not be saved ({cause}).").format(path=path, cause=error.strerror))

    def _ask_and_load(self) -> None:
        if path := QFileDialog.getOpenFileName(
            self, tr("Class weights"), QgsProject.instance().homePath(), "CSV (*.csv *.txt)"
        )[0]:
            self.load(Path(path))

    def _ask_and_save(self) -> None:
        proposal = str(Path(QgsProject.instance().homePath(), "weights.csv"))
        if path := QFileDialog.getSaveFileName(self, tr("Class weights"), proposal, "CSV (*.csv)")[0]:
            self.save(Path(path if Path(path).suffix else f"{path}.csv"))


class _WeightEditor(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, *_: object) -> QWidget:
        return QDoubleSpinBox(parent, decimals=3, maximum=1e9)


def class_labels(layer: QgsVectorLayer, field: str) -> dict[str, str]:
    """The classes in order, each with its text in the legend."""
    index, renderer = layer.fields().lookupField(field), layer.renderer()
    if index < 0:
        return {}
    values = plain_column(list(layer.uniqueValues(index, _MOST_CLASSES)), kind_of(layer.fields()[index]))
    values.sort(key=lambda value: (0, value, "") if isinstance(value, (int, float)) else (1, 0, str(value)))
    categories = (
        renderer.categories()
        if isinstance(renderer, QgsCategorizedSymbolRenderer) and legend_field(layer) == field
        else []
    )
    legend = {class_name(category.value()): category.label() for category in categories}
    return {class_name(value): legend.get(class_name(value), "") for value in values}
