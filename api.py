"""The Python interface of tGAP. Only what is named here stays the same from release to release.

Reading needs numpy alone. To build, run the Processing algorithm `tgap:build`.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from .plugin.core.base.arrays import Array
from .plugin.core.base.errors import TgapError
from .plugin.core.base.geometry import Window
from .plugin.core.store.read import Store
from .plugin.core.transfer.server import Application
from .plugin.core.view import increments
from .plugin.core.view.blg import BlgNode, BlgTree, blg_tree, edge_vertices
from .plugin.core.view.faces import whole_map
from .plugin.core.view.shells import attributes_of

__all__ = ["BlgNode", "BlgTree", "Face", "Increment", "Structure", "TgapError", "register", "wsgi_application"]


class Face(NamedTuple):
    face_id: int
    wkb: bytes
    attributes: dict[str, Any]


class Increment(NamedTuple):
    """What a finer map adds to a coarser one."""

    face_ids: list[int]
    edges: list[tuple[int, int, int]]  # edge id, place of its first vertex, place of its last
    vertices: list[tuple[int, float, float]]  # place, x, y; an edge runs through its places in order


class Structure:
    """A built file. A window is (xmin, ymin, xmax, ymax) in the file's CRS. Failures raise `TgapError`."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self._store = Store(Path(path))

    @property
    def extent(self) -> tuple[float, float, float, float]:
        return self._store.description.extent

    @property
    def contents(self) -> tuple[str, ...]:
        """What the file has besides the layer: "lines" for centre lines, "points" for faces that dropped out."""
        return self._store.description.contents

    def content(self, name: str) -> Structure:
        """One of `contents`, on the same axis of importance."""
        other = copy.copy(self)
        other._store = self._store.content(name)
        return other

    def imp_sel(self, scale: float) -> float:
        """The importance that the file's scale law gives to a scale denominator."""
        return float(self._store.step_importances()[self._store.description.law.at_scale(scale).step])

    def faces(
        self, imp_sel: float = 0, window: Sequence[float] | None = None, *, simplify: bool = True
    ) -> Iterator[Face]:
        """The whole features of a map, which may be lines or points; with a window, those that reach into it."""
        store, cut = self._store, self._store.cut_at_importance(imp_sel)
        cut = cut if simplify else cut.unsimplified()
        names = [field.name for field in store.description.fields]
        for shapes in whole_map(store, None if window is None else Window(*window), cut):
            rows = attributes_of(store, *shapes, range(len(names)))
            for face_id, wkb, row in zip(shapes.faces.id.tolist(), shapes.wkb, rows):
                yield Face(face_id, bytes(wkb), dict(zip(names, row)))

    def edge(self, edge_id: int, imp_sel: float = 0) -> Array:
        """The (n, 2) vertices of a base or joined edge at any level of detail, from start node to end node."""
        points, importance = edge_vertices(self._store, edge_id)
        return points[importance > imp_sel]

    def blg_tree(self, edge_id: int) -> BlgTree:
        """A base or joined edge as a binary tree of its vertices, each with its importance and error."""
        return blg_tree(*edge_vertices(self._store, edge_id))

    def increment(self, window: Sequence[float], coarse: float | None, fine: float) -> Increment:
        """What the map at `imp_sel` `fine` adds to that at `coarse`, or to nothing if that is None."""

        def view(imp_sel: float) -> increments.View:
            return increments.View(Window(*window), self._store.cut_at_importance(imp_sel))

        faces, edges, vertices = increments.increment(self._store, view(fine), [] if coarse is None else [view(coarse)])
        last_vertex = edges.first_vertex + edges.segment_count
        return Increment(
            faces.id.tolist(),
            list(zip(edges.id.tolist(), edges.first_vertex.tolist(), last_vertex.tolist())),
            list(zip(vertices.id.tolist(), vertices.x.tolist(), vertices.y.tolist())),
        )


def wsgi_application(path: str | PathLike[str]) -> Callable[..., Iterable[bytes]]:
    """What `tgap-serve` runs, for a WSGI server of your own."""
    return Application(path)


_plugins: list[Any] = []  # QGIS does not keep the Python objects alive.


def register() -> None:
    """Make the `tgap` layer type and algorithms known in a stand-alone PyQGIS script, after `initQgis()`."""
    from qgis.core import QgsApplication

    from .plugin.main import TgapPlugin

    if QgsApplication.processingRegistry().providerById("tgap") is None:
        _plugins.append(TgapPlugin(None))
        _plugins[-1].initProcessing()
