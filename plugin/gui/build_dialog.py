"""The dialog behind the toolbar button. Its widgets come from the parameters of `tgap:build`."""

from __future__ import annotations

import os
import re
from pathlib import Path, PureWindowsPath
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsProcessingContext, QgsProject, QgsVectorLayer
from qgis.gui import (
    QgsCollapsibleGroupBoxBasic,
    QgsFileWidget,
    QgsGui,
    QgsMessageBar,
    QgsProcessingContextGenerator,
    QgsProcessingGui,
    QgsProcessingParameterWidgetContext,
)
from qgis.PyQt.QtCore import QStandardPaths, QTimer
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QLabel,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.store.output import STRUCTURE, free_path, require_replaceable
from ..processing.base import geopackage_filter, layer_of
from ..processing.outputs import require_not_read
from ..renderer.layers import file_of, tgap_layers
from ..styling.styles import legend_field
from .weights_table import WeightsTable

_ON_TOP = "INPUT", "CLASS_FIELD"
_BUILT_FROM = "tgap/output"  # a custom property of the source layer: the name of the file, or in old projects its path


class BuildDialog(QDialog):
    def __init__(self, iface: Any, layer: QgsVectorLayer) -> None:
        super().__init__(iface.mainWindow(), objectName="tgapBuildDialog", windowTitle=tr("Build Vario-Scale Map"))
        self._algorithm = QgsApplication.processingRegistry().createAlgorithmById("tgap:build")
        self._contexts = _Contexts()
        self._wrappers: dict[str, Any] = {}
        self._bar, self._weights = QgsMessageBar(), WeightsTable()
        self._output = QgsFileWidget(storageMode=QgsFileWidget.StorageMode.SaveFile, filter=geopackage_filter())
        self._output.setObjectName("OUTPUT")
        self._output.setToolTip(self._algorithm.parameterDefinition("OUTPUT").help())
        self._weights_box = QgsCollapsibleGroupBoxBasic(tr("Class weights"))
        self._lay_out(iface)

        self._wrappers["INPUT"].setWidgetValue(layer, self._contexts.context)
        for wrapper in self._wrappers.values():
            wrapper.postInitialize(list(self._wrappers.values()))
        self._proposed_for = ""
        self._propose()
        self._wrappers["INPUT"].widgetValueHasChanged.connect(self._propose)
        self._wrappers["CLASS_FIELD"].widgetValueHasChanged.connect(self._forget_classes)
        self._weights_box.collapsedStateChanged.connect(self._list_classes)
        self._weights.complained.connect(self._complain)

    def layer(self) -> QgsVectorLayer | None:
        return layer_of(
            self._algorithm, {"INPUT": self._wrappers["INPUT"].parameterValue()}, "INPUT", self._contexts.context
        )

    def parameters(self) -> dict[str, Any]:
        values = {name: wrapper.parameterValue() for name, wrapper in self._wrappers.items()}
        path = Path(
            QgsProject.instance().homePath() or Path.home(), os.path.expanduser(self._output.filePath().strip())
        )
        output = str(path) if path.suffix.lower() == ".gpkg" else f"{path}.gpkg"
        return {**values, "WEIGHTS": self._weights.as_layer() or values["WEIGHTS"], "OUTPUT": output}

    def accept(self) -> None:
        """Stay open for a mistake that can be seen now."""
        layer, parameters = self.layer(), self.parameters()
        try:
            if layer is None or not self._output.filePath().strip():
                raise TgapError(tr("Choose a polygon layer and a file to write."))
            if self._weights.as_layer() is not None and self._wrappers["WEIGHTS"].parameterValue():
                raise TgapError(tr("Type the weights or choose a table of them, not both."))
            require_not_read(parameters["OUTPUT"], [file_of(layer)])
            require_replaceable(Path(parameters["OUTPUT"]), STRUCTURE)
        except TgapError as error:
            self._complain(str(error))
            return
        layer.setCustomProperty(_BUILT_FROM, Path(parameters["OUTPUT"]).name)
        super().accept()

    def _lay_out(self, iface: Any) -> None:
        top, more_box = QFormLayout(), QgsCollapsibleGroupBoxBasic(tr("More options"))
        more = QFormLayout(more_box)
        widget_context = QgsProcessingParameterWidgetContext()
        widget_context.setProject(QgsProject.instance())
        widget_context.setMapCanvas(iface.mapCanvas())
        for parameter in self._algorithm.parameterDefinitions():
            if not parameter.isDestination():
                wrapper = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
                    parameter, QgsProcessingGui.WidgetType.Standard
                )
                wrapper.setParent(self)
                wrapper.setWidgetContext(widget_context)
                wrapper.registerProcessingContextGenerator(self._contexts)
                widget = wrapper.createWrappedWidget(self._contexts.context)
                widget.setObjectName(parameter.name())
                for button in widget.findChildren(QToolButton):
                    if button.isCheckable():  # "Iterate over this layer", which only the toolbox can do
                        button.hide()
                label = QLabel(parameter.description(), toolTip=parameter.toolTip())
                (top if parameter.name() in _ON_TOP else more).addRow(label, widget)
                self._wrappers[parameter.name()] = wrapper
        top.addRow(tr("Vario-scale file"), self._output)
        weights = QVBoxLayout(self._weights_box)
        weights.addWidget(QLabel(tr("A face of weight 4 lasts as long as one four times its size."), wordWrap=True))
        weights.addWidget(self._weights)

        self._page = QWidget()
        column = QVBoxLayout(self._page)
        column.addWidget(QLabel(self._algorithm.shortDescription(), wordWrap=True))
        column.addLayout(top)
        for box in self._weights_box, more_box:
            box.setCollapsed(True)
            box.collapsedStateChanged.connect(lambda: QTimer.singleShot(0, self._fit))
            column.addWidget(box)
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroll.setWidget(self._page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        whole = QVBoxLayout(self)
        for widget in self._bar, scroll, buttons:
            whole.addWidget(widget)
        self.resize(640, 300)

    def _fit(self) -> None:
        self.resize(
            self.width(), min(self._page.sizeHint().height() + 80, self.screen().availableSize().height() - 100)
        )

    def _propose(self) -> None:
        layer = self.layer()
        if layer is not None and layer.id() != self._proposed_for:
            self._proposed_for = layer.id()
            self._wrappers["CLASS_FIELD"].setWidgetValue(legend_field(layer), self._contexts.context)
            self._output.setFilePath(str(proposed_output(layer)))
            self._forget_classes()

    def _forget_classes(self) -> None:
        self._weights.list_classes(None, "")
        self._list_classes()

    def _list_classes(self) -> None:
        """Only once the table shows: on a large layer it takes a moment."""
        if not self._weights_box.isCollapsed() and not self._weights.weights():
            self._weights.list_classes(self.layer(), self._wrappers["CLASS_FIELD"].parameterValue() or "")

    def _complain(self, message: str) -> None:
        self._bar.pushMessage(message, Qgis.MessageLevel.Warning, 0)


class _Contexts(QgsProcessingContextGenerator):
    def __init__(self) -> None:
        super().__init__()
        self.context = QgsProcessingContext()
        self.context.setProject(QgsProject.instance())

    def processingContext(self) -> QgsProcessingContext:
        return self.context


def proposed_output(layer: QgsVectorLayer) -> Path:
    """The file that this project shows of an earlier build; else a new name beside the layer, the project or home.

    Only a layer's source follows a project that is copied or moved, so no other path is trusted.
    """
    name = PureWindowsPath(layer.customProperty(_BUILT_FROM) or "").name
    shown = {Path(file_of(one)) for one in tgap_layers(QgsProject.instance())}
    if len(earlier := [path for path in shown if name and path.name == name and path.parent.is_dir()]) == 1:
        return earlier[0]
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = os.path.dirname(file_of(layer)), QgsProject.instance().homePath(), documents
    folder = Path(next((one for one in folders if os.path.isdir(one) and os.access(one, os.W_OK)), Path.home()))
    stem = re.sub(r"[^\w-]+", "_", layer.name()).strip("_")[:80] or "layer"
    return free_path(folder / f"{stem}_tgap.gpkg")
