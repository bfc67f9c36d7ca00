"""`tgap:build`"""

from __future__ import annotations

import math
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..bridge.values import qgis_crs, qgis_fields
from ..core.base.errors import TgapError
from ..core.base.progress import Progress
from ..core.base.text import tr
from ..core.generalize.classes import number_classes
from ..core.generalize.laws import Law, LawSettings
from ..core.model.attributes import free_names
from ..core.model.description import Field
from ..core.model.source import Source
from ..core.options.class_tables import Table
from ..core.options.dependency import require_shapely
from ..core.options.ranking import Options
from ..core.store.output import STRUCTURE, require_replaceable
from ..renderer.layers import file_of, layers_on, reopen
from ..renderer.uri import PROVIDER_KEY
from ..styling.styles import default_style, has_own_style, source_style
from . import build_parameters
from .base import Algorithm, Parameters, layer_of, progress_of
from .outputs import require_harmless_sink, require_not_read, settle, sink_place
from .reading import OpenLayer, read_features, read_source
from .tables import is_text_table, table_from_file, table_or_file

if TYPE_CHECKING:
    from ..core.topology.repairs import Repairs

_TABLES = "WEIGHTS", "COMPATIBILITY"
_REPAIR_FIELDS = Field("kind", "text"), Field("source_fid", "integer")
_READING = 0.13  # of the progress bar


class Build(Algorithm):
    def name(self) -> str:
        return "build"

    def displayName(self) -> str:
        return tr("Build vario-scale map")

    def shortDescription(self) -> str:
        return tr("Turns a polygon layer into a map that draws at once at any scale, with no gap or overlap.")

    def tags(self) -> list[str]:
        return tr("generalize,simplify,merge,coverage,scale").split(",")

    def initAlgorithm(self, configuration: Any = None) -> None:
        build_parameters.define(self)
        self.addOutput(QgsProcessingOutputNumber("FACE_COUNT", tr("Number of faces in full detail")))
        self.addOutput(QgsProcessingOutputString("NOTES", tr("Repairs and warnings")))

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        """A text table need not be one that GDAL can open."""
        others = {name: value for name, value in parameters.items() if not _is_text_table(name, value)}
        return super().checkParameterValues(others, context)

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        source, layer = (
            self.parameterAsSource(parameters, "INPUT", context),
            layer_of(self, parameters, "INPUT", context),
        )
        if source is None:
            raise TgapError(self.invalidSourceError(parameters, "INPUT"))
        self._source, self._regions = OpenLayer(source, layer, QgsFeatureRequest()), None
        if (regions := self.parameterAsSource(parameters, "REGION_LAYER", context)) is not None:
            request = (
                QgsFeatureRequest().setNoAttributes().setDestinationCrs(self._source.crs, context.transformContext())
            )
            self._regions = OpenLayer(regions, None, request)
        self._style = source_style(layer) if layer is not None and has_own_style(layer, context) else ""
        self._inputs = [file_of(layer), file_of(layer_of(self, parameters, "REGION_LAYER", context))]
        self._tables: dict[str, Table | Path] = {}
        for name in _TABLES:
            if _is_text_table(name, parameters.get(name)):
                self._tables[name] = Path(parameters[name])
            elif (table := layer_of(self, parameters, name, context)) is not None:
                self._tables[name] = table_or_file(table)
                self._inputs.append(file_of(table))
            elif parameters.get(name):
                raise TgapError(self.invalidSourceError(parameters, name))
        self._inputs += [str(table) for table in self._tables.values() if isinstance(table, Path)]
        # A model names a temporary file for a step's result, unless that is a result of the model.
        is_step = context.expressionContext().indexOfScope("algorithm_inputs") >= 0
        self._is_interim = is_step and str(parameters.get("OUTPUT")).startswith(QgsProcessingUtils.tempFolder())

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        with closing(self._source), closing(self._regions or self._source):
            return self._build(parameters, context, feedback)

    def _build(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        require_shapely()
        from ..core.build import build

        path = self._wanted = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        require_not_read(str(path), self._inputs)
        require_replaceable(path, STRUCTURE)
        if repairs_path := self.parameterAsFileOutput(parameters, "REPAIRS", context):
            require_not_read(sink_place(repairs_path)[0], [str(path)])
            require_harmless_sink(repairs_path, self._inputs, {field.name for field in _REPAIR_FIELDS})
        notes: list[str] = []

        def warn(message: str) -> None:
            notes.append(message)
            feedback.pushWarning(message)

        progress = progress_of(feedback)
        source = read_source(self._source, warn, progress.part(0, _READING, tr("Reading the layer")))
        names = [field.name for field in source.fields]
        for old, new in zip(names, free_names(names)):
            if old != new:
                tell = feedback.pushInfo if old == "fid" else warn  # Every GeoPackage has that one.
                tell(tr("The field “{old}” is renamed to “{new}”.").format(old=old, new=new))
        options = self._options(parameters, context, source, progress)
        style = self._style or default_style(source, options.class_field)
        built = build(source, options, path, style=style, warn=warn, progress=progress.part(_READING, 1))
        for line in built.repairs.summary():
            warn(line)
        if not built.repairs.items:
            feedback.pushInfo(tr("The layer needed no repairs."))
        results = {
            "OUTPUT": str(built.path),
            "FACE_COUNT": int(built.description.law.face_count[0]),
            "NOTES": "\n".join(notes),
        }
        return {**results, **self._write_repairs(parameters, context, source, built.repairs)}

    def deliver(self, results: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """Layers that show the file follow it. If there are none, offer a new one to whoever loads results."""
        project = context.project()
        written, warning = settle(Path(results["OUTPUT"]), self._wanted, STRUCTURE, project)
        path = results["OUTPUT"] = str(written)
        if warning:
            feedback.pushWarning(warning)
            results["NOTES"] = f"{warning}\n{results['NOTES']}".strip()
        shown = layers_on(path, project) if project else []
        for layer in shown:
            reopen(layer)
        if project and not shown and not self._is_interim:
            name = tr("{layer} (vario-scale)").format(layer=self._source.name)
            layer = QgsVectorLayer(path, name, PROVIDER_KEY)
            details = QgsProcessingContext.LayerDetails(name, project, "")
            details.forceName = True
            context.addLayerToLoadOnCompletion(layer.id(), details)
            context.temporaryLayerStore().addMapLayer(layer)

    def _options(
        self, parameters: Parameters, context: QgsProcessingContext, source: Source, progress: Progress
    ) -> Options:
        def fields(name: str) -> list[str]:
            return [self._field_name(field) for field in self.parameterAsFields(parameters, name, context) if field]

        def field(name: str) -> str:
            given = self.parameterAsString(parameters, name, context)
            return self._field_name(given) if given else ""

        def table(name: str) -> Table | None:
            found = self._tables.get(name)
            if not isinstance(found, Path):
                return found
            return table_from_file(found, number_classes(source.column(class_field))[1] if class_field else [])

        class_field = field("CLASS_FIELD")
        law = LawSettings(
            build_parameters.LAWS[self.parameterAsEnum(parameters, "SCALE_LAW", context)],
            self.parameterAsDouble(parameters, "SMALLEST_SIZE", context) / 1000,
            *(
                self.number(parameters, name, context)
                for name in ("BASE_SCALE", "REGION_SCALE_FROM", "REGION_SCALE_TO")
            ),
        )
        regions = self._region_values(field("REGION_FIELD"), source, context, progress)
        _require_fitting_law(law, regions is not None)
        return Options(
            class_field=class_field,
            weights=table("WEIGHTS"),
            compatibility=table("COMPATIBILITY"),
            importance_field=field("IMPORTANCE_FIELD"),
            regions=regions,
            sum_fields=fields("SUM_FIELDS"),
            mean_fields=fields("MEAN_FIELDS"),
            snap=self.number(parameters, "SNAP", context),
            law=law,
        )

    def _field_name(self, given: str) -> str:
        fields = self._source.fields
        if (index := fields.lookupField(given)) < 0:
            message = tr("The layer has no field “{field}”. It has: {fields}")
            raise TgapError(message.format(field=given, fields=", ".join(fields.names())))
        return str(fields[index].name())

    def _region_values(
        self, field: str, source: Source, context: QgsProcessingContext, progress: Progress
    ) -> list[object] | None:
        if self._regions is None:
            return source.column(field) if field else None
        if field:
            raise TgapError(tr("Choose a region field or a region layer, not both."))
        from ..core.options.regions import regions_by_overlap

        regions = regions_by_overlap(source.geometries, read_features(self._regions, progress.quiet())[1], progress)
        if set(regions) == {None}:
            raise TgapError(tr("The region layer does not overlap the polygon layer. Check the CRS of both."))
        return regions

    def _write_repairs(
        self, parameters: Parameters, context: QgsProcessingContext, source: Source, repairs: Repairs
    ) -> Parameters:
        fields = qgis_fields(_REPAIR_FIELDS)
        sink, name = self.parameterAsSink(
            parameters, "REPAIRS", context, fields, QgsWkbTypes.Type.Point, qgis_crs(source.crs)
        )
        if sink is None:
            return {}
        for repair in repairs.items:
            feature = QgsFeature(fields)
            feature.setAttributes([repair.kind, int(source.feature_ids[repair.source])])
            if math.isfinite(repair.x):
                feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(repair.x, repair.y)))
            sink.addFeature(feature)
        return {"REPAIRS": name}


def _is_text_table(name: str, value: object) -> bool:
    return name in _TABLES and isinstance(value, str) and is_text_table(value)


def _require_fitting_law(law: LawSettings, has_regions: bool) -> None:
    if has_regions and law.law is Law.KEEP_FACES:
        raise TgapError(tr("Regions only work if faces merge. Choose another scale law, or no regions."))
    given = [scale for scale in (law.base_scale, law.region_from, law.region_to) if scale]
    if has_regions and given != sorted(set(given)):
        raise TgapError(
            tr("The scale denominators must rise: base scale, then where the regions appear, then where they end.")
        )
