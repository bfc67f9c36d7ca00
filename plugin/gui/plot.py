"""A small plot of the number of features against scale, both logarithmic."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QLocale, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..core.base.text import grouped, tr
from ..core.model.scale_law import ScaleLaw


class LawPlot(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumHeight=150, toolTip=tr("Features in the whole map, against scale"))
        self._law: ScaleLaw | None = None
        self._scale = 0.0

    def show_position(self, law: ScaleLaw, scale: float) -> None:
        self._law, self._scale = law, scale
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._law is None:
            return
        law, painter, palette = self._law, QPainter(self), self.palette()
        changes = max(int(np.argmax(law.face_count != law.face_count[0])), 1)
        first = law.scale[min(changes, len(law.scale) - 1)] / 2 or 1.0
        last, most = max(law.scale[-1], 4 * first), max(int(law.face_count.max()), 2)
        line, left = self.fontMetrics().height(), self.fontMetrics().horizontalAdvance(f"{grouped(most)} ")
        area = QRectF(left, line / 2, self.width() - left - 6, self.height() - 2 * line)

        def point(scale: float, faces: float) -> QPointF:
            across = np.log(np.clip(scale, first, last) / first) / np.log(last / first)
            return QPointF(
                area.left() + across * area.width(),
                area.bottom() - np.log(max(faces, 1)) / np.log(most) * area.height(),
            )

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, palette.base())
        align, below = Qt.AlignmentFlag, QRectF(area.left(), area.bottom() + 2, area.width(), line)
        beside = QRectF(0, 0, left - 3, area.bottom() + line / 2)
        painter.drawText(beside, align.AlignRight | align.AlignTop, grouped(most))
        painter.drawText(beside, align.AlignRight | align.AlignBottom, "1")
        painter.drawText(below, align.AlignLeft, _short(first))
        painter.drawText(below, align.AlignRight, _short(last))
        painter.setPen(QPen(palette.text(), 1.5))
        painter.drawPolyline(QPolygonF([*map(point, law.scale, law.face_count), point(last, law.face_count[-1])]))
        here = point(self._scale, float(np.interp(self._scale, law.scale, law.face_count)))
        painter.setPen(QPen(palette.highlight(), 1))
        painter.setBrush(palette.highlight())
        painter.drawLine(QPointF(here.x(), area.top()), QPointF(here.x(), area.bottom()))
        painter.drawEllipse(here, 4, 4)


def _short(scale: float) -> str:
    """987,654 → 1:990k"""
    rounded = float(f"{scale:.2g}")
    unit, suffix = (1e6, "M") if rounded >= 1e6 else (1e3, "k") if rounded >= 1e4 else (1, "")
    return f"1:{QLocale().toString(rounded / unit)}{suffix}"
