"""The features of a QGIS layer as plain values, by the fastest way that gives what QGIS would."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsRectangle,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...bridge.compat import geometry_of, is_of_collections, kind_of
from ...bridge.values import plain_column, plain_crs, units_of
from ...core.base.geometry import Window
from ...core.intake.filling import BATCH_BYTES
from ...core.intake.spool import Batch, Layer
from ...core.model.description import Field
from ...core.store.source_table import SourceTable, Stretch
from .legend import LegendReader

_FEATURES_AT_ONCE, _FEATURES_A_STEP = 4000, 100
_FILTER, _NO_GEOMETRY = QgsFeatureRequest.FilterType, QgsFeatureRequest.Flag.NoGeometry


class OpenLayer:
    """All that a worker thread may know of a layer. It goes on working when the layer is removed meanwhile."""

    def __init__(self, layer: QgsVectorLayer, request: QgsFeatureRequest) -> None:
        self.name, self._request = layer.name(), QgsFeatureRequest(request)
        self._selection = set(request.filterFids()) if request.filterType() == _FILTER.FilterFids else None
        self.count = layer.featureCount() if self._selection is None else len(self._selection)
        if request.limit() >= 0:
            self.count = min(self.count, request.limit())
        # QGIS takes a layer of geometry collections for a table, but its provider knows better.
        is_misjudged = is_of_collections(layer.wkbType()) and not layer.crs().isValid()
        self.crs = layer.dataProvider().crs() if is_misjudged else layer.crs()
        fields, added = layer.fields(), (QgsFields.OriginJoin, QgsFields.OriginExpression)
        keys = layer.dataProvider().pkAttributeIndexes() if layer.providerType() == "ogr" else []
        self.layer = Layer(
            self.name,
            plain_crs(self.crs),
            units_of(self.crs),
            tuple(Field(field.name(), kind_of(field)) for field in fields),
            geometry_of(layer.wkbType()),
            tuple(field.name() for index, field in enumerate(fields) if fields.fieldOrigin(index) in added),
            layer.dataProvider().fields()[keys[0]].name() if keys else "",
        )
        self._source = QgsVectorLayerFeatureSource(layer)  # The iterator reads from it.
        self._features = self._source.getFeatures(request)
        self._is_by_id = request.filterType() in (_FILTER.FilterNone, _FILTER.FilterFids) and request.limit() < 0
        self._is_by_id &= request.filterRect().isNull() and not request.destinationCrs().isValid()
        self._is_by_id &= not layer.subsetString()  # A request by id passes the layer's filter by.
        self._table = _table_of(layer, self.layer.fields) if self._is_by_id else None

    def batches(self, legend: LegendReader | None = None, ids: Collection[int] | None = None) -> Iterator[Batch]:
        """All features of the request, or those of them with these ids. Any number of times."""
        wanted = self._selection if ids is None else self._among_requested(ids)
        if self._table is not None and not (legend and legend.needs_features):
            self._features.close()
            for stretch in self._table.stretches(BATCH_BYTES, None if wanted is None else sorted(wanted)):
                batch = self._completed(stretch, legend)
                yield from [batch] if batch else self._batches_of(self._with_ids(stretch.ids), legend)
        elif ids is not None:
            yield from self._batches_of(self._with_ids(wanted or ()), legend)
        else:
            self._features = self._source.getFeatures(self._request) if self._features.isClosed() else self._features
            yield from self._batches_of(self._features, legend)
            self._features.close()

    def ids_in(self, windows: Iterable[Window]) -> set[int]:
        """Of every feature that reaches into a window, and maybe some whose box does."""
        ids: set[int] = set()
        for window in windows:
            if self._table is None or (found := self._table.ids_in(window)) is None:
                request = QgsFeatureRequest(QgsRectangle(*window)).setNoAttributes()
                found = [feature.id() for feature in self._source.getFeatures(request)]
            ids.update(found)
        return ids

    def close(self) -> None:
        self._features.close()
        if self._table is not None:
            self._table.close()

    def _among_requested(self, ids: Collection[int]) -> set[int]:
        if self._is_by_id:
            return set(ids) if self._selection is None else self._selection.intersection(ids)
        request = QgsFeatureRequest(self._request).setFlags(_NO_GEOMETRY).setNoAttributes()
        return set(ids).intersection(feature.id() for feature in self._source.getFeatures(request))

    def _with_ids(self, ids: Collection[int], *, shapes: bool = True) -> Iterator[QgsFeature]:
        request = QgsFeatureRequest().setFilterFids(list(ids))
        return iter(self._source.getFeatures(request if shapes else request.setFlags(_NO_GEOMETRY)) if ids else ())

    def _batches_of(self, iterator: Iterator[QgsFeature], legend: LegendReader | None) -> Iterator[Batch]:
        while True:
            features: list[QgsFeature] = []
            wkbs: list[bytes] = []
            size = 0
            while len(features) < _FEATURES_AT_ONCE and size < BATCH_BYTES:
                if not (more := list(islice(iterator, _FEATURES_A_STEP))):
                    break
                features += more
                wkbs += [feature.geometry().asWkb().data() for feature in more]
                size += sum(map(len, wkbs[-len(more) :]))
            if not features:
                return
            columns = self._columns(features)
            classes = legend.classes_of(columns, len(features), features.__getitem__) if legend else []
            yield Batch([feature.id() for feature in features], wkbs, columns, classes)

    def _columns(self, features: Sequence[QgsFeature]) -> list[list[object]]:
        rows = [tuple(feature.attributes()) for feature in features]  # The garbage collector passes tuples over.
        return [plain_column(column, field.kind) for column, field in zip(zip(*rows), self.layer.fields)]

    def _completed(self, stretch: Stretch, legend: LegendReader | None) -> Batch | None:
        """QGIS is asked about one feature for each doubtful value and each new class. None if it must read them all."""
        ids, wkbs, columns, doubtful = stretch
        if wkbs is None:
            return None
        keys = {place: list(zip(map(type, columns[place]), columns[place])) for place in doubtful}
        samples = {place: dict(zip(keys[place], ids)) for place in doubtful}
        if (asked := self._by_id({one for sample in samples.values() for one in sample.values()})) is None:
            return None
        told = self._columns(list(asked.values()))
        for place, sample in samples.items():
            value_of_id: dict[int, Any] = dict(zip(asked, told[place]))
            columns[place] = [value_of_id[sample[key]] for key in keys[place]]
        if legend is None:
            return Batch(ids, wkbs, columns, [])
        if (features := self._by_id([ids[row] for row in legend.rows_to_ask(columns, len(ids))])) is None:
            return None
        return Batch(ids, wkbs, columns, legend.classes_of(columns, len(ids), lambda row: features[ids[row]]))

    def _by_id(self, ids: Collection[int]) -> dict[int, QgsFeature] | None:
        """None if one has been deleted meanwhile."""
        features = {feature.id(): feature for feature in self._with_ids(ids, shapes=False)}
        return features if len(features) == len(ids) else None


def _table_of(layer: QgsVectorLayer, fields: Sequence[Field]) -> SourceTable | None:
    """The GeoPackage's table, if the layer shows just that."""
    provider = layer.dataProvider()
    if layer.providerType() != "ogr" or provider.storageType() != "GPKG" or provider.encoding().upper() != "UTF-8":
        return None
    if layer.isModified() or provider.transaction() is not None:
        return None
    path, _, table = layer.source().partition("|layername=")
    is_plain = "|" not in path + table and len(fields) == provider.fields().count()
    return SourceTable.open(Path(path), table, fields) if is_plain else None
