"""`tgap:rebuild`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputFile,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterVectorLayer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.model.description import Description, Kind
from ..core.options.values import DEFAULTS, KINDS, LAWS
from ..core.store.read import Store
from ..styling.styles import apply_style, has_own_style, stored_names
from . import build_parameters
from .base import Parameters, layer_of
from .building.edits import EDITS
from .building.order import Order, Pick
from .building.recipe import Recipe
from .building.reference import Reference
from .building.updating import Updating
from .building.values import with_real_names

AS_SAVED = "AS_SAVED"  # Among the parameters, it leaves out the edits that are not saved yet.


class Rebuild(Updating):
    def name(self) -> str:
        return "rebuild"

    def displayName(self) -> str:
        return tr("Rebuild vario-scale map")

    def shortDescription(self) -> str:
        return tr("Brings a file up to date with its source, with the options and tables that it remembers.")

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_structure_input()
        types = [QgsProcessing.SourceType.TypeVectorAnyGeometry]
        self.add(
            QgsProcessingParameterVectorLayer("SOURCE", tr("Source layer"), types, optional=True),
            tr("Only needed if the source has moved, or if the file is of tGAP 1.0."),
        )
        self.add(
            QgsProcessingParameterBoolean("FULL", tr("Reuse nothing"), False),
            tr("Build all of the map anew, whatever has changed. Features keep their ids."),
            advanced=True,
        )
        build_parameters.define_resources(self)
        build_parameters.define_repairs(self)
        self.addOutput(QgsProcessingOutputFile("OUTPUT", tr("Vario-scale file")))
        self.add_outputs()

    def order(self, parameters: Parameters, context: QgsProcessingContext) -> Order:
        store = Store(self.structure_path(parameters, context).absolute())
        given, recipe = layer_of(self, parameters, "SOURCE", context), Recipe.of(store)
        if parameters.get("SOURCE") and (given is None or not given.isValid()):
            raise TgapError(self.invalidSourceError(parameters, "SOURCE"))
        self._is_full = self.parameterAsBoolean(parameters, "FULL", context)
        self._reported = _reported(store.path, recipe, given, context) if recipe else None
        if recipe is not None:
            order = _remembered(store.path, recipe, given, context)
            if parameters.get(AS_SAVED) and (layer := order.source.layer).isModified():
                order.as_saved = layer.clone()
                if order.as_saved.fields().names() != layer.fields().names():
                    order.source, order.source_id = order.source._replace(layer=order.as_saved), layer.id()
        elif given is not None:
            order = _reconstructed(store, given, context)
        else:
            message = tr("{path} does not remember its source. Give that layer to Rebuild vario-scale map (SOURCE).")
            raise TgapError(message.format(path=store.path))
        order.values = with_real_names({**DEFAULTS, **order.values}, order.source.layer.fields())
        order.is_rebuild = True
        fields = store.description.fields
        had = [field.name for field in fields if field.merge != "count" and not field.name.endswith("source_fid")]
        if lost := [name for name in had if name not in stored_names(order.source.layer).values()]:
            order.notes.append(tr("The source no longer has these fields: {fields}").format(fields=", ".join(lost)))
        return order


def _reported(
    path: Path, recipe: Recipe, given: QgsVectorLayer | None, context: QgsProcessingContext
) -> set[int] | None:
    """The ids of the features that QGIS has edited, if nothing else has touched the source since the last build."""
    layer = given or recipe.source.in_project(context.project(), path)
    return (
        EDITS.since(layer, recipe.stamp, path) if layer is not None and recipe.source.is_data_of(layer, path) else None
    )


def _remembered(path: Path, recipe: Recipe, given: QgsVectorLayer | None, context: QgsProcessingContext) -> Order:
    layer, is_new = _found(recipe.source, path, given, context)
    if layer is None:
        message = tr("The source “{layer}” cannot be opened ({place}). Give it to Rebuild vario-scale map as SOURCE.")
        raise TgapError(message.format(layer=recipe.source.name, place=_place(recipe.source, path)))
    if is_new and given is None and recipe.source.has_joins:
        message = tr(
            "The source “{layer}” has joined fields, which would be lost. Rebuild in the project that joins them."
        )
        raise TgapError(message.format(layer=recipe.source.name))
    if is_new and recipe.source_style:
        apply_style(layer, recipe.source_style)
    is_styled = not is_new or bool(recipe.source_style) or bool(layer.loadDefaultStyle()[1])
    order = Order(recipe.source.pick(layer), path, recipe.values, dict(recipe.tables), is_styled=is_styled)
    order.has_default_look = is_new and not recipe.source_style
    order.source_id = recipe.source.layer_id if layer.id() not in _project_ids(context) and given is None else ""
    if recipe.regions is not None:
        if (regions := _found(recipe.regions, path, None, context)[0]) is None:
            message = tr(
                "The region layer “{layer}” cannot be opened ({place}). Put it back, or build with another one."
            )
            raise TgapError(message.format(layer=recipe.regions.name, place=_place(recipe.regions, path)))
        order.regions = recipe.regions.pick(regions)
    return order


def _found(
    reference: Reference, path: Path, given: QgsVectorLayer | None, context: QgsProcessingContext
) -> tuple[QgsVectorLayer | None, bool]:
    """The layer with the filter of the first build, and whether it is newly opened, with no look of its own."""
    known = given or reference.in_project(context.project(), path)
    if known is None:
        layer, is_new = reference.opened(path), True
    else:
        if not known.isEditable():
            known.dataProvider().reloadData()
        is_bare = not has_own_style(known, context) or isinstance(known.renderer(), QgsSingleSymbolRenderer)
        is_new = is_bare and known.id() not in (reference.layer_id, *_project_ids(context))
        layer = known.clone() if is_new else known
        if is_new:
            reference.set_up(layer)
    subset = (given.subsetString() if given else "") or reference.subset
    if layer is not None and layer.subsetString() != subset:
        layer = layer if is_new else layer.clone()
        if not layer.setSubsetString(subset):
            message = tr("The filter {filter} no longer fits “{layer}”. Build it anew with another one.")
            raise TgapError(message.format(filter=subset, layer=reference.name))
    return layer, is_new


def _project_ids(context: QgsProcessingContext) -> list[str]:
    return list(context.project().mapLayers()) if context.project() else []


def _place(reference: Reference, path: Path) -> str:
    return tr("a temporary layer") if reference.provider == "memory" else reference.file(path) or reference.source


def _reconstructed(store: Store, layer: QgsVectorLayer, context: QgsProcessingContext) -> Order:
    note = tr(
        "The file did not remember weights, compatibility, regions or an importance field. If it was built with any, "
        "build it once more with them."
    )
    values = described_values(store.description, layer)
    return Order(Pick(layer), store.path, values, is_styled=has_own_style(layer, context), notes=[note])


def described_values(description: Description, layer: QgsVectorLayer) -> dict[str, Any]:
    """The parameters that a file without a recipe gives away."""
    source_name = {stored: name for name, stored in stored_names(layer).items()}
    settings = description.settings

    def merged_by(merge: str) -> list[str]:
        return [source_name.get(field.name, field.name) for field in description.fields if field.merge == merge]

    return {
        "KIND": KINDS.index(Kind(description.kind)),
        "CLASS_FIELD": source_name.get(description.class_field, description.class_field),
        "SUM_FIELDS": merged_by("sum"),
        "MEAN_FIELDS": merged_by("mean"),
        "SCALE_LAW": [law.value for law in LAWS].index(settings["law"]),
        "SMALLEST_SIZE": settings["smallest_size"] * 1000,
        "BASE_SCALE": None if settings["base_scale"] % 1 else settings["base_scale"],  # An estimate is not whole.
    }
