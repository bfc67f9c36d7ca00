"""The styles of a build: those that come of its source, unless the user has changed those of the build before."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer

from ...core.generalize.classes import NULL
from ...core.generalize.units import MOST_LASTING
from ...core.intake.spool import Spool
from ...core.model.attributes import free_names
from ...core.model.description import Field, Kind
from ...core.model.source import Legend
from ...core.options.fields import stored_fields
from ...core.options.ranking import Options
from ...core.store.saved_styles import FACES
from ...renderer.layers import layers_on, reopen
from ...renderer.uri import PROVIDER_KEY
from ...styling import expressions, styles
from ...styling.catch_all import Strays, with_catch_all
from ...styling.credits import credit_of, credit_properties
from ...styling.derived import remnant_style
from ...styling.qml import look_of, virtual_fields_in
from .order import Order

_REMNANTS = {"points": "point", "lines": "line"}  # the other contents, and their geometry
_AT_ONCE = 20_000


class Look:
    """What a build takes from its source's style. Make it on the layer's thread."""

    def __init__(self, order: Order) -> None:
        layer, merged = order.source.layer, {*order.values["SUM_FIELDS"], *order.values["MEAN_FIELDS"]}
        live = {name: text for name, text in expressions.live_fields(layer).items() if name not in merged}
        self._qml = styles.source_style(layer, live) if order.is_styled else ""
        self._credits = credit_properties(layer)
        self.credit, self.virtual = credit_of(layer), expressions.virtual_fields(layer)
        self.live_fields = virtual_fields_in(self._qml)
        self.label_fields = expressions.label_fields(layer)
        self._is_by_shape = expressions.legend_needs(layer).geometry

    def styles(self, source: Spool, options: Options) -> dict[str, str]:
        """QML by content."""
        qml = self._qml or styles.default_style(source, options.class_field, self._credits)
        if self._qml and options.legend and (strays := _strays(source, options, options.legend, self._is_by_shape)):
            qml = with_catch_all(qml, strays)
        if source.geometry != "polygon":
            return {FACES: qml}
        names = free_names([field.name for field in source.fields])
        fields = [Field(name, field.kind) for name, field in zip(names, source.fields)]
        return {
            FACES: qml,
            **{name: remnant_style(qml, fields, geometry) for name, geometry in _REMNANTS.items()},
        }


def _strays(source: Spool, options: Options, legend: Legend, is_by_shape: bool) -> Strays | None:
    """None if the legend fits the map as it is, or is there to pick a few features out."""
    stored = stored_fields(source, options)
    merges = {field.merge for old, field in zip(source.fields, stored) if old.name in legend.fields}
    if source.geometry == "polygon" and options.kind is Kind.UNITS and len(source) <= MOST_LASTING:
        merges = set()
    are_new = bool(merges & {"shared", "sum", "mean"})
    hidden = source.classes().places_of(NULL)
    if not (are_new or is_by_shape) or (2 * len(hidden) > len(legend.classes) and not legend.is_ordered):
        return None
    has_values = {
        None not in row[1:]
        for some in np.array_split(hidden, 1 + len(hidden) // _AT_ONCE)
        for row in zip(some, *source.take(some, legend.fields, shapes=False).columns)
    }
    is_unbounded = is_by_shape or "sum" in merges
    return Strays(are_new, is_unbounded, stored[-1].name, False in has_values, True in has_values)


def unchanged_looks(path: Path, project: QgsProject | None) -> dict[str, str]:
    """By id, the look of each layer on the file that is still the one which the file gave it."""
    looks = {layer: look_of(layer) for layer in layers_on(str(path), project) if layer.isValid()} if project else {}
    return {layer.id(): look for layer, look in looks.items() if look == look_of(_fresh(layer))}


def follow(layer: QgsVectorLayer, unchanged: dict[str, str]) -> None:
    """Show the new build, in its new style if the layer has none of its own."""
    is_unchanged = unchanged.get(layer.id()) == look_of(layer)
    reopen(layer)
    if not layer.isValid():
        return
    fresh = _fresh(layer)
    if is_unchanged:
        styles.apply_style(layer, look_of(fresh))
        layer.emitStyleChanged()
        layer.triggerRepaint()
        return
    for name, text in expressions.virtual_fields(fresh).items():  # The provider leaves these to the layer.
        if layer.fields().indexOf(name) < 0:
            layer.addExpressionField(text, fresh.fields().field(name))


def _fresh(layer: QgsVectorLayer) -> QgsVectorLayer:
    return QgsVectorLayer(layer.source(), "", PROVIDER_KEY)
