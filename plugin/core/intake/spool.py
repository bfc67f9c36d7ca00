"""A layer of any size, which is read once and can then be taken in any order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array, batches, indexes, running_total
from ..base.progress import UNWATCHED, Progress
from ..base.units import Units
from ..model.coded import Coded
from ..model.description import Crs, Field
from ..model.source import Source
from .cells import CELL, decode, encode
from .digests import checksum_of, mixed
from .shapes import DIMENSIONS, shapes_of
from .survey import at_each_byte, survey
from .tape import Tape

MOST_WHOLE = 100_000  # faces; a layer with more is large
HEAD_SIZE = 5000  # The first features stand for the layer, so that a dialog can tell at once.
_HEAD_VERTICES = 1_000_000  # of a large layer
_FEW_VALUES = 256
_AT_ONCE, _FEATURE_WEIGHT = 500_000, 25  # A batch has so many vertices, where a feature counts as some more.
_FACTS = np.dtype([("id", "<i8"), ("box", "<f8", 4), ("vertices", "<i8"), ("parts", "<i4", 3), ("digest", "<i8")])


class Batch(NamedTuple):
    """Features in plain Python values."""

    ids: list[int]
    wkbs: list[bytes]  # empty for none; any WKB goes into a spool, and flat WKB comes out
    columns: list[list[object]]
    classes: list[str]  # the legend's entry for each, or none at all


class Layer(NamedTuple):
    """What is known of a layer before it is read."""

    name: str
    crs: Crs
    units: Units
    fields: tuple[Field, ...]
    geometry: str  # "polygon", "line", "point" or "mixed"
    added_fields: tuple[str, ...] = ()  # joined or virtual ones, which are not the data source's own
    id_field: str = ""  # one that only repeats the feature's id, as a GeoPackage's fid does

    def own_places(self) -> list[int]:
        """Of the fields that count in a digest."""
        return [at for at, field in enumerate(self.fields) if field.name not in (*self.added_fields, self.id_field)]


class Spool:
    """`add` the features, and `finish`. From then on they are ascending by id, and an index means that order.

    Memory holds some 80 bytes for each, in the arrays below. The rest goes into `folder` once it is much.
    """

    feature_ids: Array
    records: Array  # 1, 2, … unless others are set
    box: Array  # (features, 4); NaN for one that is nowhere
    vertices: Array
    faces: Array  # its single polygons, lines or points
    digest: Array  # of its geometry and its own values, but not its id; the same on any computer

    def __init__(self, layer: Layer, folder: Path | None = None) -> None:
        self.name, self.crs, self.units, self.fields, self.geometry = layer[:5]
        self.layer = layer
        self.folder, self.had_z, self.has_classes = folder, False, False
        self.checksum = 0  # of all digests and ids
        self.mixed_count = 0  # features with parts of another type, which are left out
        self._count = 0
        self._tapes = self._facts, self._shapes, self._rows, self._texts = [Tape(folder) for _ in range(4)]
        self._row = np.dtype([("start", "<i8"), ("size", "<i8"), ("cells", CELL, (len(self.fields) + 1,))])
        self._few: dict[str, set[object]] = {field.name: set() for field in self.fields}
        self._dimensions: set[int] = set()
        self._order: Array | None = None  # the row of each feature, unless they came in order
        self._coded: dict[str | None, Coded[Any]] = {}
        self._geometries: Array | None = None

    def __enter__(self) -> Spool:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        for tape in self._tapes:
            tape.close()

    @property
    def size(self) -> int:
        """The bytes of scratch data."""
        return sum(tape.size for tape in self._tapes)

    @property
    def values_size(self) -> int:
        return self._rows.size + self._texts.size

    def add(self, batch: Batch) -> None:
        if not (count := len(batch.ids)):
            return
        found = survey(batch.wkbs)
        classes: Sequence[object] = batch.classes or [None] * count
        values = encode([*batch.columns, classes], count, self._texts.size)
        facts, rows = np.empty(count, _FACTS), np.empty(count, self._row)
        facts["id"], facts["box"], facts["vertices"], facts["parts"] = batch.ids, found.box, found.vertices, found.parts
        facts["digest"] = _digest(found.digest, values.digests[:, self.layer.own_places()])
        rows["start"], rows["size"] = self._shapes.append(found.data) + found.offsets[:-1], np.diff(found.offsets)
        rows["cells"] = values.cells
        for tape, data in (self._facts, facts.tobytes()), (self._rows, rows.tobytes()), (self._texts, values.texts):
            tape.append(data)
        self._count += count
        self.checksum += checksum_of(facts["id"], facts["digest"])
        self.had_z |= found.had_z
        self.has_classes |= bool(batch.classes)
        self._dimensions.update(np.unique(np.where(found.parts > 0, indexes(3), -1).max(axis=1)).tolist())
        for field, column in zip(self.fields, batch.columns):
            if len(self._few[field.name]) <= _FEW_VALUES:
                self._few[field.name].update(column)

    def finish(self, geometry: str = "") -> None:
        """Without a `geometry`, the layer is of what it says it holds, if it holds any. Else polygons go first."""
        candidates = [self.geometry] * (self.geometry in DIMENSIONS) + list(DIMENSIONS)
        present = [name for name in candidates if DIMENSIONS[name] in self._dimensions]
        self.geometry = geometry or (present or candidates)[0]
        self.feature_ids = np.concatenate([indexes(0), *(facts["id"].copy() for _, facts in self._stored_facts())])
        rank = None
        if (np.diff(self.feature_ids) < 0).any():
            self._order = np.argsort(self.feature_ids, kind="stable").astype(np.int32)
            self.feature_ids, rank = self.feature_ids[self._order], np.argsort(self._order)
        self.box = np.empty((len(self), 4))
        self.vertices, self.faces, self.digest = (np.empty(len(self), np.int64) for _ in range(3))
        for rows, facts in self._stored_facts():
            index, faces = rows if rank is None else rank[rows], facts["parts"][:, DIMENSIONS[self.geometry]]
            self.box[index] = np.where(faces[:, None] > 0, facts["box"], np.nan)
            self.vertices[index], self.faces[index], self.digest[index] = facts["vertices"], faces, facts["digest"]
            self.mixed_count += int(np.count_nonzero(facts["parts"].sum(axis=1) > faces))
        self._facts.close()
        self.records = indexes(len(self)) + 1

    @property
    def is_large(self) -> bool:
        return bool(self.faces.sum() > MOST_WHOLE)

    def take(self, index: Array, fields: Sequence[str] | None = None, *, shapes: bool = True) -> Batch:
        """These features, with these fields or all. Without `shapes` it is quicker, and has no WKB."""
        rows, names = self._rows_at(index), [field.name for field in self.fields]
        places = list(range(len(names))) if fields is None else list(map(names.index, fields))
        columns: list[Any] = decode(rows["cells"][:, places + [len(names)] * self.has_classes], self._texts)
        classes = columns.pop() if self.has_classes else []
        wkbs = self._shapes.pieces(rows["start"], rows["size"]) if shapes else []
        return Batch(self.feature_ids[index].tolist(), wkbs, columns, classes)

    def batches(self, fields: Sequence[str] | None = None, *, shapes: bool = True) -> Iterator[Batch]:
        return (self.take(index, fields, shapes=shapes) for index in self._stretches())

    def column(self, name: str) -> Iterator[list[object]]:
        """The values of a field, a stretch at a time."""
        return (batch.columns[0] for batch in self.batches([name], shapes=False))

    def first_values(self, name: str) -> list[object]:
        """All of a small layer's, and as many of a large one's as it takes to guess what they are."""
        return self.take(
            indexes(min(len(self), MOST_WHOLE) if self.is_large else len(self)), [name], shapes=False
        ).columns[0]

    def coded(self, name: str) -> Coded[object]:
        """A whole column, at four bytes a feature."""
        if name not in self._coded:
            self._coded[name] = Coded.of(self.column(name))
        return self._coded[name]

    def classes(self) -> Coded[str]:
        """The legend's entry for each feature."""
        if None not in self._coded:
            self._coded[None] = Coded.of(batch.classes for batch in self.batches((), shapes=False))
        return self._coded[None]

    def distinct(self, name: str) -> set[object] | None:
        """The values of a field, or None if they are more than a legend would list."""
        return self._few[name] if len(self._few[name]) <= _FEW_VALUES else None

    def distinct_count(self, name: str) -> int:
        if (few := self.distinct(name)) is not None:
            return len(few)
        return len(np.unique(np.fromiter(map(hash, map(repr, chain.from_iterable(self.column(name)))), np.int64)))

    def added_digest(self) -> Array:
        """Of the joined and virtual values and the legend's entry, which a map depends on too. 0 if there are none."""
        added, digest = self.layer.added_fields, np.zeros(len(self), np.int64)
        for index in self._stretches() if added or self.has_classes else ():
            batch = self.take(index, added, shapes=False)
            values = encode([*batch.columns, *[batch.classes] * self.has_classes], len(index))
            digest[index] = _digest(digest[index], values.digests) % 2**31
        return digest

    def geometries(self, progress: Progress = UNWATCHED) -> Iterator[Array]:
        """All shapely geometries, a stretch at a time. Those of a small layer are kept, to be parsed only once."""
        if not self.is_large:
            return iter([self._all_geometries(progress)])
        return (self._parsed(index, progress) for index in self._stretches())

    @cached_property
    def head(self) -> Source:
        """The first features. In a large layer, the heaviest of them may have no geometry."""
        index = indexes(min(len(self), HEAD_SIZE))
        if not self.is_large:
            return self._source(index, self._all_geometries(UNWATCHED)[index])
        by_size = np.argsort(self.vertices[index], kind="stable")
        light = by_size[running_total(self.vertices[by_size]) <= _HEAD_VERTICES]
        geometries = np.full(len(index), None)
        geometries[light] = self._parsed(light, UNWATCHED)
        return self._source(index, geometries)

    def whole(self, progress: Progress = UNWATCHED) -> Source:
        """Everything, in memory."""
        return self._source(indexes(len(self)), self._all_geometries(progress))

    def some(self, index: Array) -> Source:
        return self._source(index, self._parsed(index, UNWATCHED))

    def _source(self, index: Array, geometries: Array) -> Source:
        columns, ids, records = self.take(index, shapes=False).columns, self.feature_ids[index], self.records[index]
        return Source(self.name, self.crs, self.units, geometries, ids, self.fields, columns, self.geometry, records)

    def _all_geometries(self, progress: Progress) -> Array:
        if self._geometries is None:
            parsed = [self._parsed(index, progress) for index in self._stretches()]
            self._geometries = np.concatenate([np.empty(0, object), *parsed])
        return self._geometries

    def _parsed(self, index: Array, progress: Progress) -> Array:
        progress.check()
        rows = self._rows_at(index)
        return shapes_of(self._shapes.pieces(rows["start"], rows["size"]), self.geometry)

    def _rows_at(self, index: Array) -> Array:
        rows, width = np.asarray(index if self._order is None else self._order[index], np.int64), self._row.itemsize
        data, places = self._rows.gather(rows * width, np.full(len(rows), width, np.int64))
        return at_each_byte(data, f"V{width}")[places].view(self._row)

    def _stretches(self) -> Iterator[Array]:
        weights = self.vertices + _FEATURE_WEIGHT + len(self.fields) // 2
        return (some.start + indexes(some.stop - some.start) for some in list(batches(weights, _AT_ONCE)))

    def _stored_facts(self) -> Iterator[tuple[slice, Array]]:
        step = _AT_ONCE // _FEATURE_WEIGHT
        for start in range(0, len(self), step):
            facts = np.frombuffer(self._facts.read(start * _FACTS.itemsize, step * _FACTS.itemsize), _FACTS)
            yield slice(start, start + len(facts)), facts


def checksum_without_spool(layer: Layer, read: Iterable[Batch], progress: Progress) -> int:
    """What a spool of these batches would have."""
    checksum = 0
    for batch in read:
        progress.check()
        values = encode(batch.columns, len(batch.ids)).digests[:, layer.own_places()]
        checksum += checksum_of(np.array(batch.ids, np.int64), _digest(survey(batch.wkbs).digest, values))
    return checksum


def _digest(of_geometry: Array, of_cells: Array) -> Array:
    return mixed(of_geometry, mixed(of_cells, indexes(of_cells.shape[1])).sum(axis=1))
