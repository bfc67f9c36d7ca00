"""Circular arcs as straight segments of at most one degree, with the points that QGIS gives them."""

from __future__ import annotations

import math

Point = tuple[float, float]
_STEP = math.pi / 180
_STRAIGHT = 1e-11  # four times the area of the three points' triangle


def arc_points(start: Point, middle: Point, end: Point) -> list[Point]:
    """From `start` to `end`. Both directions give the same points, so neighbours that share an arc still fit."""
    side = (middle[0] - start[0]) * (end[1] - start[1]) - (end[0] - start[0]) * (middle[1] - start[1])
    if side < 0:
        return _anticlockwise(end, middle, start)[::-1]
    return _anticlockwise(start, middle, end)


def _anticlockwise(start: Point, middle: Point, end: Point) -> list[Point]:
    if (centre := _centre(start, middle, end)) is None:
        return [start, middle, end]
    (x, y), points = centre, [start]
    radius = math.sqrt((x - start[0]) * (x - start[0]) + (y - start[1]) * (y - start[1]))
    first, last = (math.atan2(point[1] - y, point[0] - x) for point in (start, end))
    turn = 2 * math.pi * (last <= first)
    step = (last - first + turn) / math.ceil((last - first + turn) / _STEP)
    angle = first + step
    while angle < last + turn - step / 100 and middle != start:
        points.append((x + radius * math.cos(angle), y + radius * math.sin(angle)))
        angle += step
    return [*points, end]


def _centre(start: Point, middle: Point, end: Point) -> Point | None:
    """None if the points are on a line, or nowhere."""
    ax, ay, bx, by = middle[0] - start[0], middle[1] - start[1], end[0] - start[0], end[1] - start[1]
    a, b, cross = ax * ax + ay * ay, bx * bx + by * by, 2 * (ax * by - bx * ay)
    if start == end:
        centre = (start[0] + middle[0]) / 2, (start[1] + middle[1]) / 2
    elif abs(cross) > _STRAIGHT:
        centre = start[0] + (a * by - b * ay) / cross, start[1] - (a * bx - b * ax) / cross
    else:
        return None
    return centre if math.isfinite(sum(centre)) else None
