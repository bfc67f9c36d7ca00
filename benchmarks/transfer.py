"""Progressive transfer over loopback, through a relay that passes 2 Mbit/s."""

from __future__ import annotations

import socket
import socketserver
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import numpy as np
from datasets import built
from drawing import SIZE, places
from headless import view_of
from measure import print_table, seconds
from qgis.core import QgsApplication, QgsMapSettings, QgsPointXY
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from support.product import tgap_layer, wait_until
from support.servers import PlainTransport, fetch, serving

from tgap.plugin.core.base.geometry import Window
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client, view_query
from tgap.plugin.core.transfer.memory import Held, Memory
from tgap.plugin.core.transfer.wire import decode_pages
from tgap.plugin.core.view.faces import clipped_faces, drawing_frame
from tgap.plugin.core.view.increments import View
from tgap.plugin.renderer.network import QgisTransport

_LAYERS = "habitat", "communes"
_BYTES_PER_SECOND = 2_000_000 / 8
_MOVES = "in in east in north east in in south west out out west south in in east out out out"


class Relay(socketserver.ThreadingTCPServer):
    """Counts the bytes in both directions, headers included, and slows down the replies."""

    daemon_threads = True

    def __init__(self, url: str) -> None:
        super().__init__(("127.0.0.1", 0), _Connection)
        self.port, self.bytes = urlsplit(url).port, 0
        self.url = f"http://127.0.0.1:{self.server_address[1]}/"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()


class _Connection(socketserver.BaseRequestHandler):
    server: Relay

    def handle(self) -> None:
        with socket.create_connection(("127.0.0.1", self.server.port)) as upstream:
            self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._pass, args=(upstream, self.request), daemon=True).start()
            self._pass(self.request, upstream)

    def _pass(self, one: socket.socket, other: socket.socket) -> None:
        with suppress(OSError):
            while data := one.recv(4096):
                time.sleep(len(data) / _BYTES_PER_SECOND)
                self.server.bytes += len(data)
                other.sendall(data)
            other.shutdown(socket.SHUT_WR)


def path_of(path: Path, start: int = 0) -> list[QgsMapSettings]:
    """Twenty zooms by a factor of two and pans by a third of the screen, from the full extent of the main piece."""
    layer, centre = tgap_layer(path), places(path, 20)[start]
    zoom = 8 if "communes" in path.name else 1  # Its extent has three continents.
    views = []
    for move in _MOVES.split():
        views.append(view_of(layer, SIZE, zoom, centre))
        box = views[-1].visibleExtent()
        east, north = (move == "east") - (move == "west"), (move == "north") - (move == "south")
        centre = QgsPointXY(centre.x() + east * box.width() / 3, centre.y() + north * box.height() / 3)
        zoom *= {"in": 2, "out": 0.5}.get(move, 1)
    return views


def slow_line() -> None:
    header = "Layer", "First map (s)", "Path (kB)", "Gzipped GeoJSON (kB)", "ratio", "Path again (bytes)"
    print_table(header, map(_on_a_canvas, _LAYERS))
    header = "Layer", "Method", "Requests", "kB", "First page, median (s)", "Whole path (s)"
    print_table(header, (row for name in _LAYERS for row in _polling_and_pushing(name)))


def _on_a_canvas(name: str) -> Sequence[object]:
    """The clock for the first map starts before the layer is opened."""
    path, canvas = built(name).path, QgsMapCanvas()
    settings, store, frames = path_of(path), Store(path), []
    canvas.resize(*SIZE)
    canvas.show()
    canvas.setDestinationCrs(settings[0].destinationCrs())
    canvas.setExtent(settings[0].visibleExtent())
    QgsApplication.processEvents()
    canvas.mapCanvasRefreshed.connect(lambda: canvas.layerCount() and frames.append(time.perf_counter()))
    with serving(path) as url, Relay(url) as relay:
        QgisTransport(url).get("style", UNWATCHED)  # Qt sets up its network code at the first request of a run.
        start, layer = time.perf_counter(), tgap_layer(relay.url)
        canvas.setLayers([layer])
        memory, totals, as_geojson = layer.dataProvider().source.memory, [], 0
        for is_revisit in False, True:
            for one in settings:
                canvas.setExtent(one.visibleExtent())
                canvas.refresh()
                window, cut = view = _view(store, canvas.mapSettings())
                wait_until(canvas.isDrawing)
                wait_until(
                    lambda w=window, c=cut: (
                        not canvas.isDrawing() and memory.exactly(View(w.within(store.description.extent), c))
                    )
                )
                if not is_revisit:
                    as_geojson += len(
                        fetch(url, f"map?{urlencode(view_query(view, []), True)}", Accept_Encoding="gzip")[2]
                    )
            totals.append(relay.bytes)
        sip.delete(canvas)
    return name, frames[0] - start, totals[0] / 1e3, as_geojson / 1e3, totals[0] / as_geojson, totals[1] - totals[0]


def _polling_and_pushing(name: str) -> Iterator[Sequence[object]]:
    store = Store(built(name).path)
    views = [
        View(drawing_frame(store, window), cut) for window, cut in (_view(store, one) for one in path_of(store.path))
    ]
    with serving(store.path) as url:
        for method, pages in ("polling", _polled), ("pushing", _pushed):
            with Relay(url) as relay:
                client, first, start = Client(transport := PlainTransport(relay.url)), [], time.perf_counter()
                for view in views:
                    remaining = pages(client, transport, view)
                    first.append(seconds(next, remaining))
                    list(remaining)
                total = time.perf_counter() - start
                yield name, method, len(transport.routes), relay.bytes / 1e3, float(np.median(first)), total


def _polled(client: Client, transport: PlainTransport, view: View) -> Iterator[None]:
    while client.refine(view, UNWATCHED) != view.cut:
        yield
    yield


def _pushed(client: Client, transport: PlainTransport, view: View) -> Iterator[None]:
    memory: Memory = client.memory
    if memory.exactly(view):
        yield
        return
    known, connection = memory.most_useful(view), HTTPConnection(urlsplit(transport.url).netloc)
    transport.routes.append(f"/stream?{urlencode(view_query(view, [held.view for held in known]), True, ',')}")
    connection.request("GET", transport.routes[-1])
    reply, previous = connection.getresponse(), []
    while size := reply.read(4):
        (page,) = decode_pages(size + reply.read(int.from_bytes(size, "little")))
        reached = View(view.window, client.description.law.at_step(page.step))
        previous = [memory.keep(Held.of_page(reached, page, previous + known, client.description))]
        yield
    connection.close()


def many_clients() -> None:
    """Twenty clients, each on a path and a line of its own. Each map is compared with a direct query."""

    def row(name: str) -> Sequence[object]:
        store = Store(built(name).path)
        paths = [[_view(store, one) for one in path_of(store.path, start)] for start in range(20)]

        def visit(views: list[View]) -> int:
            with Relay(url) as relay:
                client = Client(PlainTransport(relay.url))
                return sum(_picture(client, view) != _picture(store, view) for view in views)

        with serving(store.path) as url, ThreadPoolExecutor(20) as pool:
            start = time.perf_counter()
            wrong = sum(pool.map(visit, paths))
            return name, sum(map(len, paths)), wrong, time.perf_counter() - start

    print_table(["Layer", "Views", "Wrong", "(s)"], map(row, _LAYERS))


def _view(store: Store, settings: QgsMapSettings) -> View:
    box = settings.visibleExtent()
    window = Window(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    return View(window, store.description.law.at_scale(settings.scale()))


def _picture(rows: Client | Store, view: View) -> list[tuple[int, int]]:
    """Each face with the size of its geometry, whose rings may start anywhere."""
    shapes = clipped_faces(rows, *view)
    return list(zip(shapes.faces.id.tolist(), map(len, shapes.wkb)))
