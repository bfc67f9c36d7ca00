"""A request → its features, from the map that it should get."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import cast

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureRequest, QgsRectangle

from ..bridge.compat import request_transform
from ..bridge.values import units_of
from ..core.base.progress import Progress
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..core.transfer.client import Client
from ..core.view.increments import View
from . import desktop, filters, purpose
from .features import SOURCE, Query, Test, items_of, query_of
from .lens import Lens, MapView
from .news import News
from .originals import Originals
from .read_ahead import ReadAhead
from .remote import CanvasDraw
from .schema import Schema
from .selection import with_selection
from .sheets import Sheets
from .subset import Subset
from .uri import LayerUri

_SPECK = 0.001  # m on screen
_REPROJECTED_MARGIN = 0.11  # QGIS cuts all layers off at 0.1 before it reprojects them. Ours must not differ.


@dataclass
class LastClick:
    """Tools ask again, by id, for the face that a click gave them."""

    cut: Cut | None = None


@dataclass(frozen=True)
class Snapshot:
    """All that a worker thread may know of a layer."""

    source: RowSource
    schema: Schema
    crs: QgsCoordinateReferenceSystem
    uri: LayerUri
    layer_id: str
    canvas: MapView | None  # the main one
    extra_margin: float | None  # None if faces may not be clipped
    selection: Originals | None  # these two if tools get the source's features
    subset: Subset | None
    read_ahead: ReadAhead | None  # these two for the features of a file
    sheets: Sheets | None
    last_click: LastClick
    news: News
    canvas_draw: CanvasDraw | None  # for a remote layer


def is_for_sheets_alone(snapshot: Snapshot, request: QgsFeatureRequest) -> bool:
    """Whether this is a draw of the usual kind. The answer is right either way, but quicker if this is."""
    is_usual = snapshot.sheets and snapshot.extra_margin is not None and not (snapshot.selection or snapshot.subset)
    return bool(is_usual) and purpose.is_drawing(request)


def answer(
    snapshot: Snapshot, request: QgsFeatureRequest, rectangle: QgsRectangle, passes: Test | None
) -> Iterator[QgsFeature]:
    """`rectangle` is that of the request, in the layer's CRS. `passes` is its filter, if QGIS does not apply that."""
    uri, feedback = snapshot.uri, request.feedback()
    progress = Progress(feedback.isCanceled) if feedback is not None else Progress()
    query = query_of(request, rectangle, snapshot.source.description.extent, snapshot.schema, SOURCE, uri.subset)
    if uri.gives_source and (view := purpose.clicked_view(request, snapshot.layer_id)) is not None:
        items = _under_click(snapshot, view, query, progress)
    elif not uri.gives_source or purpose.is_for_a_map(request):
        items, passes = _on_map(snapshot, request, query, progress, passes), None
    else:
        items = _matching(snapshot, _originals(snapshot, replace(query, is_drawing=False), progress))
    items = filters.in_rectangle(filter(passes, items) if passes else items, request, rectangle)
    return filters.in_crs_of_request(items, request, request_transform(request, snapshot.crs))


def _matching(snapshot: Snapshot, items: Iterator[QgsFeature]) -> Iterator[QgsFeature]:
    return filters.matching(items, snapshot.uri.subset, snapshot.schema.fields) if snapshot.uri.subset else items


def _left_on_map(
    snapshot: Snapshot, items: Iterator[QgsFeature], query: Query, progress: Progress
) -> Iterator[QgsFeature]:
    return snapshot.subset.on_map(items, query, progress) if snapshot.subset else _matching(snapshot, items)


def _under_click(snapshot: Snapshot, view: MapView, query: Query, progress: Progress) -> Iterator[QgsFeature]:
    query = replace(query, cut=_lens(snapshot, view).cut(snapshot.uri, snapshot.source.description))
    if desktop.served_view() is None:  # On a server, one request must leave no trace for the next.
        snapshot.last_click.cut = query.cut
    return _left_on_map(snapshot, items_of(snapshot.source, snapshot.uri.layer, query, progress), query, progress)


def _lens(snapshot: Snapshot, view: MapView | None) -> Lens:
    return Lens.of(view, snapshot.crs, snapshot.source.description.extent)


def _on_map(
    snapshot: Snapshot, request: QgsFeatureRequest, query: Query, progress: Progress, passes: Test | None
) -> Iterator[QgsFeature]:
    source, uri, view = snapshot.source, snapshot.uri, MapView.of(request.expressionContext())
    lens = _lens(snapshot, view or snapshot.canvas)
    cut = lens.cut(uri, source.description)
    if not (uri.tools or purpose.is_drawing(request)):  # As in release 1.0, tools get a map that an extract can give.
        cut = source.description.law.at_step(cut.step)
    query = _framed(replace(query, cut=cut, is_reprojected=lens.is_reprojected), snapshot.extra_margin)
    is_for_canvas = query.is_drawing and purpose.is_for_canvas(request)
    if snapshot.canvas_draw and is_for_canvas and query.window and query.window.meets(source.description.extent):
        arrived = snapshot.canvas_draw.view_to_draw(cast(Client, source), View(query.window, cut), lens.scale, progress)
        if arrived is None:
            return iter(())
        query = replace(query, window=arrived.window, cut=arrived.cut)
    if snapshot.sheets and query.is_drawing and query.window and query.with_geometry:
        items = iter(snapshot.sheets.items(query, query.window, progress, passes, is_loose=_is_loose(snapshot, view)))
    else:
        items = items_of(source, uri.layer, query, progress)
        items = filter(passes, items) if passes else items
    if snapshot.selection and purpose.is_drawing(request):
        speck = _SPECK * lens.scale / lens.enlargement / units_of(snapshot.crs).metres
        items = with_selection(items, snapshot.selection, source, query, speck, progress)
    return _left_on_map(snapshot, items, query, progress)


def _is_loose(snapshot: Snapshot, view: MapView | None) -> bool:
    """Whether this is a map that looks the same wherever its features are cut off. Dashes and markers would move."""
    is_plain = snapshot.extra_margin == 0 and snapshot.source.description.geometry == "polygon"
    return is_plain and view is not None and view.extent is not None


def _framed(query: Query, margin: float | None) -> Query:
    """A draw reaches as far off screen as its style and its projection need."""
    if margin is None or not query.is_drawing or query.window is None:
        return replace(query, is_drawing=False)
    margin = max(margin, _REPROJECTED_MARGIN * query.is_reprojected)
    return replace(query, window=query.window.grown(margin * query.window.size))


def _originals(snapshot: Snapshot, query: Query, progress: Progress) -> Iterator[QgsFeature]:
    source, layer, clicked = snapshot.source, snapshot.uri.layer, snapshot.last_click.cut
    if (served := desktop.served_view()) is not None:
        clicked = _lens(snapshot, served).cut(snapshot.uri, source.description)
    original, ahead = replace(query, is_original=True), snapshot.read_ahead
    items = ahead.items(original, progress) if ahead else items_of(source, layer, original, progress)
    if clicked is None or not query.ids or layer == "edges":
        return items
    merged = [number for number in query.ids if source.description.is_merged(number)]
    return chain(items, items_of(source, layer, replace(query, cut=clicked, ids=merged), progress)) if merged else items
