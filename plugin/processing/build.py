"""`tgap:build`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeatureSourceDefinition

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.options.class_tables import Table
from ..core.options.table_sources import is_text_table
from ..core.store.output import holds_structure
from ..renderer.layers import file_of
from ..styling.styles import has_own_style
from . import build_parameters
from .base import Parameters, layer_of
from .building.algorithm import Building
from .building.order import Order, Pick
from .building.tables import table_or_file
from .building.values import values_of, with_real_names

_TABLES = "WEIGHTS", "COMPATIBILITY"


class Build(Building):
    def name(self) -> str:
        return "build"

    def displayName(self) -> str:
        return tr("Build vario-scale map")

    def shortDescription(self) -> str:
        return tr("Turns polygons, lines or points into a map that draws at once and is legible at any scale.")

    def tags(self) -> list[str]:
        return tr("generalize,simplify,merge,coverage,scale").split(",")

    def initAlgorithm(self, configuration: Any = None) -> None:
        build_parameters.define(self)
        self.add_outputs()

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        """A text table need not be one that GDAL can open."""
        others = {name: value for name, value in parameters.items() if name not in _TABLES or not _own_table(value)}
        return super().checkParameterValues(others, context)

    def order(self, parameters: Parameters, context: QgsProcessingContext) -> Order:
        if (source := pick_of(self, parameters, "INPUT", context)) is None:
            raise TgapError(self.invalidSourceError(parameters, "INPUT"))
        layer = source.layer
        if layer.providerType() == "ogr" and "|" not in layer.source() and holds_structure(Path(file_of(layer))):
            message = tr("{path} is a vario-scale file already. To build it again, use Rebuild vario-scale map.")
            raise TgapError(message.format(path=file_of(layer)))
        order = Order(
            source,
            Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute(),
            with_real_names(values_of(self, parameters, context), layer.fields()),
            regions=pick_of(self, parameters, "REGION_LAYER", context),
            is_styled=has_own_style(layer, context),
            has_default_look=context.temporaryLayerStore().mapLayer(layer.id()) is not None,
            is_like_1_0=parameters.get("KIND") is None,
        )
        if layer.hasScaleBasedVisibility() and order.is_styled:
            order.notes.append(tr("The map has the scale limits of its source. Lift them to see it at every scale."))
        for name in _TABLES:
            if own := _own_table(parameters.get(name)):
                order.tables[name] = own
            elif (table := layer_of(self, parameters, name, context)) is not None:
                order.tables[name] = table_or_file(table)
                order.other_inputs.append(file_of(table))
            elif parameters.get(name):
                raise TgapError(self.invalidSourceError(parameters, name))
        return order


def pick_of(algorithm: Building, parameters: Parameters, name: str, context: QgsProcessingContext) -> Pick | None:
    """The layer of a parameter, with the part of it that is asked for."""
    layer, given = layer_of(algorithm, parameters, name, context), parameters.get(name)
    if layer is None or not layer.isValid():
        return None
    if not isinstance(given, QgsProcessingFeatureSourceDefinition):
        return Pick(layer)
    ids = sorted(layer.selectedFeatureIds()) if given.selectedFeaturesOnly else None
    return Pick(layer, ids, given.featureLimit, getattr(given, "filterExpression", ""))


def _own_table(value: object) -> Table | Path | None:
    """A table that is not for QGIS to open: a text file, or the rows that the dialog found in an earlier build."""
    if isinstance(value, str) and is_text_table(value):
        return Path(value)
    return value if isinstance(value, Table) else None
