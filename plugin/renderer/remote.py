"""Coarse first, on a map canvas.

A canvas draws a remote layer from what has arrived, while a thread fetches the rest and asks for
a new draw after each page. Every other draw, such as that of a layout, waits for the full detail.
"""

from __future__ import annotations

import atexit
import math
from dataclasses import dataclass
from threading import Event, Lock
from typing import NamedTuple
from weakref import WeakSet

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip

from ..core.base.errors import Cancelled, Rebuilt, TgapError
from ..core.base.geometry import Window
from ..core.base.progress import Progress, in_background
from ..core.transfer.client import Client
from ..core.view.faces import drawing_frame
from ..core.view.increments import View
from . import desktop
from .network import DOWNLOADERS
from .news import News

_FIRST_RETRY, _SLOWEST_RETRY = 1.0, 10.0  # seconds


class Refinement:
    """The download for one layer on one canvas. A new view cancels the old one."""

    def __init__(self, news: News) -> None:
        self._news = news
        self._lock = Lock()
        self._download: _Download | None = None
        self._last_good: View | None = None

    def view_to_draw(self, client: Client, wanted: View, progress: Progress) -> View | None:
        """The best that can be drawn now. It waits only if nothing covers the window, and then for one page."""
        needed = View(drawing_frame(client, wanted.window), wanted.cut)
        with self._lock:
            if self._download and (self._download.client, self._download.view) != (client, needed):
                self._download.stop.set()
                self._download = None
        cut = client.memory.nearest_cut(needed)
        if cut is None and self._download is None:
            try:
                cut = client.refine(needed, progress)
            except Rebuilt:
                raise
            except TgapError as error:
                self._news.failed.emit(str(error))
        with self._lock:
            if cut != wanted.cut and (self._download is None or self._download.future.done()):
                progress.check()
                self._download = _Download(client, needed, self._news)
        if cut is not None:
            self._last_good = View(wanted.window, cut)
            return self._last_good
        last = self._last_good
        return last if last and client.memory.exactly(View(drawing_frame(client, last.window), last.cut)) else None

    def stop(self) -> None:
        if download := self._download:
            download.stop.set()


class _Canvas(NamedTuple):
    scale: float
    centre: Window  # a point, in the layer's CRS
    is_drawing: bool
    refinement: Refinement


@dataclass(frozen=True)
class CanvasDraw:
    """What the canvases were doing when a layer was asked for its features."""

    canvases: list[_Canvas]

    def view_to_draw(self, client: Client, wanted: View, map_scale: float, progress: Progress) -> View | None:
        window = wanted.window
        alike = [canvas for canvas in self.canvases if math.isclose(canvas.scale, map_scale, rel_tol=1e-6)]
        for canvas in alike:
            if canvas.is_drawing and window.covers(canvas.centre):
                return canvas.refinement.view_to_draw(client, wanted, progress)
        if not any(not window.covers(c.centre) and window.grown(window.size).covers(c.centre) for c in alike):
            return wanted
        # The canvas prepares the eight windows around its own. They are not worth any traffic.
        cut = client.memory.nearest_cut(View(drawing_frame(client, wanted.window), wanted.cut))
        return None if cut is None else View(wanted.window, cut)


class Refinements:
    """Those of one layer, by canvas."""

    def __init__(self, news: News) -> None:
        self._news = news
        self._by_canvas: dict[int, Refinement] = {}

    def now(self, layer: QgsVectorLayer | None) -> CanvasDraw:
        states = []
        for canvas in desktop.canvases_showing(layer.id()) if layer is not None else []:
            x, y = canvas.mapSettings().mapToLayerCoordinates(layer, canvas.center())
            refinement = self._by_canvas.setdefault(sip.unwrapinstance(canvas), Refinement(self._news))
            states.append(_Canvas(canvas.scale(), Window(x, y, x, y), canvas.isDrawing(), refinement))
        return CanvasDraw(states)

    def stop(self) -> None:
        for refinement in self._by_canvas.values():
            refinement.stop()


class _Download:
    def __init__(self, client: Client, view: View, news: News) -> None:
        self.client, self.view, self.stop = client, view, Event()
        self.future = in_background(self._run, news, start=DOWNLOADERS.start)
        _downloads.add(self)

    def _run(self, news: News) -> None:
        pause, reached = _FIRST_RETRY, None
        while reached != self.view.cut:
            try:
                reached = self.client.refine(self.view, Progress(self.stop.is_set))
                news.succeeded.emit()
                news.outdated.emit()
            except Cancelled:
                return
            except Rebuilt:
                news.outdated.emit()
                return
            except TgapError as error:
                news.failed.emit(str(error))
                self.stop.wait(pause)
                pause = min(2 * pause, _SLOWEST_RETRY)


_downloads: WeakSet[_Download] = WeakSet()


@atexit.register
def stop_downloads() -> None:
    """No thread may be in Qt's network code when the program ends."""
    for download in list(_downloads):
        download.stop.set()
    DOWNLOADERS.waitForDone(2000)
