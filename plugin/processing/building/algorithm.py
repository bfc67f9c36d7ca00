"""The work that `tgap:build` and `tgap:rebuild` share. They differ in where their order comes from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingUtils,
    QgsProject,
)

from ...bridge.compat import geometry_of
from ...core.base.arrays import Array, indexes
from ...core.base.progress import Progress
from ...core.base.stamp import stamp_of
from ...core.base.text import tr
from ...core.intake.spool import Spool
from ...core.model.attributes import tell_new_names
from ...core.model.description import Extras, Kind
from ...core.options.choosing import options_for
from ...core.options.dependency import require_shapely
from ...core.options.ranking import Options
from ...core.options.values import KINDS
from ...core.store.output import STRUCTURE, require_replaceable
from ...core.store.read import Store
from ...core.store.saved_styles import FACES, changed_styles
from ...renderer.layers import file_of, layers_on
from ...renderer.uri import LayerUri
from ...styling.styles import own_style
from ..base import Algorithm, Parameters, progress_of
from ..outputs import require_not_read, settle
from .delivery import has_content, load_on_completion, new_layer, offer_to_next_step, remnants_of
from .edits import EDITS
from .legend import LegendReader
from .looks import Look, follow, unchanged_looks
from .open_layer import OpenLayer
from .order import Order, legend_merges
from .reading import read_polygons, read_spool
from .recipe import Recipe
from .reference import Reference
from .repairs import require_room_for_repairs, write_repairs
from .values import resources_of

if TYPE_CHECKING:
    from ...core.topology.repairs import Repair

READING = 0.13  # of the progress bar


class Log:
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.notes: list[str] = []
        self.inform: Callable[[str], None] = feedback.pushInfo
        self._feedback = feedback

    def warn(self, message: str) -> None:
        self.notes.append(message)
        self._feedback.pushWarning(message)


class Made(NamedTuple):
    path: Path
    repairs: Sequence[Repair] = ()
    fids: Array = indexes(0)  # of the features, which the repairs go by the index of


class Building(Algorithm):
    def order(self, parameters: Parameters, context: QgsProcessingContext) -> Order:
        raise NotImplementedError

    def add_outputs(self) -> None:
        self.addOutput(QgsProcessingOutputNumber("FACE_COUNT", tr("Number of faces in full detail")))
        self.addOutput(QgsProcessingOutputNumber("KIND", tr("Kind of map that was built")))
        self.addOutput(QgsProcessingOutputString("NOTES", tr("Repairs and warnings")))

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        order = self._order = self.order(parameters, context)
        layer, regions, path = order.source.layer, order.regions, order.path
        tables = [str(table) for table in order.tables.values() if isinstance(table, Path)]
        self._inputs = [file_of(layer), file_of(regions.layer if regions else None), *tables, *order.other_inputs]
        require_not_read(str(path), self._inputs)
        self._look, self._resources = Look(order), resources_of(self, parameters, context)
        is_plain = KINDS[order.values["KIND"]] is Kind.PLAIN and geometry_of(layer.wkbType()) == "polygon"
        self._legend = LegendReader.of(layer) if order.is_styled and not is_plain else None
        self._recipe = _recipe(order)
        EDITS.follow(layer)
        earlier = Recipe.at(path)
        is_same_source = earlier is not None and earlier.source.is_data_of(layer, path)
        self._keeps_style = order.is_rebuild or (is_same_source and not order.is_like_1_0)
        self._unchanged = unchanged_looks(path, context.project()) if self._keeps_style else {}
        shown = layers_on(str(path), context.project()) if context.project() else []
        self._had_lines = any(has_content(one, "lines") for one in shown)
        # A model names a temporary file for a step's result, unless that is a result of the model.
        is_step = context.expressionContext().indexOfScope("algorithm_inputs") >= 0
        self._is_interim = is_step and str(parameters.get("OUTPUT")).startswith(QgsProcessingUtils.tempFolder())
        self._source, self._regions = (
            OpenLayer(layer if order.as_saved is None else order.as_saved, order.source.request()),
            None,
        )
        if regions is not None:
            request = regions.request().setDestinationCrs(self._source.crs, context.transformContext())
            self._regions = OpenLayer(regions.layer, request.setNoAttributes())

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        log = Log(feedback)
        with closing(self._source), closing(self._regions or self._source):
            require_shapely()
            require_replaceable(self._order.path, STRUCTURE)
            require_room_for_repairs(self, parameters, context, self._order.path, self._inputs)
            for note in self._order.notes:
                log.warn(note)
            path, repairs, fids = self._make(log, progress_of(feedback))
        store = Store(path)
        self._description = store.description
        return {
            "OUTPUT": str(path),
            "FACE_COUNT": store.count(store.description.law.at_step(0)),
            "KIND": KINDS.index(Kind(store.description.kind)),
            "NOTES": "\n".join(log.notes),
            **write_repairs(self, parameters, context, store.description.crs, repairs, fids),
        }

    def deliver(self, results: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """Layers that show the file follow it. If there are none, offer a new one to whoever loads results."""
        project = context.project()
        written, warning = settle(Path(results["OUTPUT"]), self._order.path, STRUCTURE, project)
        path = results["OUTPUT"] = str(written)
        if warning:
            feedback.pushWarning(warning)
            results["NOTES"] = f"{warning}\n{results['NOTES']}".strip()
        if project is not None:
            self._show(path, project, context)
        offer_to_next_step(path, context)

    def _show(self, path: str, project: QgsProject, context: QgsProcessingContext) -> None:
        """Centre lines come with a new layer, and when the file gains them. A layer of what it has lost goes."""
        description, shown = self._description, layers_on(path, project)
        content_of = {layer: LayerUri.parse(layer.source()).layer for layer in shown}
        for layer, content in content_of.items():
            if content in ("faces", "edges", *description.contents):
                follow(layer, self._unchanged)
            else:
                project.removeMapLayer(layer)
        faces = [layer for layer, content in content_of.items() if content == "faces"]
        if self._is_interim:
            return
        if not shown:
            is_like_1_0 = self._order.is_like_1_0 and description.is_plain
            name = tr("{layer} (vario-scale)").format(layer=self._source.name)
            faces = [new_layer(path if is_like_1_0 else str(LayerUri(path, tools="source")), name)]
            load_on_completion(faces[0], context)
        if faces and has_content(faces[0], "lines") and not (shown and self._had_lines):
            load_on_completion(remnants_of(faces[0], "lines"), context)

    def _options(self, source: Spool, warn: Callable[[str], None], progress: Progress) -> Options:
        order, legend = self._order, self._legend.legend(source.classes()) if self._legend else None
        read_regions = partial(read_polygons, self._regions, progress.quiet()) if self._regions else None
        options = options_for(source, order.values, order.tables, read_regions, legend, warn, progress)
        merges = {
            **legend_merges(self._legend, source, source.first_values, options.kind, self._look.virtual),
            **dict.fromkeys([*options.sum_fields, *options.mean_fields], ""),
        }
        return replace(
            options,
            sum_fields=[*options.sum_fields, *(name for name, merge in merges.items() if merge == "sum")],
            mean_fields=[*options.mean_fields, *(name for name, merge in merges.items() if merge == "mean")],
            label_fields=self._look.label_fields,
        )

    def _make(self, log: Log, progress: Progress) -> Made:
        with self._read(log, progress.part(0, READING)) as spool:
            return self._build(spool, self._options(spool, log.warn, progress), log, progress.part(READING, 1))

    def _read(self, log: Log, progress: Progress) -> Spool:
        reading = progress.part(0, 1, tr("Reading the layer"))
        return read_spool(self._source, self._legend, log.warn, reading, self._order.path.parent)

    def _build(self, spool: Spool, options: Options, log: Log, progress: Progress, **kept: Any) -> Made:
        """`kept` is what `build` is to keep of the file that is there."""
        from ...core.build import build

        tell_new_names(spool.fields, log.inform, log.warn)
        recipe, styles = self._belongings(spool, options)
        style = styles.pop(FACES)
        extras = Extras(styles, recipe.to_json(), self._look.live_fields, self._look.credit)
        path, resources = self._order.path, self._resources
        built = build(
            spool,
            options,
            path,
            style=style,
            extras=extras,
            warn=log.warn,
            progress=progress,
            resources=resources,
            **kept,
        )
        for line in built.repairs.summary():
            log.warn(line)
        if not built.repairs.items:
            log.inform(tr("The layer needed no repairs."))
        return Made(built.path, built.repairs.items, spool.feature_ids)

    def _belongings(self, spool: Spool, options: Options) -> tuple[Recipe, dict[str, str]]:
        """The recipe, and the styles by content."""
        made = self._look.styles(spool, options)
        recipe = self._recipe.completed(spool, options, made, self._cues(spool.geometry))
        return recipe, {**made, **(changed_styles(self._order.path, spool.geometry) if self._keeps_style else {})}

    def _cues(self, geometry: str) -> dict[str, Any]:
        """What a build takes from the style, other than the class of each feature."""
        cues: dict[str, Any] = {}
        if legend := self._legend:
            cues["legend"] = [list(legend.labels), legend.is_graduated, list(legend.needs.fields), *legend.needs[1:]]
        if geometry == "line" and self._look.label_fields:
            cues["labels"] = sorted(self._look.label_fields)
        return cues


def _recipe(order: Order) -> Recipe:
    """As much as is known before the source is read."""
    layer = order.source.layer
    return Recipe(
        source=replace(Reference.to(order.source, order.path), layer_id=order.source_id or layer.id()),
        regions=Reference.to(order.regions, order.path) if order.regions else None,
        values=order.values,
        source_style="" if order.has_default_look or not order.is_styled else own_style(layer),
        stamp=[] if layer.isModified() and order.as_saved is None else stamp_of(file_of(layer)),
    )
