"""A dialog with a few rows on top and the rest folded away, whose size follows what it shows."""

from __future__ import annotations

from qgis.core import Qgis
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsMessageBar
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ..core.base.text import tr

Row = tuple[QWidget, QWidget]  # a label and what it names
_LEAST_WIDTH = 640


class FoldingDialog(QDialog):
    def __init__(self, parent: QWidget, introduction: str, **properties: str) -> None:
        super().__init__(parent, **properties)
        self.bar, self._shelf, self._page = QgsMessageBar(), QWidget(self, visible=False), QWidget()
        self._fit_timer = QTimer(self, singleShot=True, interval=0, timeout=self._fit)
        self._top, self._more, self._column = QFormLayout(), QFormLayout(), QVBoxLayout(self._page)
        self._column.addWidget(QLabel(introduction, wordWrap=True))
        self._column.addLayout(self._top)
        self._column.addStretch()
        self._scroll = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self._scroll.setWidget(self._page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        whole = QVBoxLayout(self)
        for widget in self.bar, self._scroll, buttons:
            whole.addWidget(widget)

    def add_fold(self, title: str, *widgets: QWidget) -> QgsCollapsibleGroupBoxBasic:
        box = QgsCollapsibleGroupBoxBasic(title)
        column = QVBoxLayout(box)
        for widget in widgets:
            column.addWidget(widget)
        box.setCollapsed(True)
        box.collapsedStateChanged.connect(self.fit_soon)
        self._column.insertWidget(self._column.count() - 1, box)
        return box

    def add_rows(self, rows: list[Row]) -> None:
        """They show once they are arranged. This adds the last fold, for those that are not on top."""
        for row in rows:
            self._put_away(row)
        more = QWidget()
        more.setLayout(self._more)
        self._more.setContentsMargins(0, 0, 0, 0)
        self.add_fold(tr("More options"), more)

    def arrange(self, top: list[Row], more: list[Row]) -> None:
        for form in self._top, self._more:
            while form.rowCount():
                taken = form.takeRow(0)
                self._put_away((taken.labelItem.widget(), taken.fieldItem.widget()))
        for form, rows in (self._top, top), (self._more, more):
            for label, widget in rows:
                form.addRow(label, widget)
                label.show()
                widget.show()
        self.fit_soon()

    def complain(self, message: str) -> None:
        self.bar.pushMessage(message, Qgis.MessageLevel.Warning, 0)
        self.fit_soon()

    def fit_soon(self) -> None:
        self._fit_timer.start()

    def _put_away(self, row: Row) -> None:
        """A form would leave room for a hidden row."""
        for widget in row:
            widget.setParent(self._shelf)

    def _fit(self) -> None:
        """As wide as the words of the language need, and as high as the screen allows."""
        self.layout().activate()
        room, frame = self.screen().availableSize(), self.size() - self._scroll.size()
        needed = self._page.minimumSizeHint().width() + self._scroll.verticalScrollBar().sizeHint().width()
        width = min(max(self.width(), _LEAST_WIDTH, needed + frame.width()), room.width())
        height = self._page.layout().totalHeightForWidth(width - frame.width()) + frame.height() + 4
        self.resize(width, min(height, room.height() - 100))
        if (overhang := self.frameGeometry().bottom() - self.screen().availableGeometry().bottom()) > 0:
            self.move(self.x(), self.y() - overhang)


def side_by_side(wide: QWidget, narrow: QWidget) -> QWidget:
    both = QWidget()
    row = QHBoxLayout(both)
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(wide, 1)
    row.addWidget(narrow)
    return both
