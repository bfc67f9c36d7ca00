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
from ..core.model.description import Description
from ..core.view.faces import drawing_frame, faces_in
from ..core.view.increments import View
from ..renderer import desktop
from ..renderer.layers import is_tgap, reopen
from .export_view import ask_and_export
from .picking import select_members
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


def _in_view_caption(description: Description) -> str:
    polygons = tr("Faces in view") if description.is_plain else tr("Features in view")
    return {"line": tr("Lines in view"), "point": tr("Points in view")}.get(description.geometry, polygons)


class Panel(QgsMapLayerConfigWidget):
    def __init__(self, layer: QgsVectorLayer, canvas: QgsMapCanvas, parent: QWidget | None) -> None:
        super().__init__(layer, canvas, parent)
        self.setObjectName("tgapPanel")
        self._layer, self._canvas = layer, canvas
        uri, reach = layer.dataProvider().layer_uri, _NOTCHES_PER_OCTAVE * _OCTAVES
        self._slider = QSlider(Qt.Orientation.Horizontal, minimum=-reach, maximum=reach, pageStep=_NOTCHES_PER_OCTAVE)
        self._slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self._slider.setToolTip(tr("To the left, a coarser map. To the right, more detail."))
        self._slider.setValue(round(math.log2(uri.detail) * _NOTCHES_PER_OCTAVE))
        self._lock = QCheckBox(tr("Lock at this scale"), checked=uri.scale is not None)
        self._lock.setToolTip(tr("Keep the present map while you zoom."))
        self._tools = QComboBox(objectName="tools")
        self._tools.addItem(tr("The source's features"), "source")
        self._tools.addItem(tr("The map on screen"), "view")
        self._tools.setCurrentIndex(0 if uri.gives_source else 1)
        self._tools.setEnabled(uri.layer in ("faces", "edges"))
        self._tools.setToolTip(tr("What the attribute table, selecting, Processing, saving and atlases work with."))
        self._labels = {name: QLabel(objectName=name) for name in ("detail", "scale", "imp_sel", "faces")}
        self._plot = LawPlot()
        form = QFormLayout(self)
        form.addRow(self._labels["detail"])
        form.addRow(self._slider)
        form.addRow(self._lock)
        form.addRow(QLabel(tr("Tables and tools get")))
        form.addRow(self._tools)
        form.addRow(tr("Scale"), self._labels["scale"])
        description = layer.dataProvider().source.description
        if description.is_plain:
            form.addRow(tr("Importance (imp_sel)"), self._labels["imp_sel"])
        form.addRow(_in_view_caption(description), self._labels["faces"])
        form.addRow(self._plot)
        form.addRow(QPushButton(tr("Export This View…"), clicked=lambda: ask_and_export(self, layer, canvas)))

        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS, timeout=self._set_detail)
        self._slider.valueChanged.connect(lambda: self._settle.isActive() or self._settle.start())
        self._lock.toggled.connect(self._set_lock)
        self._tools.currentIndexChanged.connect(self._set_tools)
        canvas.mapCanvasRefreshed.connect(self._show_state)
        self._show_state()

    def apply(self) -> None:
        """Changes take effect at once, so this only hurries a pending one."""
        if self._settle.isActive():
            self._set_detail()

    def _set_detail(self) -> None:
        self._change(detail=round(2 ** (self._slider.value() / _NOTCHES_PER_OCTAVE), 3))

    def _set_lock(self, is_locked: bool) -> None:
        provider = self._layer.dataProvider()
        true_scale = provider.scale_on(desktop.view_of(self._canvas)) * provider.layer_uri.detail
        self._change(scale=true_scale if is_locked else None)

    def _set_tools(self) -> None:
        """A selection goes on meaning the same ground, as far as the other kind of feature can."""
        selected = self._layer.selectedFeatureIds()
        self._change(tools=self._tools.currentData())
        self._layer.selectByIds(selected)
        if self._layer.dataProvider().layer_uri.gives_source:
            select_members(self._layer)
        self._layer.dataChanged.emit()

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
        scale = provider.scale_on(desktop.view_of(self._canvas))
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
