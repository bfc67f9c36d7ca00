"""A read-only WSGI application for one file. It keeps no state about clients."""

from __future__ import annotations

import gzip
import hashlib
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from http import HTTPStatus
from os import PathLike
from pathlib import Path
from typing import Any, cast

from ..base.errors import Cancelled, Rebuilt, TgapError
from ..base.progress import Progress
from ..store.read import Store
from .headers import ADDRESS_HEADERS, accepts_gzip, base_url, cors_headers, entity_tags, origin_of
from .page import Page
from .query import Query, Refusal
from .reply import JSON, Reply, error_reply
from .routes import PAGES, ROUTES
from .web import TILE_ROUTE, WebMap, tile_at

Environ = dict[str, Any]
_UNCHANGED = Reply(JSON, b"", HTTPStatus.NOT_MODIFIED)
_FOR_A_MINUTE, _FOR_GOOD = "max-age=60", "max-age=31536000, immutable"


class Application:
    """Serves the file at `path`, and follows it when it is rebuilt. The other arguments are those of `tgap-serve`."""

    def __init__(
        self,
        path: str | PathLike[str],
        *,
        cors: Iterable[str] = (),
        url: str = "",
        maplibre: str | PathLike[str] | None = None,
    ) -> None:
        self.store = Store(Path(path))
        self._origins, self._url = set(map(origin_of, [cors] if isinstance(cors, str) else cors)), url.rstrip("/")
        self._web, self._page = WebMap(), Page(None if maplibre is None else Path(maplibre))

    def __call__(self, environ: Environ, start_response: Callable[..., Any]) -> Iterable[bytes]:
        vary = "Accept-Encoding, Origin" if self._origins else "Accept-Encoding"
        headers = {"Cache-Control": "no-cache", "Vary": vary, "X-Content-Type-Options": "nosniff"}
        headers.update(cors_headers(environ, self._origins))
        try:
            reply = self._answer(environ, headers)
        except Refusal as refusal:
            reply = error_reply(refusal.status, str(refusal))
        except Cancelled:
            reply = error_reply(HTTPStatus.REQUEST_TIMEOUT, "The client hung up.")
        except TgapError as error:
            print(error, file=environ["wsgi.errors"])  # It names the path, which is not for clients.
            reply = error_reply(HTTPStatus.SERVICE_UNAVAILABLE, "The file is unreadable.")
        if reply.status >= HTTPStatus.BAD_REQUEST:
            headers["Cache-Control"] = "no-cache"
        body = _encoded(reply, environ, headers)
        start_response(
            f"{reply.status.value} {reply.status.phrase}", [("Content-Type", reply.content_type), *headers.items()]
        )
        return [] if environ["REQUEST_METHOD"] == "HEAD" else body

    def _answer(self, environ: Environ, headers: dict[str, str]) -> Reply:
        if "Access-Control-Allow-Methods" in headers:
            return Reply(JSON, b"", HTTPStatus.NO_CONTENT)
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
            headers["Allow"] = "GET, HEAD"
            raise Refusal("This server is read-only.", HTTPStatus.METHOD_NOT_ALLOWED)
        known = entity_tags(environ.get("HTTP_IF_NONE_MATCH", ""))
        with ExitStack() as request:
            make, version = self._route(environ, headers, request)
            reply = None if version and version in known else make()
        version = version or hashlib.sha256(cast(bytes, cast(Reply, reply).body)).hexdigest()[:32]
        headers["ETag"] = f'W/"{version}"'
        return _UNCHANGED if reply is None or known & {version, "*"} else reply

    def _route(self, environ: Environ, headers: dict[str, str], request: ExitStack) -> tuple[Callable[[], Reply], str]:
        """What makes the reply, and its version if that is the build's. A style can change within a build."""
        path, text = environ.get("PATH_INFO") or "/", environ.get("QUERY_STRING", "")
        if path in self._page.files:
            return partial(self._page.file, path), ""
        addressed = {"/tiles.json": self._web.tilejson, "/style.json": self._web.style}
        if not (path in (*ROUTES, *addressed, "/view") or path.startswith("/tiles/")):
            names = ", ".join([*ROUTES, TILE_ROUTE, *addressed, "/view"])
            raise Refusal(f"There is no such route. Try: {names}.", HTTPStatus.NOT_FOUND)
        store, progress = self._current_store(request), Progress(environ.get("waitress.client_disconnected", bool))
        build_id = store.description.build_id
        if path in ROUTES:
            route, allowed = ROUTES[path]
            query = Query(text, allowed, store.description)
            store = store.content(name) if (name := query.content()) else store
            return partial(route, store, query, progress), "" if path == "/style" else build_id
        query = Query(text, None, store.description)  # Links and proxies add parameters of their own.
        if path == "/view":
            return partial(self._page.html, store.description.name), ""
        if path in addressed:
            headers["Vary"] += "" if self._url else f", {ADDRESS_HEADERS}"
            return partial(addressed[path], store, self._url or base_url(environ)), ""
        headers["Cache-Control"] = _FOR_GOOD if "build" in query.values else _FOR_A_MINUTE
        return partial(self._web.tile, store, tile_at(path), progress), build_id

    def _current_store(self, request: ExitStack) -> Store:
        """It stays current until the request ends."""
        while True:
            store = self.store
            try:
                request.enter_context(store.connection())
            except Rebuilt:
                self.store = Store(store.path)
            else:
                return store


def _encoded(reply: Reply, environ: Environ, headers: dict[str, str]) -> Iterable[bytes]:
    """The body, with gzip if the client takes it and it is of use."""
    body = reply.body
    if not isinstance(body, bytes):
        headers["X-Accel-Buffering"] = "no"
        return body
    is_worth_it = reply.is_gzipped or (reply.content_type != PAGES and len(body) > 500)
    if is_worth_it and accepts_gzip(environ.get("HTTP_ACCEPT_ENCODING", "")):
        body, headers["Content-Encoding"] = body if reply.is_gzipped else gzip.compress(body, 6), "gzip"
    elif reply.is_gzipped:
        body = gzip.decompress(body)
    if reply.status not in (HTTPStatus.NOT_MODIFIED, HTTPStatus.NO_CONTENT):
        headers["Content-Length"] = str(len(body))
    return iter([body])
