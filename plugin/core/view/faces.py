"""The faces of a cut as polygons: clipped for drawing, or whole."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, paired
from ..base.geometry import Window, ring_areas
from ..base.progress import UNWATCHED, Progress
from ..model.description import Description, Kind
from ..model.ids import LAST_RECORD, record_of
from ..model.rows import Edges, Faces, RowSource, Vertices
from ..model.scale_law import Cut
from ..store.read import Store
from .bends import bendable, bendable_along
from .clip import clip, close_along, corners, frame_around
from .joints import still_there, without_joints
from .lines import Lines, lines_along, lines_of, sides_of
from .polygons import assemble
from .rings import FaceRings, trace_rings
from .shells import one_shell_each
from .strings import line_strings, points

MARGIN = 0.02  # of the window's longer side: how far off screen a face is cut, to hide its false outline
_FIRST_BATCH, _LARGEST_BATCH = 4096, 65536
_ROWS_AT_ONCE = 20_000
_FACES_WORTH_A_READ = 400


class Shapes(NamedTuple):
    faces: Faces
    wkb: list[bytearray]


def drawing_frame(source: RowSource, window: Window, margin: float = MARGIN) -> Window:
    """The rectangle at which a drawing of `window` is clipped."""
    extent = source.description.extent
    world = extent.grown(extent.size / 100 or 1e-6)
    return frame_around(window.grown(margin * window.size).within(world) if window.meets(world) else world, 0)


def clipped_faces(
    source: RowSource,
    window: Window,
    cut: Cut,
    progress: Progress = UNWATCHED,
    margin: float = MARGIN,
    *,
    is_reprojected: bool = False,
) -> Shapes:
    """The faces in a window, cut off a margin outside it. The cost is that of what is in there."""
    if not window.meets(source.description.extent):
        return Shapes(Faces(), [])
    frame = drawing_frame(source, window, margin)
    faces = in_drawing_order(source.faces(window.within(frame), cut, progress), source.description)
    present, geometries = clipped_to(frame, source, faces, window, cut, progress, may_bend=is_reprojected)
    return Shapes(faces.take(present), geometries)


def clipped_to(
    frame: Window,
    source: RowSource,
    faces: Faces,
    window: Window,
    cut: Cut,
    progress: Progress,
    *,
    may_bend: bool,
) -> tuple[Array, list[bytearray]]:
    """Which of these faces show in the window, ascending, and their geometries inside the frame around it."""
    edges = source.edges(frame, cut, progress)
    pieces = clip(lines_in(source, edges, faces, frame, cut, progress, may_bend=may_bend), frame)
    if source.description.geometry != "polygon":
        return _strings(source, edges, pieces[0])
    lines = close_along(frame, *pieces)
    progress.check()
    is_cut = np.zeros(len(faces), bool)
    is_cut[lines.left[lines.edge < 0]] = True
    is_split = is_cut | source.description.has_features
    rings = trace_rings(lines, is_split)
    progress.check()
    if len(faces) and not is_cut.any() and (around := _face_around(source, frame, cut, faces, rings, progress)) >= 0:
        x, y = corners(frame)
        offsets = np.append(rings.offsets, len(rings.x) + len(x))
        rings = FaceRings(np.append(rings.x, x), np.append(rings.y, y), offsets, np.append(rings.face, around))
    rings = rings.of_faces_near(window)
    return assemble(bendable_along(frame, rings) if may_bend else rings, is_split)


def whole_faces(source: RowSource, faces: Faces, cut: Cut, progress: Progress = UNWATCHED) -> Iterator[Shapes]:
    """Whole polygons in growing batches, so that the first come soon and memory is bounded. See `shells.py` too."""
    description = source.description
    for some in _batches(source, faces, cut):
        edges, vertices = _rows_around(source, some, cut, progress)
        vertices = bendable(source, edges, vertices, source.grid.around(some.box), cut, progress)
        lines = lines_of(edges, vertices, some)
        progress.check()
        if description.geometry == "polygon":
            is_split = np.full(len(some), description.has_features)
            present, geometries = assemble(_whole_rings(source, some, edges, lines, cut, progress), is_split)
        else:
            present, geometries = _strings(source, edges, lines)
        if description.is_plain and description.is_in_parts:
            present, geometries = one_shell_each(present, geometries)
        yield Shapes(some.take(present), geometries)


def _rows_around(source: RowSource, faces: Faces, cut: Cut, progress: Progress) -> tuple[Edges, Vertices]:
    """The edges of these faces, and their vertices. A file in parts is read a tile at a time."""
    windows, found = [source.grid.around(faces.box)], []
    if isinstance(source, Store) and source.layout:
        windows = list(source.layout.windows(source.grid.boxes(faces.box.T), source.step_of_lines(cut))) or windows
    with source.connection():
        for window in windows:
            edges = source.edges(window, cut, progress)
            edges = edges.take(sides_of(edges, faces).edge)
            found.append((edges, source.vertices(window, cut, progress, edges) if len(edges) else Vertices()))
    if not source.description.is_in_parts:
        return found[0]
    return (
        Edges.joined([edges.matrix for edges, _ in found]).once_each(),
        Vertices.joined([vertices.matrix for _, vertices in found]).once_each(),
    )


def _whole_rings(
    source: RowSource, faces: Faces, edges: Edges, lines: Lines, cut: Cut, progress: Progress
) -> FaceRings:
    description, step = source.description, cut.step
    if isinstance(source, Store) and source.layout:
        step = source.step_of_lines(cut)
        if step != cut.step and description.kind == Kind.UNITS.value:
            own = Cut(cut.step, source.finest_near(description.law.at_step(cut.step)).level)
            lines = still_there(lines, lines_of(*_rows_around(source, faces, own, progress), faces))
    rings = trace_rings(lines, np.full(len(faces), description.has_features))
    may_have_cells = "networks" in description.settings
    has_source_lines = not cut.level and not (step and may_have_cells)
    return without_joints(rings, lines, edges) if description.is_in_parts and has_source_lines else rings


def without_geometry(faces: Faces) -> Iterator[Shapes]:
    for start in range(0, len(faces), _ROWS_AT_ONCE):
        some = faces.take(slice(start, start + _ROWS_AT_ONCE))
        yield Shapes(some, [bytearray()] * len(some))


def lines_in(
    source: RowSource, edges: Edges, faces: Faces, window: Window, cut: Cut, progress: Progress, *, may_bend: bool
) -> Lines:
    """The lines of these faces, exact inside the window. If they may be reprojected, they have points to bend at."""
    sides = sides_of(edges, faces)
    wanted = edges.take(sides.edge)
    vertices = source.vertices(window, cut, progress, wanted)
    return lines_along(
        wanted, bendable(source, wanted, vertices, window, cut, progress) if may_bend else vertices, sides
    )


def faces_in(source: RowSource, window: Window | None, cut: Cut, progress: Progress = UNWATCHED) -> Faces:
    """The faces that really reach into the window, or all faces. A click on an island skips its ocean."""
    extent = source.description.extent
    if window is None or window.covers(extent):
        return source.faces(extent, cut, progress)
    return clipped_faces(source, window, cut, progress, margin=0).faces


def batches_in(source: RowSource, window: Window | None, cut: Cut, progress: Progress = UNWATCHED) -> Iterator[Faces]:
    """As `faces_in`, but a whole map need not fit in memory."""
    if isinstance(source, Store) and (window is None or window.covers(source.description.extent)):
        yield from source.all_faces(cut, progress)
    else:
        yield faces_in(source, window, cut, progress)


def whole_map(source: RowSource, window: Window | None, cut: Cut, progress: Progress = UNWATCHED) -> Iterator[Shapes]:
    """The whole faces that reach into the window, or all."""
    for faces in batches_in(source, window, cut, progress):
        yield from whole_faces(source, faces, cut, progress)


def faces_by_id(source: RowSource, ids: list[int], cut: Cut, progress: Progress = UNWATCHED) -> Faces:
    """Those of the faces that are in the cut."""
    return source.faces_with(ids, cut, progress)


def _batches(source: RowSource, faces: Faces, cut: Cut) -> Iterator[Faces]:
    """A few faces that lie far apart go one by one, which spares reading all that is between them."""
    start, size = 0, _FIRST_BATCH
    goes_by_tiles = isinstance(source, Store) and source.layout
    while start < len(faces):
        some = faces.take(slice(start, start + size)).by_id()
        if len(some) > 1 and not goes_by_tiles and _faces_between(source, some, cut) > _FACES_WORTH_A_READ * len(some):
            yield from (some.take(slice(place, place + 1)) for place in range(len(some)))
        else:
            yield some
        start, size = start + size, min(4 * size, _LARGEST_BATCH)


def _faces_between(source: RowSource, faces: Faces, cut: Cut) -> float:
    """About how many others are in the box around these, but in none of their own boxes."""
    width, height = (faces.box[2:] - faces.box[:2]).astype(float)
    around = float(np.prod((faces.box[2:].max(axis=1) - faces.box[:2].min(axis=1)).astype(float)))
    west, south, east, north = source.grid.cells(np.array(source.description.extent)).tolist()
    everything = (east - west + 1.0) * (north - south + 1.0)
    return source.description.law.faces_at(cut) * (around - float(width @ height)) / everything


def in_drawing_order(faces: Faces, description: Description) -> Faces:
    """Outlines overlap, so the order shows. What has merged last goes below: a yard must not nibble at its houses."""
    if description.is_plain or description.geometry != "polygon":
        return faces.by_id()
    is_merged, record = faces.id > LAST_RECORD, record_of(faces.id)
    return faces.take(np.argsort(np.where(is_merged, -paired(faces.low, record), record)))


def _strings(source: RowSource, edges: Edges, lines: Lines) -> tuple[Array, list[bytearray]]:
    if not len(lines.edge):
        return lines.edge, []
    return (line_strings if source.description.geometry == "line" else points)(lines, edges)


def _face_around(source: RowSource, frame: Window, cut: Cut, faces: Faces, rings: FaceRings, progress: Progress) -> int:
    """The face that holds the whole frame's outline, or -1. No border crosses the frame."""
    boxes = source.grid.boxes(faces.box.T)
    may_hold = (boxes[:, :2] <= frame[:2]).all(axis=1) & (boxes[:, 2:] >= frame[2:]).all(axis=1)
    if not may_hold.any():
        return -1
    if len(rings.face):
        area = np.bincount(rings.face, ring_areas(rings.x, rings.y, rings.offsets), len(faces))
        has_only_holes = np.flatnonzero(may_hold & (area < 0))
        return int(has_only_holes[0]) if len(has_only_holes) else -1
    return _face_by_ray(source, frame, cut, faces, boxes[may_hold, 2].max(), progress)


def _face_by_ray(source: RowSource, frame: Window, cut: Cut, faces: Faces, limit: float, progress: Progress) -> int:
    """Look east from a corner of the frame, ever further, until a border of one of the faces shows."""
    near, y, reach = frame.xmax, frame.ymax, frame.size
    while near < limit:
        ray = Window(near, y, min(near + reach, limit), y)
        lines = lines_of(source.edges(ray, cut, progress), source.vertices(ray, cut, progress), faces)
        is_below: Array = lines.y <= y
        crosses = np.append(is_below[:-1] != is_below[1:], False)
        crosses[lines.offsets[1:] - 1] = False
        a = np.flatnonzero(crosses)
        x = lines.x[a] + (y - lines.y[a]) / (lines.y[a + 1] - lines.y[a]) * (lines.x[a + 1] - lines.x[a])
        on_ray = (x >= ray.xmin) & (x <= ray.xmax)
        if on_ray.any():
            nearest = a[on_ray][np.argmin(x[on_ray])]
            line = np.searchsorted(lines.offsets, nearest, "right") - 1
            return int(lines.left[line] if is_below[nearest] else lines.right[line])
        near, reach = ray.xmax, 8 * reach
    return -1
