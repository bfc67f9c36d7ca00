"""Any QGIS layer → the core's `Spool`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFields,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...bridge.compat import geometry_of, is_of_collections, kind_of
from ...bridge.values import has_no_unit, has_unknown_unit, plain_column, plain_crs, units_of
from ...core.base.arrays import Array
from ...core.base.errors import TgapError
from ...core.base.progress import Progress
from ...core.base.text import tr
from ...core.intake.filling import BATCH_BYTES, fill
from ...core.intake.spool import Batch, Layer, Spool, checksum_without_spool
from ...core.model.description import Field
from ...core.model.source import Legend, Source
from .legend import LegendReader

_FEATURES_AT_ONCE, _FEATURES_A_STEP = 4000, 100


class OpenLayer:
    """All that a worker thread may know of a layer. It goes on working when the layer is removed meanwhile."""

    def __init__(self, layer: QgsVectorLayer, request: QgsFeatureRequest) -> None:
        self.name = layer.name()
        is_selection = request.filterType() == QgsFeatureRequest.FilterType.FilterFids
        self.count = len(request.filterFids()) if is_selection else layer.featureCount()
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

    def batches(self, legend: LegendReader | None = None) -> Iterator[Batch]:
        return self._batches_of(self._features, legend)

    def close(self) -> None:
        self._features.close()

    def _batches_of(self, iterator: QgsFeatureIterator, legend: LegendReader | None) -> Iterator[Batch]:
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
            rows = [tuple(feature.attributes()) for feature in features]  # The garbage collector passes tuples over.
            columns = [plain_column(column, field.kind) for column, field in zip(zip(*rows), self.layer.fields)]
            classes = legend.classes_of(features, rows) if legend else []
            yield Batch([feature.id() for feature in features], wkbs, columns, classes)


class Read(NamedTuple):
    source: Source
    legend: Legend | None


def read_spool(
    layer: OpenLayer,
    legend: LegendReader | None,
    warn: Callable[[str], None],
    progress: Progress,
    folder: Path | None = None,
) -> Spool:
    """All features, for the caller to close. `folder` is that of the output, which must have room for the build."""
    _require_map_layer(layer)
    spool = fill(layer.layer, layer.batches(legend), layer.count, folder, warn, progress)
    if has_no_unit(layer.crs):
        warn(tr("The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again."))
    elif has_unknown_unit(layer.crs):
        warn(tr("QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS."))
    return spool


def read_source(layer: OpenLayer, legend: LegendReader | None, warn: Callable[[str], None], progress: Progress) -> Read:
    """For a request of a few features."""
    with read_spool(layer, legend, warn, progress) as spool:
        return Read(spool.whole(progress), legend.legend(spool.classes()) if legend else None)


def read_polygons(layer: OpenLayer, progress: Progress) -> Array:
    with Spool(layer.layer._replace(fields=())) as spool:
        for batch in layer.batches():
            progress.check()
            spool.add(batch._replace(columns=[]))
        spool.finish("polygon")
        return spool.whole(progress).geometries


def read_checksum(layer: OpenLayer, progress: Progress) -> int:
    """What `read_spool` would find, without keeping anything."""
    return checksum_without_spool(layer.layer, layer.batches(), progress)


def _require_map_layer(layer: OpenLayer) -> None:
    if not layer.layer.geometry:
        message = tr("“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.")
        raise TgapError(message.format(layer=layer.name))
    if not layer.crs.isValid():
        message = tr(
            "“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again."
        )
        raise TgapError(message.format(layer=layer.name))
