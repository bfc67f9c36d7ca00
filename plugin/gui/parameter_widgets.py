"""Processing's own widgets for the parameters of an algorithm, in a dialog of ours."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProject
from qgis.gui import (
    QgsGui,
    QgsMapCanvas,
    QgsProcessingContextGenerator,
    QgsProcessingGui,
    QgsProcessingParameterWidgetContext,
)
from qgis.PyQt.QtWidgets import QLabel, QToolButton, QWidget


class ParameterWidgets(QgsProcessingContextGenerator):
    def __init__(
        self, algorithm: QgsProcessingAlgorithm, left_out: Collection[str], canvas: QgsMapCanvas, parent: QWidget
    ) -> None:
        super().__init__()
        self.context = QgsProcessingContext()
        self.context.setProject(QgsProject.instance())
        self.wrappers: dict[str, Any] = {}
        self._rows: dict[str, tuple[QLabel, QWidget]] = {}
        widget_context = QgsProcessingParameterWidgetContext()
        widget_context.setProject(QgsProject.instance())
        widget_context.setMapCanvas(canvas)
        for parameter in algorithm.parameterDefinitions():
            if not parameter.isDestination() and parameter.name() not in left_out:
                wrapper = self.wrappers[parameter.name()] = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
                    parameter, QgsProcessingGui.WidgetType.Standard
                )
                wrapper.setParent(parent)
                wrapper.setWidgetContext(widget_context)
                wrapper.registerProcessingContextGenerator(self)
                widget = wrapper.createWrappedWidget(self.context)
                widget.setObjectName(parameter.name())
                for button in widget.findChildren(QToolButton):
                    if button.isCheckable():  # "Iterate over this layer", which only the toolbox can do
                        button.hide()
                self._rows[parameter.name()] = QLabel(parameter.description(), toolTip=parameter.toolTip()), widget

    def processingContext(self) -> QgsProcessingContext:
        return self.context

    def link(self) -> None:
        """From now on, the lists of fields follow the layer."""
        for wrapper in self.wrappers.values():
            wrapper.postInitialize(list(self.wrappers.values()))

    def value(self, name: str) -> Any:
        return self.wrappers[name].parameterValue()

    def set_value(self, name: str, value: object) -> None:
        self.wrappers[name].setWidgetValue(value, self.context)

    def row(self, name: str) -> tuple[QLabel, QWidget]:
        return self._rows[name]
