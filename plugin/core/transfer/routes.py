"""The routes of tGAP's own protocol, in the coordinates of the file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from http import HTTPStatus
from itertools import chain, islice

from ..base.errors import Cancelled, TgapError
from ..base.progress import Progress
from ..store.read import Store
from ..view.increments import View
from ..view.originals import members
from . import PROTOCOL_VERSION
from .geojson import geojson
from .pages import cut_with_at_most, is_too_large, pages
from .query import Query, Refusal
from .reply import JSON, Reply
from .wire import Page, encode_page, to_json

PAGES = "application/vnd.tgap.pages"
_VIEW = {"bbox", "scale", "step", "limit"}
_MOST_VALUES = 100_000


def _description(store: Store, query: Query, progress: Progress) -> Reply:
    version = 1 if store.description.is_plain else PROTOCOL_VERSION
    return Reply(JSON, to_json({"protocol_version": version, **store.description.to_json()}))


def _count(store: Store, query: Query, progress: Progress) -> Reply:
    return Reply(JSON, to_json({"count": store.count(query.cut())}))


def _style(store: Store, query: Query, progress: Progress) -> Reply:
    return Reply("application/xml", store.style().encode())


def _map(store: Store, query: Query, progress: Progress) -> Reply:
    return Reply("application/geo+json", geojson(store, _view(store, query, progress), progress))


def _increments(store: Store, query: Query, progress: Progress) -> Reply:
    page = next(islice(_pages(store, query, progress), query.integer("page", 0), None), None)
    if page is None:
        raise Refusal("There is no such page: an earlier one was the last.", HTTPStatus.NOT_FOUND)
    return Reply(PAGES, encode_page(page))


def _stream(store: Store, query: Query, progress: Progress) -> Reply:
    remaining = map(encode_page, _pages(store, query, progress))
    first = next(remaining)

    def body() -> Iterator[bytes]:
        with suppress(Cancelled, TgapError):  # The client sees that no page was the last.
            yield from chain([first], remaining)

    return Reply(PAGES, body())


def _locate(store: Store, query: Query, progress: Progress) -> Reply:
    tables = [table for table in ("faces", "edges") if table in query.values]
    if len(tables) != 1:
        raise Refusal("Give either faces or edges.")
    return Reply(JSON, to_json({"bbox": store.locate(tables[0], query.integers(tables[0]), progress)}))


def _members(store: Store, query: Query, progress: Progress) -> Reply:
    found: set[int] = set()
    with store.connection():
        for feature in query.ids():
            progress.check()
            found.update(members(store, feature))
    return Reply(JSON, to_json({"ids": sorted(found)}))


def _values(store: Store, query: Query, progress: Progress) -> Reply:
    names = [field.name for field in store.description.fields]
    if query.values.get("field") not in names:
        raise Refusal(f"field must be one of: {', '.join(names)}.")
    limit = min(query.integer("limit", _MOST_VALUES), _MOST_VALUES)
    return Reply(JSON, to_json({"values": store.distinct_values(names.index(query.values["field"]), limit)}))


def _view(store: Store, query: Query, progress: Progress) -> View:
    view = View(query.window(), query.cut())
    if limit := query.integer("limit", 0, least=1):
        view = View(view.window, cut_with_at_most(store, *view, limit, progress))
    if is_too_large(store, view):
        reason = "That is too much for one request. Ask for a smaller bbox or a coarser scale, or give a limit."
        raise Refusal(reason, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
    return view


def _pages(store: Store, query: Query, progress: Progress) -> Iterator[Page]:
    known, coarse_first = query.known_views(), bool(query.integer("coarse", 1))
    with store.connection():
        if any(is_too_large(store, other) for other in known):
            raise Refusal("have names a view that is too large to have come in one page.")
    return pages(store, _view(store, query, progress), known, coarse_first, progress)


ROUTES: dict[str, tuple[Callable[[Store, Query, Progress], Reply], set[str]]] = {
    "/": (_description, set()),
    "/style": (_style, set()),
    "/map": (_map, _VIEW),
    "/increments": (_increments, _VIEW | {"have", "coarse", "page"}),
    "/stream": (_stream, _VIEW | {"have", "coarse"}),
    "/count": (_count, {"scale", "step"}),
    "/locate": (_locate, {"faces", "edges"}),
    "/members": (_members, {"id"}),
    "/values": (_values, {"field", "limit"}),
}
