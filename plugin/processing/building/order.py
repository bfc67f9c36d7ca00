"""What a build is asked to do, whoever asks: the parameters of `tgap:build`, or the recipe in a file."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsExpressionContextUtils, QgsFeatureRequest, QgsVectorLayer

from ...core.intake.spool import Spool
from ...core.model.description import Kind
from ...core.model.source import Source
from ...core.options import kinds
from ...core.options.class_tables import Table
from ...styling.expressions import context_of
from .legend import LegendReader


class Pick(NamedTuple):
    """A layer, or some of its features."""

    layer: QgsVectorLayer
    ids: list[int] | None = None
    limit: int = -1
    condition: str = ""

    def request(self) -> QgsFeatureRequest:
        """Invalid geometries are read as they are, whatever Processing is set to do with them."""
        request = QgsFeatureRequest()
        if self.condition:
            scopes = QgsExpressionContextUtils.globalProjectLayerScopes(self.layer)
            request.setFilterExpression(self.condition).setExpressionContext(context_of(scopes))
        if self.ids is not None and self.condition:
            return QgsFeatureRequest().setFilterFids(self._selected(request)).setLimit(self.limit)
        return (request if self.ids is None else request.setFilterFids(self.ids)).setLimit(self.limit)

    def _selected(self, request: QgsFeatureRequest) -> list[int]:
        return sorted({feature.id() for feature in self.layer.getFeatures(request)} & set(self.ids or ()))


@dataclass
class Order:
    source: Pick
    path: Path
    values: dict[str, Any]  # the parameters that are plain values, by name
    tables: dict[str, Table | Path] = field(default_factory=dict)
    regions: Pick | None = None
    is_styled: bool = True  # whether the source's look is more than a random colour
    has_default_look: bool = False  # whether it would look the same if it were opened anew
    source_id: str = ""  # of the project's layer, if the source is a stand-in for that
    as_saved: QgsVectorLayer | None = None  # a copy of the source without its unsaved edits, to read instead
    is_rebuild: bool = False
    is_like_1_0: bool = False  # asked for in the words of release 1.0, whose layer and style it then gets
    notes: list[str] = field(default_factory=list)
    other_inputs: list[str] = field(default_factory=list)  # files that the output must not replace


def recognised_kind(source: Source, class_field: str) -> Kind:
    return kinds.recognise(source, class_field) if source.geometry == "polygon" else Kind.COVER


def legend_merges(
    legend: LegendReader | None,
    source: Source | Spool,
    values_of: Callable[[str], list[object]],
    kind: Kind,
    virtual: Container[str],
) -> dict[str, str]:
    """How to merge the numbers that a graduated legend shows, so that a merged face falls in its true range.

    What is divided by the area or by another field is summed. The quotient then comes out right by itself.
    Merged units would have no number at all, so for them the same goes for rules on a count or a rate.
    """
    if legend is None or kind is Kind.PLAIN or source.geometry != "polygon":
        return {}
    needs = legend.needs
    read = [one for one in source.fields if one.name in needs.fields and one.kind in ("integer", "real")]
    if not legend.is_graduated:
        is_of_numbers = kind is Kind.UNITS and needs.compares
        read = [one for one in read if is_of_numbers and kinds.guess_merge(one, values_of(one.name))]
    names = [one.name for one in read]
    is_quotient = needs.divides and (needs.geometry or sum(name not in virtual for name in names) > 1)
    return {name: "sum" if is_quotient and name not in virtual else "mean" for name in names}
