"""Refuse, early and with the reason, what cannot be built."""

from __future__ import annotations

import ctypes
import os
import sys
from functools import cache
from pathlib import Path

from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.text import grouped, tr
from ..base.units import METRES_PER_DEGREE, Units

MOST_VERTICES = 100_000_000
_BYTES_PER_VERTEX, _BYTES_PER_FEATURE = 300, 2000
_BYTES_PER_CUT_POINT = 1700


def require_room(features: int, vertices: int) -> None:
    """Check a layer of this size against the limit, and against the memory of this computer."""
    if vertices > MOST_VERTICES:
        message = tr("The layer has about {count} vertices and the limit is {limit}. Build it in parts.")
        raise TgapError(message.format(count=grouped(vertices), limit=grouped(MOST_VERTICES)))
    needed, present = vertices * _BYTES_PER_VERTEX + features * _BYTES_PER_FEATURE, _memory()
    if needed > present:
        message = tr(
            "Building this layer needs about {needed:.1f} GB of memory and QGIS can have {present:.1f} GB. "
            "Build it in parts, or on a larger computer."
        )
        raise TgapError(message.format(needed=needed / 1e9, present=present / 1e9))


def require_room_for_cells(points: int) -> None:
    """For the points on the borders of the gaps and narrow faces."""
    if (needed := points * _BYTES_PER_CUT_POINT) > _memory():
        message = tr(
            "Closing the gaps and collapsing the narrow faces of this layer needs about {needed:.1f} GB of memory and "
            "QGIS can have {present:.1f} GB. Set both widths (GAP and NARROW) to 0, or build it in parts."
        )
        raise TgapError(message.format(needed=needed / 1e9, present=_memory() / 1e9))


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


@cache
def _memory() -> float:
    """The bytes that this process may use: physical memory, or less in a container or under ulimit."""
    if sys.platform == "win32":
        kilobytes = ctypes.c_ulonglong()
        known = ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes))
        return kilobytes.value * 1024 if known else float("inf")
    import resource

    bounds = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), resource.getrlimit(resource.RLIMIT_AS)[0]]
    for name in "memory.max", "memory/memory.limit_in_bytes":
        path = Path("/sys/fs/cgroup", name)
        if os.access(path, os.R_OK) and (text := path.read_text().strip()).isdigit():
            bounds.append(int(text))
    return min(bound for bound in bounds if bound > 0)
