"""Points on long shortcuts, so that they bend as the source does when they are reprojected.

    source     a··········b        Simplifying in degrees leaves two vertices of a parallel. On a conic map
    shortcut   a──────────b        that is a chord, far from the arc. So some vertices come back, each at its
    bendable   a───·───·──b        foot on the shortcut: in the data's own CRS, no line moves.

The points depend on nothing but the shortcut and the level, so the faces on both sides get the same.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Array, is_run_start, offsets_of, owners, ranges, unpaired
from ..base.cache import Cache
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.units import METRES_PER_DEGREE
from ..model.description import Crs, Description
from ..model.rows import Edges, RowSource, Vertices
from ..model.scale_law import Cut
from ..store.read import Store
from .lines import vertex_ranges
from .rings import FaceRings

_SAG = 0.0001  # m on screen that a piece may be from its arc
_RADIUS = 1_500_000  # m; map projections bend no straight line more tightly, except at a pole
_WIDEST_ERROR = 0.0005  # m on screen between a shortcut and the source
_PIECES_TO_LOOK_UP, _LONGEST_LOOKUP = 3, 2000
_VERTICES_WORTH_A_READ = 8000
_PIECES_OF_FRAME = 64
_CACHED_BYTES = 8_000_000
_UNIT = re.compile(r'UNIT\["[^"]*",\s*([0-9.eE+-]+)')

_feet_of: WeakKeyDictionary[RowSource, Cache[Array]] = WeakKeyDictionary()


def bendable(
    source: RowSource, edges: Edges, vertices: Vertices, window: Window, cut: Cut, progress: Progress
) -> Vertices:
    """The vertices, and more on the long shortcuts of these edges that reach into the window."""
    if not cut.level or source.description.geometry == "point":
        return vertices
    description = source.description
    piece = longest_straight(_scale_of_lines(description, cut)) / _metres_per_unit(description.crs)
    reach = widest_error(description, cut)
    start = _long_shortcuts(edges, vertices, window, piece)
    if not len(start):
        return vertices
    a, b = vertices.take(start), vertices.take(start + 1)
    span, pieces = b.id - a.id, np.ceil(np.hypot(b.x - a.x, b.y - a.y) / piece).astype(np.int64)
    is_exact = (pieces >= _PIECES_TO_LOOK_UP) & (span <= _LONGEST_LOOKUP) & isinstance(source, Store)
    added = [_evenly(a.take(~is_exact), b.take(~is_exact), np.minimum(pieces, span)[~is_exact])]
    shortcuts = [vertices.take(slice(at, at + 2)) for at in start[is_exact].tolist()]
    if isinstance(source, Store):
        added += _looked_up(source, source.finest_near(cut), shortcuts, piece, reach, progress)
    return Vertices.joined([vertices.matrix, *added]).by_id()


def longest_straight(scale: float) -> float:
    """In m: no projection bends a line of this length visibly."""
    return math.sqrt(8 * _RADIUS * _SAG * scale)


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


def widest_error(description: Description, cut: Cut) -> float:
    """No line of the cut is further from the source's, in the units of the coordinates."""
    return _WIDEST_ERROR * _scale_of_lines(description, cut) / _metres_per_unit(description.crs)


def _scale_of_lines(description: Description, cut: Cut) -> float:
    return float(description.law.scale[np.searchsorted(description.law.level, cut.level)])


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


def _looked_up(
    source: RowSource, finest: Cut, shortcuts: list[Vertices], piece: float, reach: float, progress: Progress
) -> Iterator[Array]:
    """The feet for each pair of ends. For many at once, one reading of the source is cheaper than one for each."""
    cache = _feet_of.get(source) or _feet_of.setdefault(source, Cache(_CACHED_BYTES))
    missing = []
    for ends in shortcuts:
        if (known := cache.get((*ends.id.tolist(), piece))) is None:
            missing.append(ends)
        else:
            yield known
    tile, place = unpaired(np.sort(np.array([ends.id[1] for ends in missing], np.int64)))
    places = sum(dict(zip(tile.tolist(), place.tolist())).values())  # Each tile counts its own.
    for some in [missing] if places < _VERTICES_WORTH_A_READ * len(missing) else ([ends] for ends in missing):
        tips = Vertices.joined([ends.matrix for ends in some])
        box = Window(tips.x.min(), tips.y.min(), tips.x.max(), tips.y.max())
        near = source.vertices(box.grown(reach), finest, progress)
        for ends in some:
            inner = near.take(slice(*np.searchsorted(near.id, [ends.id[0] + 1, ends.id[1]])))
            yield cache.keep((*ends.id.tolist(), piece), _feet(ends, inner, piece, reach))


def _feet(ends: Vertices, inner: Vertices, piece: float, reach: float) -> Array:
    """Of the first source vertex in each piece, and of both ends of the source's own long segments."""
    a, b = ends.take(slice(0, 1)), ends.take(slice(1, 2))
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
