"""A read-only WSGI application for one file. It keeps no state about clients."""

from __future__ import annotations

import gzip
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from http import HTTPStatus
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import Cancelled, Rebuilt, TgapError
from ..base.progress import Progress
from ..store.read import Store
from ..view.increments import View
from . import PROTOCOL_VERSION
from .geojson import geojson
from .headers import accepts_gzip, entity_tags
from .pages import cut_with_at_most, is_too_large, pages
from .query import Query, Refusal
from .wire import Page, encode_page, to_json

_JSON, _PAGES = "application/json", "application/vnd.tgap.pages"
_VIEW = {"bbox", "scale", "step", "limit"}
_MOST_VALUES = 100_000


class _Reply(NamedTuple):
    content_type: str
    body: bytes | Iterator[bytes]


class Application:
    """Serves the file at `path`, and follows it when it is rebuilt."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self._store = Store(Path(path))

    def __call__(self, environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        headers = {"Cache-Control": "no-cache", "Vary": "Accept-Encoding"}
        try:
            status, reply = self._answer(environ, headers)
        except Refusal as refusal:
            status, reply = refusal.status, _Reply(_JSON, to_json({"error": str(refusal)}))
        except Cancelled:
            status, reply = HTTPStatus.REQUEST_TIMEOUT, _Reply(_JSON, to_json({"error": "The client hung up."}))
        except TgapError as error:
            print(error, file=environ["wsgi.errors"])  # It names the path, which is not for clients.
            status, reply = HTTPStatus.SERVICE_UNAVAILABLE, _Reply(_JSON, to_json({"error": "The file is unreadable."}))

        content_type, body = reply
        if isinstance(body, bytes):
            if content_type != _PAGES and len(body) > 500 and accepts_gzip(environ.get("HTTP_ACCEPT_ENCODING", "")):
                body, headers["Content-Encoding"] = gzip.compress(body, 6), "gzip"
            if status != HTTPStatus.NOT_MODIFIED:
                headers["Content-Length"] = str(len(body))
            body = iter([body])
        else:
            headers["X-Accel-Buffering"] = "no"
        start_response(f"{status.value} {status.phrase}", [("Content-Type", content_type), *headers.items()])
        return [] if environ["REQUEST_METHOD"] == "HEAD" else body

    def _answer(self, environ: dict[str, Any], headers: dict[str, str]) -> tuple[HTTPStatus, _Reply]:
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
            headers["Allow"] = "GET, HEAD"
            raise Refusal("This server is read-only.", HTTPStatus.METHOD_NOT_ALLOWED)
        path = environ.get("PATH_INFO") or "/"
        if path not in _ROUTES:
            raise Refusal(f"There is no such route. Try: {', '.join(_ROUTES)}.", HTTPStatus.NOT_FOUND)
        store = self._current_store()
        route, allowed = _ROUTES[path]
        query = Query(environ.get("QUERY_STRING", ""), allowed, store.description)
        store = store.content(name) if (name := query.content()) else store
        known, unchanged = (
            entity_tags(environ.get("HTTP_IF_NONE_MATCH", "")),
            (HTTPStatus.NOT_MODIFIED, _Reply(_JSON, b"")),
        )
        if route is not _style:  # A style can change within a build.
            headers["ETag"] = f'W/"{store.description.build_id}"'
            if store.description.build_id in known:
                return unchanged
        reply = route(store, query, Progress(environ.get("waitress.client_disconnected", bool)))
        return unchanged if "*" in known else (HTTPStatus.OK, reply)  # Only now is it sure that there is a reply.

    def _current_store(self) -> Store:
        store = self._store
        try:
            with store.connection():
                return store
        except Rebuilt:
            self._store = Store(store.path)
            return self._store


def _description(store: Store, query: Query, progress: Progress) -> _Reply:
    version = PROTOCOL_VERSION if store.description.has_features else 1
    return _Reply(_JSON, to_json({"protocol_version": version, **store.description.to_json()}))


def _count(store: Store, query: Query, progress: Progress) -> _Reply:
    return _Reply(_JSON, to_json({"count": store.count(query.cut())}))


def _style(store: Store, query: Query, progress: Progress) -> _Reply:
    return _Reply("application/xml", store.style().encode())


def _map(store: Store, query: Query, progress: Progress) -> _Reply:
    return _Reply("application/geo+json", geojson(store, _view(store, query, progress), progress))


def _increments(store: Store, query: Query, progress: Progress) -> _Reply:
    page = next(islice(_pages(store, query, progress), query.integer("page", 0), None), None)
    if page is None:
        raise Refusal("There is no such page: an earlier one was the last.", HTTPStatus.NOT_FOUND)
    return _Reply(_PAGES, encode_page(page))


def _stream(store: Store, query: Query, progress: Progress) -> _Reply:
    remaining = map(encode_page, _pages(store, query, progress))
    first = next(remaining)

    def body() -> Iterator[bytes]:
        with suppress(Cancelled, TgapError):  # The client sees that no page was the last.
            yield from chain([first], remaining)

    return _Reply(_PAGES, body())


def _locate(store: Store, query: Query, progress: Progress) -> _Reply:
    tables = [table for table in ("faces", "edges") if table in query.values]
    if len(tables) != 1:
        raise Refusal("Give either faces or edges.")
    return _Reply(_JSON, to_json({"bbox": store.locate(tables[0], query.integers(tables[0]), progress)}))


def _values(store: Store, query: Query, progress: Progress) -> _Reply:
    names = [field.name for field in store.description.fields]
    if query.values.get("field") not in names:
        raise Refusal(f"field must be one of: {', '.join(names)}.")
    limit = min(query.integer("limit", _MOST_VALUES), _MOST_VALUES)
    return _Reply(_JSON, to_json({"values": store.distinct_values(names.index(query.values["field"]), limit)}))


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


_ROUTES: dict[str, tuple[Callable[[Store, Query, Progress], _Reply], set[str]]] = {
    "/": (_description, set()),
    "/style": (_style, set()),
    "/map": (_map, _VIEW),
    "/increments": (_increments, _VIEW | {"have", "coarse", "page"}),
    "/stream": (_stream, _VIEW | {"have", "coarse"}),
    "/count": (_count, {"scale", "step"}),
    "/locate": (_locate, {"faces", "edges"}),
    "/values": (_values, {"field", "limit"}),
}
