"""A server as a `RowSource`: it asks only for what it does not remember."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from http import HTTPStatus
from typing import Any, Protocol
from urllib.parse import urlencode

import numpy as np

from ..base.arrays import find
from ..base.errors import Rebuilt, TgapError
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..base.text import tr
from ..model.description import Description
from ..model.rows import Edges, Faces, Grid, Vertices
from ..model.scale_law import Cut
from ..view.increments import View
from . import PROTOCOL_VERSION
from .memory import Held, Memory
from .wire import decode_pages, from_json

_MOST_IDS, _LONGEST_IDS = 300, 3800  # in a request: how many, and how many characters
_MOST_MERGED = 20
_MOST_SPLITS = 12
_FACES_AT_ONCE, _FACES_WORTH_A_REQUEST = 20_000, 400


class Transport(Protocol):
    url: str

    def get(self, route: str, progress: Progress) -> tuple[int, bytes]:
        """The status and body of the reply. Raises `TgapError` if there is none, and `Cancelled`."""


class _TooLarge(TgapError):
    pass


class Client:
    """The `RowSource` methods wait for the full detail. `refine` takes one page at a time instead."""

    def __init__(self, transport: Transport, most_bytes: int = 128_000_000, content_name: str = "") -> None:
        self.content_name, self._contents = content_name, dict[str, "Client"]()
        self._counts: dict[int, int] = {}
        self._transport, self._most_bytes = transport, most_bytes
        self._successor: Client | None = None
        self._style: str | None = None
        self.memory = Memory(most_bytes)
        with self._understanding():
            data = from_json(self._get("", {}, UNWATCHED))
            if data["protocol_version"] > PROTOCOL_VERSION:
                raise TgapError(
                    tr("The server at {url} is newer than this tGAP. Update the plugin.").format(url=transport.url)
                )
            self.description = Description.from_json(data)
        self.grid = Grid(self.description.extent)

    def current(self) -> Client:
        """This client, or the one for the new build if the server's file has been replaced."""
        return self._successor.current() if self._successor else self

    def refine(self, view: View, progress: Progress) -> Cut:
        """Fetch the next page towards a view, and return the cut that its window has reached."""
        try:
            return (self.memory.exactly(view) or self._fetch(view, True, progress)).view.cut
        except _TooLarge:
            return self._complete(view, progress).view.cut

    def connection(self) -> AbstractContextManager[None]:
        return nullcontext()

    def faces(self, window: Window, cut: Cut, progress: Progress) -> Faces:
        faces = self._complete(View(window, cut), progress).rows.faces
        return faces.take(self.grid.meets(faces.box, window))

    def faces_with(self, ids: Sequence[int], cut: Cut, progress: Progress) -> Faces:
        """Ids that lie far apart in a large map go in halves, which spares fetching all that is between them."""
        if (window := self.locate("faces", ids, progress)) is None:
            return Faces()
        between = self.description.law.faces_at(cut) * (window.size / (self.description.extent.size or 1)) ** 2
        if len(ids) > 1 and between > max(_FACES_AT_ONCE, _FACES_WORTH_A_REQUEST * len(ids)):
            halves = sorted(set(ids))[: len(ids) // 2], sorted(set(ids))[len(ids) // 2 :]
            return Faces.joined([self.faces_with(half, cut, progress).matrix for half in halves])
        faces = self.faces(window, cut, progress)
        return faces.take(find(np.sort(ids), faces.id) >= 0)

    def edges(self, window: Window, cut: Cut, progress: Progress) -> Edges:
        return self._complete(View(window, cut), progress).rows.edges

    def vertices(self, window: Window, cut: Cut, progress: Progress, of: Edges | None = None) -> Vertices:
        return self._complete(View(window, cut), progress).rows.vertices

    def attributes(self, faces: Faces, columns: Sequence[int]) -> list[Sequence[object]]:
        ids = faces.id.tolist()
        known = next(
            (held.attributes for held in self.memory.views if all(map(held.attributes.__contains__, ids))), None
        )
        if known is None and ids:
            view = View(self.grid.around(faces.box), self.description.law.at_step(int(faces.high.max()) - 1))
            known = self._complete(view, UNWATCHED).attributes
        return [[known[face][column] for column in columns] for face in ids] if known else []

    def locate(self, table: str, ids: Sequence[int], progress: Progress) -> Window | None:
        ids = [number for number in ids if 0 < number < 2**63]
        if not ids or len(ids) > _MOST_IDS or len(text := ",".join(map(str, ids))) > _LONGEST_IDS:
            return self.description.extent if ids else None
        with self._understanding():
            box = from_json(self._ask("locate", {table: text}, progress))["bbox"]
            return Window(*map(float, box)) if box else None

    def distinct_values(self, column: int, limit: int) -> list[object]:
        query = {"field": self.description.fields[column].name, **({"limit": limit} if limit >= 0 else {})}
        with self._understanding():
            return list(from_json(self._ask("values", query, UNWATCHED))["values"])

    def count(self, cut: Cut) -> int:
        law = self.description.law
        if not self.description.has_features or cut.step in law.step:
            return law.faces_at(cut)
        if cut.step not in self._counts:
            with self._understanding():
                self._counts[cut.step] = int(from_json(self._ask("count", {"step": cut.step}, UNWATCHED))["count"])
        return self._counts[cut.step]

    def members(self, ids: Sequence[int]) -> list[int]:
        """Format 2: the source features in these merged ones."""
        found: list[int] = []
        for start in range(0, len(ids), _MOST_MERGED):
            with self._understanding():
                reply = self._ask("members", {"id": list(ids[start : start + _MOST_MERGED])}, UNWATCHED)
                found += map(int, from_json(reply)["ids"])
        return found

    def content(self, name: str) -> Client:
        self.description.require_content(name)
        if name not in self._contents:
            self._contents[name] = Client(self._transport, self._most_bytes, name)
        return self._contents[name].current()

    def style(self) -> str:
        if self._style is None:
            self._style = self._get("style", {}, UNWATCHED).decode(errors="replace")
        return self._style

    def _complete(self, view: View, progress: Progress, splits: int = 0) -> Held:
        try:
            return self.memory.exactly(view) or self._fetch(view, False, progress)
        except _TooLarge:
            if splits == _MOST_SPLITS:
                raise
        halves = [self._complete(View(half, view.cut), progress, splits + 1) for half in view.window.halves()]
        return self.memory.keep(Held.of_parts(view, halves))

    def _fetch(self, view: View, coarse_first: bool, progress: Progress) -> Held:
        known = self.memory.most_useful(view)
        query = {**view_query(view, [held.view for held in known]), "coarse": int(coarse_first)}
        with self._understanding():
            (page,) = decode_pages(self._ask("increments", query, progress))
            fits = all(len(row) == len(self.description.fields) for row in page.attributes[:1])
            is_as_asked = page.step == view.cut.step or (coarse_first and page.step > view.cut.step)
            if page.build_id != self.description.build_id or not fits or not is_as_asked:
                raise ValueError("it answers another request")
            reached = View(view.window, self.description.law.at_step(page.step))
            return self.memory.keep(Held.of_page(reached, page, known, self.description))

    def _ask(self, route: str, query: dict[str, Any], progress: Progress) -> bytes:
        return self._get(route, {**query, "build": self.description.build_id}, progress)

    def _get(self, route: str, query: dict[str, Any], progress: Progress) -> bytes:
        query = {**query, "content": self.content_name} if self.content_name else query
        status, body = self._transport.get(f"{route}?{urlencode(query, True, ',')}" if query else route, progress)
        where = {"url": self._transport.url, "status": status}
        if status == HTTPStatus.CONFLICT and "build" in query:
            self._successor = Client(self._transport, self._most_bytes, self.content_name)
            raise Rebuilt(tr("The file at {url} has been built anew. Reload the layer.").format(**where))
        if status != HTTPStatus.OK:
            error = _TooLarge if status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE else TgapError
            raise error(
                tr("The server at {url} answers with HTTP {status}. Check the address and its log.").format(**where)
            )
        return body

    @contextmanager
    def _understanding(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            message = tr("The reply from {url} is cut short or malformed. Check that this is a tgap-serve address.")
            raise TgapError(message.format(url=self._transport.url)) from error


def view_query(view: View, known: Sequence[View]) -> dict[str, Any]:
    """The parameters that ask for a view. Floats go in full: both sides must mean the same window."""

    def box(window: Window) -> str:
        return ",".join(repr(float(side)) for side in window)

    return {
        "bbox": box(view.window),
        "step": view.cut.step,
        "have": [f"{box(one.window)},{one.cut.step}" for one in known],
    }
