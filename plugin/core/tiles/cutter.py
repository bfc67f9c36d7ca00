"""Make one tile of a file, at a given level of detail."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..base.progress import Progress
from ..model.description import Field
from ..model.rows import Faces, RowSource
from ..view.faces import clipped_faces
from .address import CELLS, Tile
from .mercator import Mercator
from .mvt import encode_layer
from .paths import Paths, paths_of
from .shapes import tile_shapes


class Detail(NamedTuple):
    """What a tile shows."""

    scale: float  # 0 for the source
    cells: int = CELLS
    left_out: frozenset[str] = frozenset()  # fields


class Layer(NamedTuple):
    faces: Faces
    paths: Paths
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]


class Made(NamedTuple):
    data: bytes  # with gzip; nothing for an empty tile
    detail: Detail
    layers: list[Layer]


class Cutter:
    def __init__(self, source: RowSource) -> None:
        self.source, self.mercator = source, Mercator(source.description)
        self.windows = lru_cache(64)(self.mercator.windows)  # Each layer asks for the same.
        contents = source.description.contents
        name = source.description.name if source.description.name not in ("", *contents) else "features"
        self.layers = {name: source, **{content: source.content(content) for content in contents}}

    def make(self, tile: Tile, detail: Detail, progress: Progress) -> Made:
        with self.source.connection():
            layers = [self._layer(source, tile, detail, progress) for source in self.layers.values()]
        encoded = [
            encode_layer(name, source.description.geometry, detail.cells, paths, faces.id, fields, rows)
            for (name, source), (faces, paths, fields, rows) in zip(self.layers.items(), layers)
            if len(faces)
        ]
        return Made(gzipped(b"".join(encoded)) if encoded else b"", detail, layers)

    def read(self, source: RowSource, tile: Tile, scale: float, progress: Progress) -> tuple[Faces, Paths]:
        """The features in and near a tile, ascending by id, and their paths in the file's CRS."""
        cut = source.description.law.at_scale(scale)
        windows = self.windows(tile) if source.count(cut) else []
        parts = [clipped_faces(source, window, cut, progress, margin=0) for window in windows]
        faces = Faces.joined([part.faces.matrix for part in parts])
        _, first, feature = np.unique(faces.id, return_index=True, return_inverse=True)
        return faces.take(first), paths_of([wkb for part in parts for wkb in part.wkb], feature)

    def _layer(self, source: RowSource, tile: Tile, detail: Detail, progress: Progress) -> Layer:
        faces, paths = self.read(source, tile, detail.scale, progress)
        if len(faces):
            paths = tile_shapes(paths, source.description.geometry, self.mercator, tile, detail.cells)
            faces = faces.take(np.unique(paths.feature[paths.path[paths.offsets()[:-1]]]))
        fields = source.description.fields
        columns = [column for column, field in enumerate(fields) if field.name not in detail.left_out]
        return Layer(faces, paths, [fields[column] for column in columns], source.attributes(faces, columns))


def gzipped(data: bytes) -> bytes:
    """With no time in the header, so that equal tiles are equal bytes."""
    packer = zlib.compressobj(6, wbits=31)
    return packer.compress(data) + packer.flush()
