"""Refuse, early and with the reason, what cannot be built."""

from __future__ import annotations

import math
import shutil
from operator import mul
from pathlib import Path

from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.text import grouped, tr
from ..base.units import METRES_PER_DEGREE, Units
from ..intake.spool import Spool
from ..workers.resources import Resources

MOST_FEATURES = 2**28 - 1  # A record must fit in its part of an id.
_BYTES_PER_VERTEX, _BYTES_PER_FEATURE = 300, 2000  # of memory, in a whole build
_BYTES_PER_CUT_POINT = 1700
_SHELVED = 25, 500  # bytes a vertex and a face, while the papers' tables of a build in parts are made
_BYTES_PER_TABLE_FACE, _BYTES_PER_TABLE_EDGE = 130, 50  # of memory, for the papers' tables of a build in parts
_MOST_TABLE_EDGES = 2**30  # Twice as many must fit in 32 bits.
_FILE, _WITH_TABLES, _HANDED_ON = (10, 100), (20, 500), (40, 300)  # bytes on disk for a vertex, and for a face


def require_countable(features: int) -> None:
    if features > MOST_FEATURES:
        message = tr("The layer has {count} features and the limit is {limit}. Filter it, or split it by theme.")
        raise TgapError(message.format(count=grouped(features), limit=grouped(MOST_FEATURES)))


def memory_for_whole(features: int, vertices: int) -> int:
    """The bytes that it takes to build so much in one piece."""
    return vertices * _BYTES_PER_VERTEX + features * _BYTES_PER_FEATURE


def disk_for(spool: Spool, *, has_tables: bool, is_in_parts: bool, has_cells: bool) -> int:
    """The bytes of the file, and of what the parts hand on. The spool has its room already."""
    counts = int(spool.vertices.sum()), int(spool.faces.sum())
    file, handed_on = (sum(map(mul, sizes, counts)) for sizes in (_WITH_TABLES if has_tables else _FILE, _HANDED_ON))
    handed_on += sum(map(mul, _SHELVED, counts)) * has_tables
    return spool.values_size + (file + handed_on * is_in_parts) * (3 if has_cells else 1)


def require_disk(folder: Path, needed: float) -> None:
    try:
        free = shutil.disk_usage(folder).free
    except OSError:  # Some network drives do not tell.
        return
    if needed > free:
        message = tr(
            "This build needs about {needed} MB more in {folder}, for the file and its scratch data, and {free} MB are "
            "free. Make room, or choose an output on another disk."
        )
        raise TgapError(
            message.format(needed=grouped(math.ceil(needed / 1e6)), folder=folder, free=grouped(free / 1e6))
        )


def require_room_for_cells(points: int) -> None:
    """For the points on the borders of the gaps and narrow faces."""
    if (needed := points * _BYTES_PER_CUT_POINT) > (present := Resources().most_memory()):
        message = tr(
            "Closing the gaps and collapsing the narrow faces of this layer needs about {needed:.1f} GB of memory and "
            "this computer allows {present:.1f} GB. Set both widths (GAP and NARROW) to 0."
        )
        raise TgapError(message.format(needed=needed / 1e9, present=present / 1e9))


def require_room_for_tables(faces: int, edges: int, resources: Resources, besides: float = 0) -> None:
    """For the papers' tables of a build in parts, with so many base faces and base edges."""
    needed, present = faces * _BYTES_PER_TABLE_FACE + edges * _BYTES_PER_TABLE_EDGE + besides, resources.most_memory()
    if edges >= _MOST_TABLE_EDGES:
        raise TgapError(tr("The layer has too many borders for the papers' tables. Leave them out with COMPACT."))
    if needed > present:
        message = tr(
            "The papers' tables of this layer need about {needed} MB of memory, and {present} MB are left. "
            "Leave them out with COMPACT, which no map suffers from, or raise MEMORY."
        )
        raise TgapError(message.format(needed=grouped(math.ceil(needed / 1e6)), present=grouped(present / 1e6)))


def require_fitting_units(extent: Window, units: Units) -> None:
    """Catch metres that are labelled as degrees."""
    degrees = units.metres / METRES_PER_DEGREE
    reach_x, reach_y = max(-extent.xmin, extent.xmax), max(-extent.ymin, extent.ymax)
    if units.geographic and (reach_x * degrees > 541 or reach_y * degrees > 91):
        message = tr(
            "The layer's CRS is in degrees, but its coordinates reach {x:.0f}, {y:.0f}, so they are probably metres "
            "or feet. Set the CRS that they are really in (Layer ▸ Set CRS of Layer) and build again."
        )
        raise TgapError(message.format(x=reach_x, y=reach_y))
