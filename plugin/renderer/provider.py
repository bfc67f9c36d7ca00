"""The data provider behind `QgsVectorLayer(path_or_url, name, "tgap")`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from qgis.core import (
    NULL,
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsError,
    QgsExpression,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFeatureSource,
    QgsFields,
    QgsLayerMetadata,
    QgsRectangle,
    QgsVectorDataProvider,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from ..bridge.values import qgis_crs
from ..core.base.errors import TgapError
from ..core.base.progress import UNWATCHED
from ..core.base.text import tr
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..styling.credits import stored_metadata
from . import desktop
from .answer import LastClick, Snapshot
from .extent import filtered_extent
from .features import SOURCE
from .iterator import FeatureSource
from .layers import reopen
from .lens import Lens, MapView
from .news import Messenger, News
from .reach import extra_margin
from .read_ahead import ReadAhead
from .remote import Refinements
from .schema import Schema
from .selection import SelectionWatch, members_of
from .sheets import Sheets
from .sources import open_source, trusted_from
from .subset import Subset
from .summaries import feature_count, source_values
from .uri import PROVIDER_KEY, LayerUri

_POLYGON, _LINE = QgsWkbTypes.Type.Polygon, QgsWkbTypes.Type.LineString
_USUAL_TYPES = {"edges": _LINE, "lines": _LINE, "points": QgsWkbTypes.Type.Point}


class _Opened(NamedTuple):
    source: RowSource
    schema: Schema
    crs: QgsCoordinateReferenceSystem
    read_ahead: ReadAhead | None
    sheets: Sheets | None


class Provider(QgsVectorDataProvider):
    """Read-only. Each request gets the map of its own scale, so the provider holds no current view."""

    def __init__(self, text: str, options: Any, flags: Any) -> None:
        super().__init__(text, options, flags)
        self.layer_uri = LayerUri("")
        self._opened: _Opened | None = None
        self._filtered_extent: tuple[object, QgsRectangle] = None, QgsRectangle()
        self._subset: Subset | None = None
        self._last_click, self._selection = LastClick(), SelectionWatch()
        self._news = News()
        self._messenger = Messenger(self._news, self)
        self._refinements = Refinements(self._news)
        self.destroyed.connect(lambda _=None, refinements=self._refinements: refinements.stop())
        try:
            self.layer_uri = LayerUri.parse(text)
            self._open()
        except TgapError as error:
            self.setError(QgsError(str(error), "tGAP"))
            self._messenger.complain(str(error))

    @property
    def source(self) -> RowSource | None:
        return self._opened.source if self._opened else None

    def scale_on(self, view: MapView | None) -> float:
        """The scale of the map that is drawn there."""
        if self.source is None:
            return 0.0
        return self.layer_uri.shown_scale(self._lens(view).true_scale(self.layer_uri, self.source.description))

    def cut_on(self, view: MapView | None) -> Cut:
        """The map that is drawn there."""
        return self._lens(view).cut(self.layer_uri, self.source.description) if self.source else SOURCE

    def members_of(self, ids: set[int]) -> tuple[set[int], set[int]]:
        """Which of these are merged features, and the source's features in those. Raises `TgapError`."""
        if self.source is None or self.layer_uri.layer != "faces":
            return set(), set()
        merged = set(filter(self.source.description.is_merged, ids))
        cuts = self._last_click.cut, self.cut_on(desktop.canvas_view())
        return merged, members_of(self.source, sorted(merged), [cut for cut in cuts if cut]) if merged else set()

    def name(self) -> str:
        return PROVIDER_KEY

    def description(self) -> str:
        return tr("Vario-scale structure (tGAP)")

    def storageType(self) -> str:
        return self.description()

    def isValid(self) -> bool:
        return self._opened is not None

    def capabilities(self) -> Any:
        can = QgsVectorDataProvider.Capability
        return QgsVectorDataProvider.Capabilities(can.SelectAtId | can.ReadLayerMetadata)

    def layerMetadata(self) -> QgsLayerMetadata:
        try:
            return stored_metadata(self.source.style() if self.source else "")
        except TgapError as error:
            self._news.failed.emit(str(error))
            return QgsLayerMetadata()

    def hasSpatialIndex(self) -> Any:
        return QgsFeatureSource.SpatialIndexPresence.SpatialIndexPresent

    def wkbType(self) -> Any:
        return self._opened.schema.wkb_type if self._opened else _USUAL_TYPES.get(self.layer_uri.layer, _POLYGON)

    def fields(self) -> QgsFields:
        return self._opened.schema.fields if self._opened else QgsFields()

    def crs(self) -> QgsCoordinateReferenceSystem:
        return self._opened.crs if self._opened else QgsCoordinateReferenceSystem()

    def extent(self) -> QgsRectangle:
        """With a filter, that of the features which pass it. Like any layer's, it does not change with the zoom."""
        if (opened := self._opened) is None:
            return QgsRectangle()
        if not self.layer_uri.subset:
            return QgsRectangle(*opened.source.description.extent)
        key = opened.source.description.build_id, self.layer_uri.subset
        if self._filtered_extent[0] != key:
            try:
                present = self.cut_on(desktop.canvas_view())
                self._filtered_extent = key, filtered_extent(opened.source, opened.schema, self.layer_uri, present)
            except TgapError as error:
                self._news.failed.emit(str(error))
                return QgsRectangle(*opened.source.description.extent)
        return QgsRectangle(self._filtered_extent[1])

    def featureSource(self) -> FeatureSource:
        if (opened := self._current()) is None:
            return FeatureSource(None)
        layer, uri = self.parent(), self.layer_uri
        snapshot = Snapshot(
            source=opened.source,
            schema=opened.schema,
            crs=opened.crs,
            read_ahead=opened.read_ahead,
            sheets=opened.sheets,
            uri=uri,
            layer_id=layer.id() if isinstance(layer, QgsVectorLayer) else "",
            canvas=desktop.canvas_view(),
            extra_margin=extra_margin(layer),
            selection=self._selection.now(layer, opened.source) if uri.gives_source and uri.layer == "faces" else None,
            subset=self._subset_on_source(opened),
            last_click=self._last_click,
            news=self._news,
            canvas_draw=self._refinements.now(layer) if uri.is_remote else None,
        )
        return FeatureSource(snapshot)

    def getFeatures(self, request: QgsFeatureRequest | None = None) -> QgsFeatureIterator:
        return self.featureSource().getFeatures(request)

    def featureCount(self) -> int:
        """Of what tools get: the source, or the whole map at the scale of the canvas."""
        if (opened := self._current()) is None:
            return 0
        try:
            return self._count(opened)
        except TgapError as error:
            self._news.failed.emit(str(error))
            return 0

    def empty(self) -> bool:
        return self._opened is None or (bool(self.layer_uri.subset) and not self.featureCount())

    def uniqueValues(self, fieldIndex: int, limit: int = -1) -> set[Any]:
        """All of the source's values, so that "Classify" finds the classes of every scale."""
        opened, values = self._opened, None
        try:
            if opened is not None:
                values = source_values(opened.source, opened.schema, self.layer_uri, fieldIndex, limit)
        except TgapError as error:
            self._news.failed.emit(str(error))
        return super().uniqueValues(fieldIndex, limit) if values is None else set(values)

    def minimumValue(self, index: int) -> Any:
        return self._extreme(min, index)

    def maximumValue(self, index: int) -> Any:
        return self._extreme(max, index)

    def supportsSubsetString(self) -> bool:
        return True

    def subsetString(self) -> str:
        return self.layer_uri.subset

    def setSubsetString(self, subset: str, updateFeatureCount: bool = True) -> bool:
        subset = (subset or "").strip()
        expression = QgsExpression(subset)
        names = expression.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}
        unknown = [name for name in names if self.fields().lookupField(name) < 0]
        if subset and (expression.hasParserError() or unknown):
            self.pushError(
                expression.parserErrorString() or tr("There is no field “{field}”.").format(field=unknown[0])
            )
            return False
        if subset != self.layer_uri.subset:
            self.layer_uri = replace(self.layer_uri, subset=subset)
            self.setDataSourceUri(str(self.layer_uri))
            self.fullExtentCalculated.emit()
            self.dataChanged.emit()
        return True

    def isSaveAndLoadStyleToDatabaseSupported(self) -> bool:
        return True

    def styleStorageCapabilities(self) -> Any:
        """The same as above, from QGIS 3.34 on."""
        can = Qgis.ProviderStyleStorageCapability
        return Qgis.ProviderStyleStorageCapabilities(can.LoadFromDatabase | can.SaveToDatabase)

    def reloadData(self) -> None:
        self._current()
        self.dataChanged.emit()

    def _count(self, opened: _Opened) -> int:
        uri, source = self.layer_uri, opened.source
        if (subset := self._subset_on_source(opened)) is not None:
            return len(subset.passing(UNWATCHED))
        if uri.subset or uri.layer == "edges":
            request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setNoAttributes()
            return sum(1 for _ in self.getFeatures(request))
        return feature_count(source, uri, self.cut_on(desktop.canvas_view()))

    def _subset_on_source(self, opened: _Opened) -> Subset | None:
        """Kept for as long as the filter and the build, since it knows which features pass."""
        uri, known = self.layer_uri, self._subset
        if not (uri.subset and uri.gives_source and uri.layer == "faces"):
            self._subset = None
        elif known is None or (known.expression, known.source) != (uri.subset, opened.source):
            self._subset = Subset(uri.subset, opened.source, opened.schema)
        return self._subset

    def _lens(self, view: MapView | None) -> Lens:
        return Lens.of(view, self.crs(), self.source.description.extent) if self.source else Lens()

    def _current(self) -> _Opened | None:
        """Follow a rebuilt file. If it is gone or unreadable, say so."""
        if self._opened is None:
            return None
        before = self._opened
        try:
            self._open()
        except TgapError as error:
            self._news.failed.emit(str(error))
            return None
        old, new = before.source.description, self._opened.source.description
        is_alike = before.schema == self._opened.schema and (old.crs, old.extent) == (new.crs, new.extent)
        if old.build_id != new.build_id and not is_alike:
            QTimer.singleShot(0, partial(_reopen_if_there, self.parent()))
        return self._opened

    def _open(self) -> None:
        source = open_source(self.layer_uri)
        if source is not self.source:
            uri, crs = self.layer_uri, qgis_crs(source.description.crs)
            read_ahead = ReadAhead(source) if uri.layer == "faces" and not uri.is_remote else None
            sheets = Sheets(source, trusted_from(uri)) if uri.layer != "edges" and not uri.is_remote else None
            self._opened = _Opened(source, Schema.of(source, uri.layer), crs, read_ahead, sheets)
            self._messenger.forgive()

    def _extreme(self, choose: Any, index: int) -> Any:
        """Unlike the base class this keeps no cache, which a zoom would outdate."""
        return choose(
            (value for value in self.uniqueValues(index) if value is not None and value != NULL), default=None
        )


def _reopen_if_there(layer: QgsVectorLayer | None) -> None:
    if layer is not None and not sip.isdeleted(layer):
        reopen(layer)
