"""Cut lines off at a frame, and close the faces that were cut along it."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, ranges, run_offsets
from ..base.geometry import Window
from .lines import Lines

_ODD_SHARES = 0.318309886, 0.414213562, 0.577215665, 0.693147181


def frame_around(window: Window, margin: float) -> Window:
    """The window with a margin, at odd coordinates: no vertex will lie exactly on the frame."""
    little = 1e-4 * window.size + 1e-11 * max(map(abs, window)) + 1e-12
    extra = [margin + share * little for share in _ODD_SHARES]
    return Window(window.xmin - extra[0], window.ymin - extra[1], window.xmax + extra[2], window.ymax + extra[3])


def clip(lines: Lines, frame: Window) -> tuple[Lines, Array, Array]:
    """The pieces inside the frame, and which of them start and which end on it."""
    x, y = lines.x, lines.y
    side = (x < frame.xmin).view(np.uint8) | (x > frame.xmax).view(np.uint8) * 2
    side |= (y < frame.ymin).view(np.uint8) * 4 | (y > frame.ymax).view(np.uint8) * 8
    if not np.count_nonzero(side):
        return lines, np.zeros(len(lines.edge), bool), np.zeros(len(lines.edge), bool)

    is_kept = np.zeros(len(x) + 1, bool)  # by the vertex that ends the segment
    is_kept[1:-1] = side[:-1] & side[1:] == 0
    is_kept[lines.offsets] = False
    is_outside = side != 0
    if len(passing := (is_kept[1:-1] & is_outside[:-1] & is_outside[1:]).nonzero()[0]):
        enter, leave = _stretch_inside(x[passing], y[passing], x[passing + 1], y[passing + 1], frame)
        is_kept[passing + 1] = enter < leave

    is_tip = is_outside | (is_kept[:-1] != is_kept[1:])
    first, last = (is_tip & is_kept[1:]).nonzero()[0], (is_tip & is_kept[:-1]).nonzero()[0]
    vertex, offsets = ranges(first, last - first + 1), offsets_of(last - first + 1)
    piece_x, piece_y = x[vertex], y[vertex]
    enters, leaves = is_outside[first], is_outside[last]
    start, end = offsets[:-1][enters], offsets[1:][leaves] - 1
    outer, inner = np.concatenate([start, end]), np.concatenate([start + 1, end - 1])
    piece_x[outer], piece_y[outer] = _entry_points(
        piece_x[outer], piece_y[outer], piece_x[inner], piece_y[inner], frame
    )
    line = lines.offsets.searchsorted(first, "right") - 1
    return Lines(piece_x, piece_y, offsets, lines.edge[line], lines.left[line], lines.right[line]), enters, leaves


def close_along(frame: Window, pieces: Lines, enters: Array, leaves: Array) -> Lines:
    """Add a line along the frame, anticlockwise, from where a face's border leaves to where it returns."""
    start, end = pieces.offsets[:-1][enters], pieces.offsets[1:][leaves] - 1
    if not len(start) + len(end):
        return pieces
    vertex = np.concatenate([end, start, start, end])
    face = np.concatenate([pieces.left[leaves], pieces.right[enters], pieces.left[enters], pieces.right[leaves]])
    is_leaving = indexes(len(face)) < len(face) // 2
    place = _place_on(frame, pieces.x[vertex], pieces.y[vertex])
    order = np.lexsort((place, face))
    order = order[face[order] >= 0]
    if not len(order):
        return pieces
    runs, following = run_offsets(face[order]), np.concatenate([order[1:], order[:1]])
    following[runs[1:] - 1] = order[runs[:-1]]
    leave, back = order[is_leaving[order]], following[is_leaving[order]]

    first_side = place[leave].astype(np.int64)
    count = place[back].astype(np.int64) + 4 * (place[back] < place[leave]) - first_side + 2
    corner, offsets = ranges(first_side, count) % 4, offsets_of(count)
    x, y = (axis[corner] for axis in corners(frame))
    for at, crossing in (offsets[:-1], vertex[leave]), (offsets[1:] - 1, vertex[back]):
        x[at], y[at] = pieces.x[crossing], pieces.y[crossing]
    nothing = np.full(len(leave), -1)
    return Lines(
        np.concatenate([pieces.x, x]),
        np.concatenate([pieces.y, y]),
        np.concatenate([pieces.offsets, offsets[1:] + len(pieces.x)]),
        np.concatenate([pieces.edge, nothing]),
        np.concatenate([pieces.left, face[leave]]),
        np.concatenate([pieces.right, nothing]),
    )


def corners(frame: Window) -> tuple[Array, Array]:
    """x and y of the frame as a closed, anticlockwise ring from the lower left."""
    west, south, east, north = frame
    return np.array([west, east, east, west, west]), np.array([south, south, north, north, south])


def _stretch_inside(ax: Array, ay: Array, bx: Array, by: Array, frame: Window) -> tuple[Array, Array]:
    """How far along a → b the line through them enters and leaves the frame."""
    with np.errstate(divide="ignore", invalid="ignore"):
        x0, x1 = (frame.xmin - ax) / (bx - ax), (frame.xmax - ax) / (bx - ax)
        y0, y1 = (frame.ymin - ay) / (by - ay), (frame.ymax - ay) / (by - ay)
    return np.fmax(np.fmin(x0, x1), np.fmin(y0, y1)), np.fmin(np.fmax(x0, x1), np.fmax(y0, y1))


def _entry_points(ax: Array, ay: Array, bx: Array, by: Array, frame: Window) -> tuple[Array, Array]:
    """Where a → b enters the frame, exactly on its side."""
    along = _stretch_inside(ax, ay, bx, by, frame)[0]
    x = np.fmin(np.fmax(ax + along * (bx - ax), frame.xmin), frame.xmax)
    y = np.fmin(np.fmax(ay + along * (by - ay), frame.ymin), frame.ymax)
    side = _nearest_side(frame, x, y)
    y[side == 0], x[side == 1], y[side == 2], x[side == 3] = frame.ymin, frame.xmax, frame.ymax, frame.xmin
    return x, y


def _nearest_side(frame: Window, x: Array, y: Array) -> Array:
    return np.array([y - frame.ymin, frame.xmax - x, frame.ymax - y, x - frame.xmin]).argmin(axis=0)


def _place_on(frame: Window, x: Array, y: Array) -> Array:
    """From 0 to 4, anticlockwise from the lower left corner."""
    across, up = (x - frame.xmin) / (frame.xmax - frame.xmin), (y - frame.ymin) / (frame.ymax - frame.ymin)
    return np.array([across, 1 + up, 3 - across, 4 - up])[_nearest_side(frame, x, y), indexes(len(x))]
