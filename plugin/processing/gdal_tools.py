"""The toolbox's GDAL algorithms open a layer's file themselves, where they would not find the map."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ..core.base.text import tr
from ..core.store.output import holds_structure
from ..renderer.layers import file_of, is_tgap
from .base import Parameters, layer_of

_MODULE = "processing.algs.gdal.GdalAlgorithm"


class GdalTools:
    """Until `remove`, they get a copy of a vario-scale layer's features, as they do for a layer in memory."""

    def __init__(self) -> None:
        self._wrapped: tuple[Any, Any] | None = None  # the class, and its own method
        QgsApplication.processingRegistry().providerAdded.connect(self._wrap)
        self._wrap()

    def remove(self) -> None:
        QgsApplication.processingRegistry().providerAdded.disconnect(self._wrap)
        if self._wrapped is not None:
            base, original = self._wrapped
            base.getOgrCompatibleSource = original

    def _wrap(self, _: str = "") -> None:
        base = getattr(sys.modules.get(_MODULE), "GdalAlgorithm", None)
        if self._wrapped is not None or base is None or not hasattr(base, "getOgrCompatibleSource"):
            return
        original = base.getOgrCompatibleSource

        def source_for_gdal(
            algorithm: Any, parameter_name: str, parameters: Parameters, context: Any, feedback: Any, executing: bool
        ) -> Any:
            readable = _readable(algorithm, parameter_name, parameters, context, feedback, executing)
            return original(algorithm, parameter_name, readable, context, feedback, executing)

        self._wrapped, base.getOgrCompatibleSource = (base, original), source_for_gdal


def _readable(
    algorithm: Any, name: str, parameters: Parameters, context: Any, feedback: Any, executing: bool
) -> Parameters:
    layer = layer_of(algorithm, parameters, name, context)
    if is_tgap(layer) and not executing:  # The command is only shown, with a placeholder for the copy.
        return {**parameters, name: QgsVectorLayer("Point?crs=EPSG:4326", "", "memory")}
    if is_tgap(layer):
        return {**parameters, name: _copy(algorithm, name, parameters, context, feedback)}
    if executing and layer is not None and "|" not in layer.source() and holds_structure(Path(file_of(layer))):
        message = tr(
            "{path} is a vario-scale file, which GDAL cannot read. Choose its layer, or the result of Extract map at "
            "one scale."
        )
        raise QgsProcessingException(message.format(path=file_of(layer)))
    return parameters


def _copy(algorithm: Any, name: str, parameters: Parameters, context: Any, feedback: Any) -> str:
    """Its geometry column has the name that the tools which run SQL ask for."""
    source, path = (
        algorithm.parameterAsSource(parameters, name, context),
        QgsProcessingUtils.generateTempFilename(f"{name}.gpkg"),
    )
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = "GPKG", "UTF-8"
    options.layerOptions = [f"GEOMETRY_NAME={algorithm.parameterAsString(parameters, 'GEOMETRY', context) or 'geom'}"]
    writer = QgsVectorFileWriter.create(
        path, source.fields(), source.wkbType(), source.sourceCrs(), context.transformContext(), options
    )
    features = source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    is_written = not writer.hasError() and all(not feedback.isCanceled() and writer.addFeature(one) for one in features)
    cause = writer.errorMessage() or tr("cancelled")
    sip.delete(writer)  # This closes the file.
    if not is_written:
        raise QgsProcessingException(tr("The layer could not be copied for GDAL ({cause}).").format(cause=cause))
    return str(path)
