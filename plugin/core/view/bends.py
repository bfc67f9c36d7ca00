"""Points on long shortcuts, so that they bend as the source does when they are reprojected.

    source     a··········b        Simplifying in degrees leaves two vertices of a parallel. On a conic map
    shortcut   a──────────b        that is a chord, far from the arc. So some vertices come back, each at its
    bendable   a───·───·──b        foot on the shortcut: in the data's own CRS, no line moves.

The points depend on nothing but the shortcut and the level, so the faces on both sides get the same.
"""

from __future__ import annotations

import math
import re
from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Array, is_run_start, offsets_of, owners, ranges
from ..base.cache import Cache
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.units import METRES_PER_DEGREE
from ..model.description import Crs
from ..model.rows import Edges, RowSource, Vertices
from ..model.scale_law import Cut
from ..store.read import Store
from .lines import vertex_ranges
from .rings import FaceRings

_SAG = 0.0001  # m on screen that a piece may be from its arc
_RADIUS = 1_500_000  # m; map projections bend no straight line more tightly, except at a pole
_WIDEST_ERROR = 0.0005  # m on screen between a shortcut and the source
_PIECES_TO_LOOK_UP, _LONGEST_LOOKUP = 3, 2000
_PIECES_OF_FRAME = 64
_CACHED_BYTES = 8_000_000
_UNIT = re.compile(r'UNIT\["[^"]*",\s*([0-9.eE+-]+)')

_looked_up: WeakKeyDictionary[RowSource, Cache[Array]] = WeakKeyDictionary()


def bendable(
    source: RowSource, edges: Edges, vertices: Vertices, window: Window, cut: Cut, progress: Progress
) -> Vertices:
    """The vertices, and more on the long shortcuts of these edges that reach into the window."""
    if not cut.level or source.description.geometry == "point":
        return vertices
    law, metres = source.description.law, _metres_per_unit(source.description.crs)
    scale = float(law.scale[np.searchsorted(law.level, cut.level)])
    piece, reach = math.sqrt(8 * _RADIUS * _SAG * scale) / metres, _WIDEST_ERROR * scale / metres
    start = _long_shortcuts(edges, vertices, window, piece)
    if not len(start):
        return vertices
    a, b = vertices.take(start), vertices.take(start + 1)
    span, pieces = b.id - a.id, np.ceil(np.hypot(b.x - a.x, b.y - a.y) / piece).astype(np.int64)
    is_exact = (pieces >= _PIECES_TO_LOOK_UP) & (span <= _LONGEST_LOOKUP) & isinstance(source, Store)
    added = [_evenly(a.take(~is_exact), b.take(~is_exact), np.minimum(pieces, span)[~is_exact])]
    added += [_cached_feet(source, vertices.take(slice(at, at + 2)), piece, reach, progress) for at in start[is_exact]]
    return Vertices.joined([vertices.matrix, *added]).by_id()


def bendable_along(frame: Window, rings: FaceRings) -> FaceRings:
    """The rings, with their segments on the frame in short pieces. Whole, they could cut across the map."""
    x, y = rings.x, rings.y
    dx, dy = np.diff(x, append=0), np.diff(y, append=0)
    is_on_frame = ((dx == 0) & np.isin(x, frame[::2])) | ((dy == 0) & np.isin(y, frame[1::2]))
    is_on_frame[rings.offsets[1:] - 1] = False
    pieces = 1 + (is_on_frame * np.hypot(dx, dy) * _PIECES_OF_FRAME / frame.size).astype(np.int64)
    start, share = owners(pieces), ranges(np.zeros_like(pieces), pieces) / np.repeat(pieces, pieces)
    offsets = offsets_of(pieces)[rings.offsets]
    return FaceRings(x[start] + share * dx[start], y[start] + share * dy[start], offsets, rings.face)


def _long_shortcuts(edges: Edges, vertices: Vertices, window: Window, piece: float) -> Array:
    """The indexes of the vertices at which they start. A long segment of the source itself is no shortcut."""
    x, y = vertices.x, vertices.y
    start = np.flatnonzero((np.diff(x) ** 2 + np.diff(y) ** 2 > piece**2) & (np.diff(vertices.id) > 1))
    for axis, low, high in (x, window.xmin, window.xmax), (y, window.ymin, window.ymax):
        start = start[
            (np.maximum(axis[start], axis[start + 1]) >= low) & (np.minimum(axis[start], axis[start + 1]) <= high)
        ]
    first, count = vertex_ranges(edges, vertices)
    starts_segment = np.zeros(len(vertices), bool)
    starts_segment[ranges(first, np.maximum(count - 1, 0))] = True
    return start[starts_segment[start]]


def _evenly(a: Vertices, b: Vertices, pieces: Array) -> Array:
    """Equal pieces. That is right if the source's segments are short, and no worse than the chord if not."""
    shortcut, place = owners(pieces - 1), ranges(np.ones(len(a), np.int64), pieces - 1)
    a, b, pieces = a.take(shortcut), b.take(shortcut), pieces[shortcut]
    return _on_shortcut(a, b, a.id + (b.id - a.id) * place // pieces, place / pieces)


def _cached_feet(source: RowSource, ends: Vertices, piece: float, reach: float, progress: Progress) -> Array:
    cache, key = _looked_up.get(source), (*ends.id.tolist(), piece)
    if cache is None:
        cache = _looked_up[source] = Cache(_CACHED_BYTES)
    known = cache.get(key)
    return cache.keep(key, _feet(source, ends, piece, reach, progress)) if known is None else known


def _feet(source: RowSource, ends: Vertices, piece: float, reach: float, progress: Progress) -> Array:
    """Of the first source vertex in each piece, and of both ends of the source's own long segments."""
    a, b = ends.take(slice(0, 1)), ends.take(slice(1, 2))
    box = Window(ends.x.min(), ends.y.min(), ends.x.max(), ends.y.max())
    near = source.vertices(box.grown(reach), Cut(0, 0), progress)
    inner = near.take(slice(*np.searchsorted(near.id, [ends.id[0] + 1, ends.id[1]])))
    dx, dy = b.x - a.x, b.y - a.y
    length = float(np.hypot(dx, dy)[0])
    along = np.maximum.accumulate(((inner.x - a.x) * dx + (inner.y - a.y) * dy) / length)
    is_new = is_run_start(along) & (along > reach / 100) & (along < length - reach / 100)
    ids, along = inner.id[is_new], along[is_new]
    is_needed = (np.diff(np.append(0, along) // piece) > 0) | (np.diff(np.append(along, length)) > piece / 2)
    return _on_shortcut(a, b, ids[is_needed], along[is_needed] / length)


def _on_shortcut(a: Vertices, b: Vertices, ids: Array, share: Array) -> Array:
    """The matrix of new vertices."""
    x, y = a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)
    return np.array([ids, np.zeros_like(ids), x.view(np.int64), y.view(np.int64)], np.int64)


def _metres_per_unit(crs: Crs) -> float:
    """Along the equator, for degrees. The last unit that WKT names is that of the coordinates."""
    text = (crs.wkt or crs.wkt2).split("VERT")[0]
    if not re.search(r"\b(PROJCS|PROJCRS|LOCAL_CS|ENGCRS)\[", text) and re.search(r"\bGEO[GD]C", text):
        return float(METRES_PER_DEGREE)
    units = _UNIT.findall(text)
    return (float(units[-1]) if units else 0.0) or 1.0
