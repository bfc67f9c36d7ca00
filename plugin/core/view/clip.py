"""Cut lines off at a frame, and close the faces that were cut along it."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, ranges, run_offsets
from ..base.geometry import Window
from .lines import Lines

_ODD_SHARES = np.array([0.318309886, 0.414213562, 0.577215665, 0.693147181])


def frame_around(window: Window, margin: float) -> Window:
    """The window with a margin, at odd coordinates: no vertex will lie exactly on the frame."""
    extra = (margin + _ODD_SHARES * (1e-4 * window.size + 1e-11 * max(map(abs, window)) + 1e-12)).tolist()
    return Window(window.xmin - extra[0], window.ymin - extra[1], window.xmax + extra[2], window.ymax + extra[3])


def clip(lines: Lines, frame: Window) -> tuple[Lines, Array, Array]:
    """The pieces inside the frame, and which of them start and which end on it."""
    x, y = lines.x, lines.y
    side = (x < frame.xmin).view(np.uint8) | (x > frame.xmax).view(np.uint8) * 2
    side |= (y < frame.ymin).view(np.uint8) * 4 | (y > frame.ymax).view(np.uint8) * 8
    if not side.any():
        return lines, np.zeros(len(lines.edge), bool), np.zeros(len(lines.edge), bool)

    is_kept = np.append(side[:-1] & side[1:] == 0, False)  # by the vertex that starts the segment
    is_kept[lines.offsets[1:] - 1] = False
    passing = np.flatnonzero(is_kept[:-1] & (side[:-1] != 0) & (side[1:] != 0))
    enter, leave = _stretch_inside(x[passing], y[passing], x[passing + 1], y[passing + 1], frame)
    is_kept[passing] = enter < leave

    continues = np.append(False, is_kept[:-1] & is_kept[1:] & (side[1:] == 0))
    first = np.flatnonzero(is_kept & ~continues)
    last = np.flatnonzero(is_kept[:-1] & ~continues[1:]) + 1
    vertex, offsets = ranges(first, last - first + 1), offsets_of(last - first + 1)
    piece_x, piece_y = x[vertex], y[vertex]
    enters, leaves = side[first] != 0, side[last] != 0
    for outer, inner, place in (
        (first[enters], first[enters] + 1, offsets[:-1][enters]),
        (last[leaves], last[leaves] - 1, offsets[1:][leaves] - 1),
    ):
        piece_x[place], piece_y[place] = _entry_points(x[outer], y[outer], x[inner], y[inner], frame)
    line = np.searchsorted(lines.offsets, first, "right") - 1
    return Lines(piece_x, piece_y, offsets, lines.edge[line], lines.left[line], lines.right[line]), enters, leaves


def close_along(frame: Window, pieces: Lines, enters: Array, leaves: Array) -> Lines:
    """Add a line along the frame, anticlockwise, from where a face's border leaves to where it returns."""
    start, end = pieces.offsets[:-1][enters], pieces.offsets[1:][leaves] - 1
    vertex = np.concatenate([end, start, start, end])
    face = np.concatenate([pieces.left[leaves], pieces.right[enters], pieces.left[enters], pieces.right[leaves]])
    is_leaving = indexes(len(face)) < len(face) // 2
    place = _place_on(frame, pieces.x[vertex], pieces.y[vertex])
    order = np.lexsort((place, face))
    order = order[face[order] >= 0]
    if not len(order):
        return pieces
    runs, following = run_offsets(face[order]), np.roll(order, -1)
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
        np.append(pieces.x, x),
        np.append(pieces.y, y),
        np.append(pieces.offsets, offsets[1:] + len(pieces.x)),
        np.append(pieces.edge, nothing),
        np.append(pieces.left, face[leave]),
        np.append(pieces.right, nothing),
    )


def corners(frame: Window) -> tuple[Array, Array]:
    """x and y of the frame as a closed, anticlockwise ring from the lower left."""
    return np.array(frame)[[0, 2, 2, 0, 0]], np.array(frame)[[1, 1, 3, 3, 1]]


def _stretch_inside(ax: Array, ay: Array, bx: Array, by: Array, frame: Window) -> tuple[Array, Array]:
    """How far along a → b the line through them enters and leaves the frame."""
    with np.errstate(divide="ignore", invalid="ignore"):
        x0, x1 = (frame.xmin - ax) / (bx - ax), (frame.xmax - ax) / (bx - ax)
        y0, y1 = (frame.ymin - ay) / (by - ay), (frame.ymax - ay) / (by - ay)
    return np.fmax(np.fmin(x0, x1), np.fmin(y0, y1)), np.fmin(np.fmax(x0, x1), np.fmax(y0, y1))


def _entry_points(ax: Array, ay: Array, bx: Array, by: Array, frame: Window) -> tuple[Array, Array]:
    """Where a → b enters the frame, exactly on its side."""
    along = _stretch_inside(ax, ay, bx, by, frame)[0]
    x = np.clip(ax + along * (bx - ax), frame.xmin, frame.xmax)
    y = np.clip(ay + along * (by - ay), frame.ymin, frame.ymax)
    side = _nearest_side(frame, x, y)
    return np.choose(side, [x, frame.xmax, x, frame.xmin]), np.choose(side, [frame.ymin, y, frame.ymax, y])


def _nearest_side(frame: Window, x: Array, y: Array) -> Array:
    return np.argmin([y - frame.ymin, frame.xmax - x, frame.ymax - y, x - frame.xmin], axis=0)


def _place_on(frame: Window, x: Array, y: Array) -> Array:
    """From 0 to 4, anticlockwise from the lower left corner."""
    across, up = (x - frame.xmin) / (frame.xmax - frame.xmin), (y - frame.ymin) / (frame.ymax - frame.ymin)
    return np.choose(_nearest_side(frame, x, y), [across, 1 + up, 3 - across, 4 - up])
