"""The feature source and iterator that QGIS pulls features through."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from qgis.core import (
    QgsAbstractFeatureIterator,
    QgsAbstractFeatureSource,
    QgsCsException,
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
)
from qgis.PyQt import sip

from ..bridge.compat import request_transform
from ..bridge.values import qgis_crs
from ..core.base.errors import Cancelled, Rebuilt, TgapError
from ..core.base.text import tr
from . import filters
from .answer import Snapshot, answer, is_for_sheets_alone
from .purpose import is_for_canvas
from .sources import forget, open_source
from .subset import Subset
from .thread_state import kept_thread_state

_Answer = Callable[[Snapshot], Iterator[QgsFeature]]
_MOST_BUILDS = 3  # that may overtake one request


class FeatureSource(QgsAbstractFeatureSource):
    def __init__(self, snapshot: Snapshot | None) -> None:
        super().__init__()
        self._snapshot = snapshot

    def getFeatures(self, request: QgsFeatureRequest | None = None) -> QgsFeatureIterator:
        if self._snapshot is None:
            return QgsFeatureIterator()
        request = request or QgsFeatureRequest()
        is_usual = is_for_sheets_alone(self._snapshot, request)
        is_filtering = is_usual and filters.goes_by_values(request, self._snapshot.schema.fields)
        return _Handle((_FilteringIterator if is_filtering else FeatureIterator)(self._snapshot, request, is_usual))


class FeatureIterator(QgsAbstractFeatureIterator):
    """QGIS applies the request's expression, order and limit. No exception may leave these methods."""

    is_filtering = False

    def __init__(self, snapshot: Snapshot, request: QgsFeatureRequest, is_usual: bool) -> None:
        super().__init__(request)
        self._start: Callable[[], Iterator[QgsFeature]] | None = None
        with suppress(QgsCsException):  # The rectangle is nowhere in the layer's CRS, so there are no features.
            transform = request_transform(request, snapshot.crs)
            rectangle = request.filterRect() if transform is None else self.filterRectToSourceCrs(transform)
            request = QgsFeatureRequest(request)
            passes = filters.of_request(request) if self.is_filtering else None
            answer_from = partial(answer, request=request, rectangle=rectangle, passes=passes)
            self._start = partial(_guarded_items, snapshot, answer_from, is_usual, request)
        self.rewind()

    def fetchFeature(self, feature: QgsFeature) -> bool:
        item, self._filled = next(self._items, None), feature  # Held, sip need not wrap it anew for each call.
        if item is None:
            self.is_closed = True
            feature.setValid(False)
            return False
        sip.assign(feature, item)  # C++'s assignment: the two share their data until one is changed.
        return True

    def rewind(self) -> bool:
        self._items = self._start() if self._start else iter(())
        self.is_closed = self._start is None
        return not self.is_closed

    def close(self) -> bool:
        """QGIS never frees this object, so it must let go of everything."""
        self._items, self._start, self._filled, self.is_closed = iter(()), None, None, True
        return True


class _FilteringIterator(FeatureIterator):
    """It applies the request's expression itself. QGIS would test a legend's filter on each feature anew."""

    is_filtering = True
    nextFeatureFilterExpression = FeatureIterator.fetchFeature


class _Handle(QgsFeatureIterator):
    """Python cannot set the flag that QGIS's own `isClosed` reads."""

    def __init__(self, iterator: FeatureIterator) -> None:
        super().__init__(iterator)
        self._iterator = iterator

    def isClosed(self) -> bool:
        return self._iterator.is_closed


def _guarded_items(
    snapshot: Snapshot, answer_from: _Answer, is_usual: bool, request: QgsFeatureRequest
) -> Iterator[QgsFeature]:
    news = snapshot.news
    try:
        with kept_thread_state():
            yield from _items_of_latest_build(snapshot, answer_from, is_usual)
    except Cancelled:
        return
    except Rebuilt as error:
        news.outdated.emit()
        if not is_for_canvas(request):
            news.failed.emit(str(error))
    except TgapError as error:
        news.failed.emit(str(error))
    except Exception:
        news.failed.emit(tr("The layer could not be read. Please report this:") + "\n" + traceback.format_exc())


def _items_of_latest_build(snapshot: Snapshot, answer_from: _Answer, is_usual: bool) -> Iterator[QgsFeature]:
    """A client learns of a new build only by asking. Start afresh then, if the layer's fields still fit."""
    for _ in range(_MOST_BUILDS):
        try:
            return _started(snapshot, answer_from, is_usual)
        except Rebuilt:
            forget(snapshot.uri, snapshot.source)
            latest = open_source(snapshot.uri)
            if (
                latest.description.fields != snapshot.source.description.fields
                or qgis_crs(latest.description.crs) != snapshot.crs
            ):
                raise
            snapshot.news.outdated.emit()
            subset = snapshot.subset and Subset(snapshot.subset.expression, latest, snapshot.schema)
            snapshot, is_usual = replace(snapshot, source=latest, subset=subset, read_ahead=None, sheets=None), False
    return _started(snapshot, answer_from, is_usual)


def _started(snapshot: Snapshot, answer_from: _Answer, is_usual: bool) -> Iterator[QgsFeature]:
    """A draw does all its reading for its first feature. Sheets open the file themselves, if they need to."""
    with nullcontext() if is_usual else snapshot.source.connection():
        items = answer_from(snapshot)
        return chain(list(islice(items, 1)), items)
