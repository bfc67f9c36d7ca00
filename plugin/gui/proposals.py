"""What the build dialog starts with: guesses from the first features of a layer, or an earlier build of it."""

from __future__ import annotations

import os
import re
from contextlib import closing
from pathlib import Path, PureWindowsPath

from qgis.core import QgsCategorizedSymbolRenderer, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QStandardPaths

from ..core.base.progress import UNWATCHED
from ..core.generalize.classes import number_classes
from ..core.intake.spool import HEAD_SIZE
from ..core.model.description import Kind
from ..core.options import kinds
from ..core.store.output import free_path
from ..processing.building.legend import LegendReader
from ..processing.building.open_layer import OpenLayer
from ..processing.building.order import Pick, legend_merges, recognised_kind
from ..processing.building.reading import read_source
from ..processing.building.recipe import Recipe
from ..renderer.layers import file_of, tgap_layers
from ..styling.expressions import class_renderer, label_fields, legend_field, symbol_fields, virtual_fields

BUILT_FROM = "tgap/output"  # a custom property of the source layer: the name of the file, or in old projects its path


class Glance:
    """The first features of a layer. Raises `TgapError` for one that cannot be built."""

    def __init__(self, pick: Pick) -> None:
        layer = self._layer = pick.layer
        self._legend = LegendReader.of(layer)
        request = pick.request().setLimit(HEAD_SIZE if pick.limit < 0 else min(pick.limit, HEAD_SIZE))
        with closing(OpenLayer(layer, request)) as opened:
            self._source, self._classes = read_source(opened, self._legend, lambda _: None, UNWATCHED)
        self.geometry, self.names = self._source.geometry, layer.fields().names()
        self.is_whole = len(self._source.feature_ids) < HEAD_SIZE
        self._virtual, self._labelled = virtual_fields(layer), label_fields(layer)
        self._symbolised = symbol_fields(layer)
        self.numbers = [
            field.name
            for field in self._source.fields
            if field.kind in ("integer", "real") and field.name != "fid" and field.name not in self._virtual
        ]

    def kind(self, class_field: str) -> Kind:
        return recognised_kind(self._source, class_field)

    def class_field(self) -> str:
        """The legend's field, if its values are the legend's classes. Lines with no legend get a guess."""
        if self._classes is None:
            return kinds.guess_classes(self._source) if self.geometry == "line" else ""
        if not (name := legend_field(self._layer)):
            return ""
        values, names = number_classes(self._source.column(name))
        is_same = len(set(zip(values.tolist(), self._classes.classes))) == len(names) == len(self._classes.order)
        is_listed = isinstance(class_renderer(self._layer), QgsCategorizedSymbolRenderer)
        return name if is_same and (is_listed or self.is_whole or name not in self.numbers) else ""

    def importance_field(self) -> str:
        return kinds.guess_importance(self._source) if self.geometry == "point" else ""

    def legend_classes(self) -> dict[str, str]:
        """The name of each class, with its label."""
        if self._legend is None or self._classes is None:
            return {}
        seen = {name: self._legend.labels.get(name, "") for name in self._classes.order}
        return seen if self.is_whole else {**self._legend.labels, **seen}

    def legend_merges(self, kind: Kind) -> dict[str, str]:
        return legend_merges(self._legend, self._source, self._source.column, kind, self._virtual)

    def guessed_merges(self, kind: Kind) -> dict[str, str]:
        """For units and points. A point's symbol and label must go on showing its own numbers."""
        if not (self.geometry == "point" or (self.geometry == "polygon" and kind is Kind.UNITS)):
            return {}
        shown = set(self._legend.needs.fields if self._legend else ())
        shown |= set((*self._labelled, *self._symbolised) if self.geometry == "point" else ())
        guesses = {
            field.name: kinds.guess_merge(field, values)
            for field, values in zip(self._source.fields, self._source.columns)
            if field.name not in shown
        }
        return {name: merge for name, merge in guesses.items() if merge == "sum" or self.geometry == "polygon"}


def proposed_output(layer: QgsVectorLayer) -> Path:
    """The file that this project shows of an earlier build; else a new name beside the layer, the project or home.

    Only a layer's source follows a project that is copied or moved, so no other path is trusted.
    """
    name = PureWindowsPath(layer.customProperty(BUILT_FROM) or "").name
    shown = {Path(file_of(one)) for one in tgap_layers(QgsProject.instance()) if file_of(one)}
    free = [path for path in shown if path.parent.is_dir() and not _is_of_another_layer(layer, path)]
    earlier = [path for path in free if path.name == name] or [path for path in free if _is_of_all(layer, path)]
    return earlier[0] if len(earlier) == 1 else free_path(_usual_output(layer))


def earlier_build(layer: QgsVectorLayer, output: Path) -> tuple[Recipe, Path] | None:
    """That in the output, or else in the file of the usual name."""
    for path in output, _usual_output(layer):
        if (recipe := recipe_of(layer, path)) is not None:
            return recipe, path
    return None


def recipe_of(layer: QgsVectorLayer, path: Path) -> Recipe | None:
    """None unless the file was built from this layer's data."""
    recipe = Recipe.at(path)
    is_of_layer = recipe and (recipe.source.layer_id == layer.id() or recipe.source.is_data_of(layer, path))
    return recipe if is_of_layer else None


def _is_of_another_layer(layer: QgsVectorLayer, path: Path) -> bool:
    """A duplicate of a layer is made to show something else, so it must not replace the map of its original."""
    recipe = Recipe.at(path)
    return recipe is not None and QgsProject.instance().mapLayer(recipe.source.layer_id) not in (None, layer)


def _is_of_all(layer: QgsVectorLayer, path: Path) -> bool:
    """Whether the file was built from the very features that the layer has."""
    recipe = recipe_of(layer, path)
    return recipe is not None and recipe.source.subset == layer.subsetString() and recipe.source.ids is None


def _usual_output(layer: QgsVectorLayer) -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = os.path.dirname(file_of(layer)), QgsProject.instance().homePath(), documents
    folder = Path(next((one for one in folders if os.path.isdir(one) and os.access(one, os.W_OK)), Path.home()))
    stem = re.sub(r"[^\w-]+", "_", layer.name()).strip("_")[:80] or "layer"
    return folder / f"{stem}_tgap.gpkg"
