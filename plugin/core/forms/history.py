"""All faces and edges of a file in memory, with the questions that the forms ask of them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Array, offsets_of, ranges
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.face_tree import Ancestors
from ..model.rows import Edges, Faces
from ..model.scale_law import Cut
from ..store.read import Store
from ..workers.resources import Resources
from .from_tables import rows_from_tables

_BYTES_PER_FACE = 3000
_EDGE_COLUMNS = "left_face_id", "right_face_id", "start_node_id", "end_node_id", "parent_edge_id"


def lack_of_memory(store: Store) -> str:
    """Why the tables cannot be read at once, or an empty string."""
    needed, free = store.count(Cut(0, 0)) * _BYTES_PER_FACE, Resources().spare_memory()
    message = tr(
        "The papers' tables of this file take about {needed:.1f} GB of memory, and {free:.1f} GB can be spared."
    )
    return message.format(needed=needed / 1e9, free=free / 1e9) if needed > free else ""


class History:
    """Faces and edges go by index: their id less one. Index -1 is the outside.

    Steps are indexes into `importance`. In a file in parts they are finer than its own, which `step` has for each.
    """

    def __init__(self, store: Store, progress: Progress) -> None:
        if store.description.geometry != "polygon":
            raise TgapError(
                tr("The papers' forms are made of faces, and this is a map of lines or points. Export a scale series.")
            )
        if store.description.is_compact:
            raise TgapError(
                tr(
                    "The papers' forms are made from the papers' tables, which a compact file leaves out. "
                    "Export a scale series, or build it again without COMPACT."
                )
            )
        if store.description.settings.get("tables_retired"):
            raise TgapError(
                tr(
                    "The papers' forms are made from the papers' tables, which a local update has removed. "
                    "Export a scale series, or rebuild it with FULL."
                )
            )
        if not store.has_papers_tables:
            raise TgapError(
                tr(
                    "In the papers' forms a face merges whole into one neighbour, but in this map gaps close or narrow "
                    "faces are split. Export a scale series, or build it with both widths (GAP and NARROW) at 0."
                )
            )
        if lack := lack_of_memory(store):
            raise TgapError(" ".join([lack, tr("Export a scale series, or use a larger computer.")]))
        of_steps = self.importance = store.step_importances()
        if store.description.is_in_parts:
            self.faces, self.edges, self.vertices, self.importance = rows_from_tables(store, progress)
        else:
            self.faces, self.edges = store.all_rows(Faces, progress), store.all_rows(Edges, progress)
            self.vertices = store.vertices(store.description.extent, Cut(0, 0), progress)
        self.step = np.searchsorted(of_steps, self.importance)
        self.face_table = store.table("tgap_faces", ["parent_face_id", "imp_own", "xmin", "ymin", "xmax", "ymax"])
        self.edge_table = store.table("tgap_edges", _EDGE_COLUMNS)
        self._values_id = self.faces.id if store.is_format_1 else store.values_ids()
        self._law = store.description.law
        self.parent = _indexes(self.face_table["parent_face_id"])
        self.left, self.right = _indexes(self.edge_table["left_face_id"]), _indexes(self.edge_table["right_face_id"])
        self.base_edges = np.flatnonzero(self.edges.low == 0)
        self._ancestors = Ancestors(self.parent)
        self._depth = self._ancestors.depths()

    def with_own_values(self, faces: Array) -> Faces:
        """These faces under the ids of their values. In format 2, a feature's values may be those of many faces."""
        rows = self.faces.take(faces)
        rows.id[:] = self._values_id[faces]
        return rows

    def face_at(self, face: Array, step: Array) -> Array:
        """The face that each face has become by its step."""
        low = self.faces.low
        return np.where(face < 0, -1, self._ancestors.highest(np.maximum(face, 0), lambda above: low[above] <= step))

    def changes(self, face: Array, step: Array) -> Array:
        """How often each face has been replaced by its step."""
        return np.where(face < 0, 0, self._depth[face] - self._depth[self.face_at(face, step)])

    def lineage(self, face: Array, until: Array, progress: Progress) -> Iterator[tuple[Array, Array]]:
        """Yield (indexes into `face`, faces): each face, and then its ancestors that appear before `until`."""
        item = np.flatnonzero(face >= 0)
        face = face[item]
        while len(item):
            progress.check()
            yield item, face
            goes_on = (self.parent[face] >= 0) & (self.faces.high[face] < until[item])
            item, face = item[goes_on], self.parent[face[goes_on]]

    def base_edge_ends(self) -> Array:
        """The step at which each base edge stops being a border, as itself or as part of a joined edge."""
        forest = Ancestors(_indexes(self.edge_table["parent_edge_id"]))
        return self.edges.high[forest.highest(self.base_edges, lambda above: above >= 0)]

    def ranges(self, low: Array, high: Array) -> list[Array]:
        """Ranges of steps as the values of `RANGE_FIELDS`."""
        return [self.importance[low], self.importance[high], self.scale_of(low), self.scale_of(high)]

    def scale_of(self, step: Array) -> Array:
        return self._law.scale_of(self.step[step])

    def lines(self, edges: Array) -> tuple[Array, Array, Array]:
        """x, y and ragged offsets of edges in full detail."""
        sizes = self.edges.segment_count[edges] + 1
        vertex = ranges(self.edges.first_vertex[edges], sizes)
        return self.vertices.x[vertex], self.vertices.y[vertex], offsets_of(sizes)


def _indexes(ids: Array) -> Array:
    return np.maximum(ids - 1, -1)
