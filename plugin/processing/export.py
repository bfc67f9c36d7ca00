"""`tgap:export`"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsProviderRegistry,
)

from ..bridge.geometry import geometry_from
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.forms.classic import classic
from ..core.forms.gap_tree import gap_tree
from ..core.forms.layer import Layer
from ..core.forms.scale_less import scale_less
from ..core.forms.series import scale_series
from ..core.model.scale_law import Cut
from ..core.store.export import write_export
from ..core.store.output import EXPORT, require_replaceable
from ..core.store.read import Store
from ..styling.derived import export_style
from ..styling.styles import apply_style, style_on_completion
from .base import Algorithm, Parameters, geopackage_filter, optional_number, progress_of
from .outputs import plain_layers_on, require_not_read, settle

GAP_TREE, CLASSIC, SCALE_LESS, SERIES = range(4)  # the values of FORM


class Export(Algorithm):
    def name(self) -> str:
        return "export"

    def displayName(self) -> str:
        return tr("Export for use without tGAP")

    def shortDescription(self) -> str:
        return tr("Writes a built file as ordinary layers, which follow the scale in a QGIS without the plugin.")

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_structure_input()
        forms = [tr("GAP-tree"), tr("Classic tGAP"), tr("Scale-less map"), tr("Scale series")]
        self.add(
            QgsProcessingParameterEnum("FORM", tr("Form"), forms, defaultValue=GAP_TREE),
            tr(
                "GAP-tree: every face of every scale as a polygon. Classic tGAP: a line for each version of each edge. "
                "Scale-less map: edges with a scale factor, and a point in each face. "
                "Scale series: a layer for each scale."
            ),
        )
        self.add(
            QgsProcessingParameterString("SCALES", tr("Scales of the series"), optional=True),
            tr("For example: 50000, 250000, 1000000. If not set, they go up from full detail in steps of four."),
        )
        self.add(
            optional_number("MAX_ROWS", tr("Row limit of a classic tGAP"), whole=True, least=1),
            tr("If not set, a million, or ten times the edges of the file if that is more."),
            advanced=True,
        )
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Exported file"), geopackage_filter()),
            tr("A GeoPackage of its own. It replaces an earlier export, but never other data."),
        )

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._store = Store(self.structure_path(parameters, context))

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        store, progress = self._store, progress_of(feedback)
        path = self._wanted = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        require_not_read(str(path), [str(store.path)])
        require_replaceable(path, EXPORT)
        form = self.parameterAsEnum(parameters, "FORM", context)
        if form == GAP_TREE:
            layers = gap_tree(store, path.parent, feedback.pushWarning, progress)
        elif form == CLASSIC:
            layers = classic(store, self.parameterAsInt(parameters, "MAX_ROWS", context), progress)
        elif form == SCALE_LESS:
            layers = scale_less(store, _inner_point, progress)
        else:
            layers = scale_series(
                store, _scales(self.parameterAsString(parameters, "SCALES", context), store), progress
            )

        styles = self._styles = {layer.name: _style(layer, store) for layer in layers}
        path = write_export(
            path, store.description, layers, styles, lambda partial: _add_indexes(partial, layers), progress
        )
        return {"OUTPUT": str(path)}

    def deliver(self, results: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """The layers of an earlier export to this file show the new one, or go if it has no such table."""
        project = context.project()
        path, warning = settle(Path(results["OUTPUT"]), self._wanted, EXPORT, project)
        results["OUTPUT"] = str(path)
        if warning:
            feedback.pushWarning(warning)
        shown = set()
        for layer in plain_layers_on(str(path), project):
            table = QgsProviderRegistry.instance().decodeUri("ogr", layer.source()).get("layerName") or ""
            table = table or next(iter(self._styles))
            if table in self._styles:
                apply_style(layer, self._styles[table])
                shown.add(table)
            else:
                project.removeMapLayer(layer)
        for table, style in self._styles.items():
            if table not in shown:
                details = QgsProcessingContext.LayerDetails(f"{path.stem} {table}", project, "")
                details.forceName = True
                context.addLayerToLoadOnCompletion(source := f"{path}|layername={table}", details)
                style_on_completion(context, source, style)


def _style(layer: Layer, store: Store) -> str:
    rows = store.content(layer.content) if layer.content else store
    return export_style(layer, rows.style(), rows.description.geometry)


def _inner_point(polygon: bytearray) -> tuple[float, float]:
    point = geometry_from(polygon).pointOnSurface().asPoint()
    return point.x(), point.y()


def _scales(text: str, store: Store) -> list[int]:
    if not text.strip():
        return _default_scales(store)
    words = re.split(r"[,;\s]+", re.sub(r"\b1\s*:\s*", "", text).strip(" ,;[]"))
    # "50,000" or "50 000" would be read as two scales, one of which starts with a zero.
    if not all(re.fullmatch(r"[1-9]\d{0,11}(\.0)?", word) for word in words):
        message = tr("“{text}” is not a list of scales. Write them without thousands separators: 50000, 250000.")
        raise TgapError(message.format(text=text))
    return [int(float(word)) for word in words]


def _default_scales(store: Store) -> list[int]:
    """Steps of four: from the base scale up while there is a map to speak of, and down until that is the source."""
    law, most = store.description.law, 6 if store.description.is_plain else 10
    scales = [max(1, int(float(f"{store.description.settings['base_scale']:.1g}")))]
    while len(scales) < most and store.count(cut := law.at_scale(4 * scales[-1])) > 10:
        if store.description.has_features and cut == law.at_scale(scales[-1]) and cut.step == law.last_step:
            break
        scales.append(4 * scales[-1])
    while scales[0] > 1 and not _is_source(store, law.at_scale(scales[0])):
        scales.insert(0, max(1, scales[0] // 4))
    return scales


def _is_source(store: Store, cut: Cut) -> bool:
    """A file in parts has many steps before anything happens."""
    return not cut.step or (
        store.description.is_in_parts and not cut.level and store.count(cut) == store.count(Cut(0, 0))
    )


def _add_indexes(path: Path, layers: list[Layer]) -> None:
    gdal.PushErrorHandler("CPLQuietErrorHandler")  # It would warn of the temporary file's suffix.
    try:
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
        for layer in layers:
            dataset.ReleaseResultSet(dataset.ExecuteSQL(f"SELECT CreateSpatialIndex('{layer.name}', 'geom')"))
    except (RuntimeError, AttributeError) as error:
        raise OSError(gdal.GetLastErrorMsg()) from error
    finally:
        dataset = None
        gdal.PopErrorHandler()
