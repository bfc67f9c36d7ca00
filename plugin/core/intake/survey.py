"""The box, counts and digest of many geometries, straight from their WKB.

Flat WKB is headers and *runs* of coordinates: a point, a line or a ring. All geometries are walked side by side, a
header or a run at a time.
"""

from __future__ import annotations

import struct
from array import array
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, batches, indexes, offsets_of, paired, run_offsets
from .digests import mixed
from .flattening import COLLECTION, LINE, POINT, POLYGON, flattened, odd_ones

_HOLE = 4  # a kind of run, after POINT, LINE and POLYGON, which stands for a shell
_FEW = 24  # geometries, which plain Python walks faster than numpy
_AT_ONCE = 30_000  # vertices, to stay in the processor's cache
_PADDING = bytes(16)


class Survey(NamedTuple):
    data: bytes  # the flat WKB, end to end
    offsets: Array  # (n + 1,) into `data`
    box: Array  # (n, 4) of the finite coordinates, or NaN
    vertices: Array
    parts: Array  # (n, 3): the points, lines and polygons that are not empty
    digest: Array  # The same for a polygon and a multipolygon of it alone, as readers differ in that.
    had_z: bool


class _Runs(NamedTuple):
    owner: Array
    start: Array
    size: Array  # in vertices
    kind: Array


def survey(wkbs: list[bytes]) -> Survey:
    """Of any WKB."""
    wkbs, odd, had_z = list(wkbs), odd_ones(wkbs), False
    while True:
        for place in odd:
            wkbs[place], has_z = flattened(wkbs[place])
            had_z |= has_z
        data = b"".join([*wkbs, _PADDING])
        offsets = offsets_of(np.fromiter(map(len, wkbs), np.int64, len(wkbs)))
        runs, odd = _walk(data, offsets)
        if not odd:
            return Survey(data, offsets, *_measures(data, runs, len(wkbs)), had_z)


def at_each_byte(data: bytes, dtype: str) -> Array:
    """The value that starts at each byte."""
    return np.ndarray((max(len(data) - np.dtype(dtype).itemsize + 1, 0),), dtype, data, strides=(1,))


def _walk(data: bytes, offsets: Array) -> tuple[_Runs, list[int]]:
    """The runs in order, and the geometries that are not flat throughout, or broken."""
    byte, word = np.frombuffer(data, np.uint8), at_each_byte(data, "<u4")
    owner = np.flatnonzero(np.diff(offsets)).astype(np.int64)
    at, rings_left = offsets[owner], np.zeros(len(owner), np.int64)
    found, odd = [np.empty((4, 0), np.int64)], []
    while len(owner) > _FEW:
        kind = np.where(rings_left > 0, _HOLE, word[at + 1].astype(np.int64))
        is_header = rings_left == 0
        is_odd = is_header & ((byte[at] != 1) | (kind < POINT) | (kind > COLLECTION))
        count = word[at + 5].astype(np.int64)
        is_polygon, is_point = kind == POLYGON, kind == POINT
        rings_left = np.where(is_polygon, count, rings_left)
        has_run = (rings_left > 0) | (kind <= LINE)
        start = at + np.where(is_header, 9 - 4 * is_point + 4 * (is_polygon & has_run), 4)
        size = np.where(is_point, 1, word[start - 4].astype(np.int64) * has_run)
        found.append(np.stack([owner, start, size, kind])[:, has_run])
        at, rings_left, end = start + 16 * size, np.maximum(rings_left - 1, 0), offsets[owner + 1]
        is_odd |= (at > end) | ((at == end) & (rings_left > 0))
        odd += owner[is_odd].tolist()
        goes_on = (at < end) & ~is_odd
        owner, at, rings_left = owner[goes_on], at[goes_on], rings_left[goes_on]
    rest = array("q")
    for one, begin, left in zip(owner.tolist(), at.tolist(), rings_left.tolist()):
        if not _walk_one(data, one, begin, int(offsets[one + 1]), left, rest):
            odd.append(one)
    runs = np.hstack([*found, np.array(rest, np.int64).reshape(-1, 4).T])
    return _Runs(*runs[:, np.argsort(runs[1], kind="stable")]), odd


def _walk_one(data: bytes, owner: int, at: int, end: int, rings_left: int, runs: array[int]) -> bool:
    while at < end:
        kind = _HOLE
        if not rings_left:
            order, kind, count = struct.unpack_from("<BII", data, at)
            if order != 1 or not POINT <= kind <= COLLECTION:
                return False
            at += 5 if kind <= LINE else 9
            if kind > LINE and not (rings_left := count * (kind == POLYGON)):
                continue
        size = 1 if kind == POINT else struct.unpack_from("<I", data, at)[0]
        at += 4 * (kind != POINT)
        runs.extend((owner, at, size, kind))
        at, rings_left = at + 16 * size, max(rings_left - 1, 0)
    return at == end and not rings_left


def _measures(data: bytes, runs: _Runs, count: int) -> tuple[Array, Array, Array, Array]:
    pairs = at_each_byte(data, "<c16")
    is_filled = runs.size > 0
    is_filled[runs.kind == POINT] = ~np.isnan(pairs[runs.start[runs.kind == POINT]])
    owner, start, size, kind = (values[is_filled] for values in runs)
    is_part = (kind < POLYGON) | ((kind == POLYGON) & (size >= 3))
    parts = np.bincount(3 * owner[is_part] + kind[is_part] - 1, minlength=3 * count).reshape(count, 3)
    box, vertices, digest = np.full((count, 4), np.nan), np.zeros(count, np.int64), np.zeros(count, np.int64)
    if len(owner):
        run_box, run_digest = np.empty((len(owner), 4)), np.empty(len(owner), np.int64)
        for some in batches(size, _AT_ONCE):
            run_box[some], run_digest[some] = _of_runs(pairs, start[some], size[some])
        firsts = run_offsets(owner)
        first, place = firsts[:-1], indexes(len(owner)) - np.repeat(firsts[:-1], np.diff(firsts))
        box[owner[first], :2] = np.fmin.reduceat(run_box[:, :2], first)
        box[owner[first], 2:] = np.fmax.reduceat(run_box[:, 2:], first)
        vertices[owner[first]] = np.add.reduceat(size, first)
        digest[owner[first]] = np.add.reduceat(mixed(run_digest, paired(place, kind)), first)
    return box, vertices, parts, digest


def _of_runs(pairs: Array, start: Array, size: Array) -> tuple[Array, Array]:
    offsets = offsets_of(size)
    first = offsets[:-1]
    place = indexes(offsets[-1]) - np.repeat(first, size)
    points = pairs[np.repeat(start, size) + 16 * place]
    x, y = points.real.copy(), points.imag.copy()
    digest = np.add.reduceat(mixed(x.view(np.int64) + place * 0x2545F4914F6CDD1D, y), first)
    is_nowhere = ~(np.isfinite(x) & np.isfinite(y))
    x[is_nowhere] = y[is_nowhere] = np.nan
    return np.column_stack([end.reduceat(axis, first) for end in (np.fmin, np.fmax) for axis in (x, y)]), digest
