"""What the algorithms have in common."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..bridge.resources import icon
from ..core.base.errors import Cancelled, TgapError
from ..core.base.progress import Progress
from ..core.base.text import tr
from ..core.store.output import holds_structure, require_only_layer_like
from ..renderer.layers import is_same_file
from ..renderer.uri import LayerUri

Parameters = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    """Subclasses implement `work`, and raise `TgapError` for what the user can put right."""

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        raise NotImplementedError

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        try:
            return self.work(parameters, context, feedback or QgsProcessingFeedback())
        except Cancelled:
            return {}
        except TgapError as error:
            message = str(error)
        except MemoryError:
            message = tr("There is not enough memory for this layer. Build it in parts, or on a larger computer.")
        # QGIS never frees this exception. Raised inside a handler, it would hold on to all arrays of the work.
        raise QgsProcessingException(message)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return icon()

    def add(self, parameter: QgsProcessingParameterDefinition, help_text: str, *, advanced: bool = False) -> None:
        parameter.setHelp(help_text)
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)

    def add_structure_input(self) -> None:
        parameter = QgsProcessingParameterFile("INPUT", tr("Vario-scale file"), fileFilter=geopackage_filter())
        self.add(parameter, tr("A GeoPackage that tGAP built."))

    def structure_path(self, parameters: Parameters, context: QgsProcessingContext) -> Path:
        return Path(LayerUri.parse(self.parameterAsFile(parameters, "INPUT", context)).location)

    def number(self, parameters: Parameters, name: str, context: QgsProcessingContext) -> float | None:
        """An optional number; None if it is not given."""
        return (
            self.parameterAsDouble(parameters, name, context)
            if self.parameterAsString(parameters, name, context)
            else None
        )

    def shortHelpString(self) -> str:
        """QGIS shows the help of parameters as tool tips only, so the side panel repeats it."""
        parts = [f"<b>{one.description()}</b>: {one.help()}" for one in self.parameterDefinitions()]
        return "\n".join([self.shortDescription(), *parts])


def optional_number(name: str, label: str, *, whole: bool = False, least: float = 0) -> QgsProcessingParameterNumber:
    kind = QgsProcessingParameterNumber.Type.Integer if whole else QgsProcessingParameterNumber.Type.Double
    return QgsProcessingParameterNumber(name, label, kind, optional=True, minValue=least)


def geopackage_filter() -> str:
    return tr("GeoPackage") + " (*.gpkg)"


def progress_of(feedback: QgsProcessingFeedback) -> Progress:
    return Progress(
        feedback.isCanceled, lambda fraction: feedback.setProgress(100 * fraction), feedback.setProgressText
    )


def layer_of(
    algorithm: QgsProcessingAlgorithm, parameters: Parameters, name: str, context: QgsProcessingContext
) -> QgsVectorLayer | None:
    """The layer behind a parameter, also where only its selection is asked for."""
    value = parameters.get(name)
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = QgsProperty(value.source)
    return algorithm.parameterAsVectorLayer({name: value}, name, context)


def file_of(layer: QgsVectorLayer | None) -> str:
    """The file behind a layer, or an empty string."""
    if layer is None:
        return ""
    return str(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")


def require_not_read(output: str, inputs: list[str]) -> None:
    """No output may take the place of a file that the same run uses."""
    if any(name and is_same_file(output, name) for name in inputs):
        raise TgapError(tr("{path} is also an input or another output. Choose another output.").format(path=output))


def require_harmless_sink(destination: str, inputs: list[str], own_fields: set[str]) -> None:
    """QGIS replaces the whole file of an output layer without asking. `own_fields` mark an earlier result."""
    require_not_read(destination, inputs)
    if holds_structure(Path(destination)):
        raise TgapError(
            tr("{path} is a vario-scale file, which would be lost. Choose another output.").format(path=destination)
        )
    require_only_layer_like(Path(destination), own_fields)
