"""What the algorithms have in common."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsProcessingParameterVectorLayer,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..bridge.resources import icon
from ..core.base.errors import Cancelled, TgapError
from ..core.base.progress import Progress
from ..core.base.text import tr
from ..core.store.output import holds_structure
from ..renderer.layers import file_of, is_tgap
from ..renderer.uri import PROVIDER_KEY, LayerUri

Parameters = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    """Subclasses implement `take` and `work`, and raise `TgapError` for what the user can put right."""

    _takes_structure = False

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        """Take from the layers all that `work` needs, on their own thread. They may be gone by the time it runs."""
        raise NotImplementedError

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        raise NotImplementedError

    def deliver(self, results: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """Bring the project up to date with finished work, on its own thread."""

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """QGIS would only log an exception from here, so a failure waits for `processAlgorithm`."""
        self._results: Parameters = {}
        self._failure = _attempt(lambda: self.take(parameters, context))
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        def run() -> None:
            self._results = self.work(parameters, context, feedback or QgsProcessingFeedback())

        # QGIS never frees this exception. Raised inside a handler, it would hold on to all arrays of the work.
        if failure := self._failure or _attempt(run):
            raise QgsProcessingException(failure)
        return self._results

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Parameters:
        if self._results:
            self.deliver(self._results, context, feedback or QgsProcessingFeedback())
        return self._results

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
        self._takes_structure = True
        parameter = QgsProcessingParameterVectorLayer("INPUT", tr("Vario-scale layer or file"))
        self.add(parameter, tr("A GeoPackage that tGAP built, or a layer that shows one."))

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        """QGIS would have GDAL open a built file, and give no cause if that fails."""
        if self._takes_structure and parameters.get("INPUT"):
            parameters = {**parameters, "INPUT": QgsVectorLayer("Point?crs=EPSG:4326", "", "memory")}
        is_fit, message = super().checkParameterValues(parameters, context)
        return is_fit, message

    def structure_path(self, parameters: Parameters, context: QgsProcessingContext) -> Path:
        given = self.structure_input(parameters, context)
        if isinstance(given, str):
            return Path(LayerUri.parse(given.removeprefix(f"{PROVIDER_KEY}://")).location)
        if is_tgap(given) and LayerUri.parse(given.source()).is_remote:
            raise TgapError(tr("“{layer}” comes from a server. This needs the file itself.").format(layer=given.name()))
        if not is_tgap(given) and not holds_structure(Path(file_of(given))):
            message = tr("“{layer}” is no vario-scale layer. Choose one, or build one from it first.")
            raise TgapError(message.format(layer=given.name()))
        return Path(file_of(given))

    def structure_input(self, parameters: Parameters, context: QgsProcessingContext) -> QgsVectorLayer | str:
        """INPUT as a layer if it is a loaded one, and else as text."""
        value = parameters.get("INPUT")
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        elif isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(context.expressionContext())[0]
        if isinstance(value, QgsVectorLayer):
            return value
        text = str(value or "")
        layer = None if os.path.isfile(text) else QgsProcessingUtils.mapLayerFromString(text, context, False)
        return layer if isinstance(layer, QgsVectorLayer) else text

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


def _attempt(run: Callable[[], None]) -> str:
    """Why it failed, or an empty string."""
    try:
        run()
    except Cancelled:
        return ""
    except TgapError as error:
        return str(error)
    except MemoryError:
        return tr(
            "There is not enough memory for this layer. Close other programs, or set a lower MEMORY. "
            "That starts fewer workers."
        )
    return ""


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
