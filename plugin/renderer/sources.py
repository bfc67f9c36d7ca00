"""Open files and servers. Layers on the same one share it, and so share what it has cached."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from ..core.model.content import GEOMETRY_OF_CONTENT
from ..core.model.rows import RowSource
from ..core.store.read import Store
from ..core.transfer.client import Client
from .network import QgisTransport
from .uri import LayerUri

_COARSEST_CLOCK = 2.5  # seconds; FAT counts in twos

_open: WeakValueDictionary[tuple[object, ...], Any] = WeakValueDictionary()


def open_source(uri: LayerUri) -> RowSource:
    """The present build at this location. Cheap if it is open and unchanged. Raises `TgapError`."""
    content = uri.layer if uri.layer in GEOMETRY_OF_CONTENT else ""
    key = (uri.location, content, uri.authcfg if uri.is_remote else _fingerprint(uri.location))
    source = _open.get(key)
    if source is None and content:
        source = open_source(replace(uri, layer="faces")).content(content)
    elif source is None:
        source = Client(QgisTransport(uri.location, uri.authcfg)) if uri.is_remote else Store(Path(uri.location))
    elif uri.is_remote:
        source = source.current()
    _open[key] = source
    return source


def forget(uri: LayerUri, outdated: RowSource) -> None:
    """For a file that turns out to be another build, though its size and time are the same."""
    for key, source in list(_open.items()):
        if (
            isinstance(source, Store)
            and key[0] == uri.location
            and source.description.build_id == outdated.description.build_id
        ):
            _open.pop(key, None)


def trusted_from(uri: LayerUri) -> float:
    """The time after which no change to a file can leave it with the same time of modification."""
    status = _fingerprint(uri.location)
    return math.inf if status is None else status[2] / 1e9 + _COARSEST_CLOCK


def _fingerprint(path: str) -> tuple[int, int, int] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
