"""The page of a tGAP layer in the Layer Styling panel. Its settings live in the layer's source string."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas, QgsMapLayerComboBox, QgsMapLayerConfigWidget, QgsMapLayerConfigWidgetFactory
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QDockWidget, QFormLayout, QLabel, QPushButton, QSlider, QWidget

from ..bridge.geometry import window_of
from ..bridge.resources import icon
from ..core.base.errors import TgapError
from ..core.base.progress import UNWATCHED
from ..core.base.text import grouped, tr
from ..core.view.faces import drawing_frame, faces_in
from ..core.view.increments import View
from ..renderer.layers import is_tgap, reopen
from .export_view import ask_and_export
from .plot import LawPlot

_NOTCHES_PER_OCTAVE, _OCTAVES = 4, 3
_SETTLE_MS = 60
_MOST_COUNTED = 20_000


class PanelFactory(QgsMapLayerConfigWidgetFactory):
    def __init__(self) -> None:
        super().__init__(tr("Vario-scale"), icon())
        self._panels: list[Panel] = []

    def supportsStyleDock(self) -> bool:
        return True

    def supportsLayer(self, layer: QgsMapLayer) -> bool:
        return is_tgap(layer) and layer.isValid()

    def createWidget(
        self, layer: QgsMapLayer, canvas: QgsMapCanvas, dockWidget: bool = True, parent: QWidget = None
    ) -> Panel:
        self._panels = [*(one for one in self._panels if not sip.isdeleted(one)), Panel(layer, canvas, parent)]
        return self._panels[-1]

    def install(self, iface: Any) -> None:
        iface.registerMapLayerConfigWidgetFactory(self)
        _list_pages_anew(iface)

    def remove(self, iface: Any) -> None:
        iface.unregisterMapLayerConfigWidgetFactory(self)
        sip.transferto(self, None)  # A page that QGIS still lists must not point to freed memory.
        _list_pages_anew(iface)
        for panel in self._panels:
            if not sip.isdeleted(panel):
                panel.deleteLater()


def _list_pages_anew(iface: Any) -> None:
    """The styling panel looks for pages only when it is given another layer."""
    dock = iface.mainWindow().findChild(QDockWidget, "LayerStyling")
    combo = dock.findChild(QComboBox, "mLayerCombo") if dock else None
    if combo is not None and combo.inherits("QgsMapLayerComboBox") and is_tgap(iface.activeLayer()):
        choice = sip.cast(combo, QgsMapLayerComboBox)
        layer = choice.currentLayer()
        choice.layerChanged.emit(None)
        choice.layerChanged.emit(layer)


class Panel(QgsMapLayerConfigWidget):
    def __init__(self, layer: QgsVectorLayer, canvas: QgsMapCanvas, parent: QWidget | None) -> None:
        super().__init__(layer, canvas, parent)
        self.setObjectName("tgapPanel")
        self._layer, self._canvas = layer, canvas
        uri, reach = layer.dataProvider().layer_uri, _NOTCHES_PER_OCTAVE * _OCTAVES
        self._slider = QSlider(Qt.Orientation.Horizontal, minimum=-reach, maximum=reach, pageStep=_NOTCHES_PER_OCTAVE)
        self._slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self._slider.setToolTip(tr("To the left, fewer and larger faces. To the right, more detail."))
        self._slider.setValue(round(math.log2(uri.detail) * _NOTCHES_PER_OCTAVE))
        self._lock = QCheckBox(tr("Lock at this scale"), checked=uri.scale is not None)
        self._lock.setToolTip(tr("Keep the present map while you zoom."))
        self._labels = {name: QLabel(objectName=name) for name in ("detail", "scale", "imp_sel", "faces")}
        self._plot = LawPlot()
        form = QFormLayout(self)
        form.addRow(self._labels["detail"])
        form.addRow(self._slider)
        form.addRow(self._lock)
        form.addRow(tr("Scale"), self._labels["scale"])
        form.addRow(tr("Importance (imp_sel)"), self._labels["imp_sel"])
        form.addRow(tr("Faces in view"), self._labels["faces"])
        form.addRow(self._plot)
        form.addRow(QPushButton(tr("Export This View…"), clicked=lambda: ask_and_export(self, layer, canvas)))

        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS, timeout=self._set_detail)
        self._slider.valueChanged.connect(lambda: self._settle.isActive() or self._settle.start())
        self._lock.toggled.connect(lambda locked: self._change(scale=canvas.scale() if locked else None))
        canvas.mapCanvasRefreshed.connect(self._show_state)
        self._show_state()

    def apply(self) -> None:
        """Changes take effect at once, so this only hurries a pending one."""
        if self._settle.isActive():
            self._set_detail()

    def _set_detail(self) -> None:
        self._change(detail=round(2 ** (self._slider.value() / _NOTCHES_PER_OCTAVE), 3))

    def _change(self, **changes: Any) -> None:
        if not sip.isdeleted(self._layer):
            reopen(self._layer, **changes)
            QgsProject.instance().setDirty()
            self._show_state()

    def _show_state(self) -> None:
        if sip.isdeleted(self._layer) or self._layer.dataProvider().source is None:
            return
        provider, map_scale = self._layer.dataProvider(), self._canvas.scale()
        law, uri = provider.source.description.law, provider.layer_uri
        scale = uri.shown_scale(map_scale)
        shown = "" if round(scale) == round(map_scale) else " " + tr("(showing 1:{scale})").format(scale=grouped(scale))
        self._labels["detail"].setText(tr("Detail × {detail:.2f}").format(detail=uri.detail))
        self._labels["scale"].setText(f"1:{grouped(map_scale)}{shown}")
        imp_sel = float(f"{law.imp_sel_at(scale):.3g}")
        self._labels["imp_sel"].setText(grouped(imp_sel) if imp_sel >= 100 else f"{imp_sel:g}")
        self._labels["faces"].setText(self._faces_in_view(provider, scale))
        self._plot.show_position(law, scale)

    def _faces_in_view(self, provider: Any, scale: float) -> str:
        source = provider.source
        extent = self._canvas.mapSettings().outputExtentToLayerExtent(self._layer, self._canvas.extent())
        window, cut = window_of(extent, source.description.extent), source.description.law.at_scale(scale)
        if not window.meets(source.description.extent):
            return "0"
        window = window.within(drawing_frame(source, window))
        if provider.layer_uri.is_remote and source.memory.exactly(View(window, cut)) is None:
            return "…"
        try:
            by_box = len(source.faces(window, cut, UNWATCHED))
            is_quick = by_box < _MOST_COUNTED and not provider.layer_uri.is_remote
            return grouped(len(faces_in(source, window, cut))) if is_quick else f"≈ {grouped(by_box)}"
        except TgapError:
            return "?"  # The draw has said why.
