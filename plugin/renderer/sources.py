"""Open files and servers. Layers on the same one share it, and so share what it has cached."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from ..core.model.rows import RowSource
from ..core.store.read import Store
from ..core.transfer.client import Client
from .network import QgisTransport
from .uri import LayerUri

_open: WeakValueDictionary[object, Any] = WeakValueDictionary()


def open_source(uri: LayerUri) -> RowSource:
    """The present build at this location. Cheap if it is open and unchanged. Raises `TgapError`."""
    key = (uri.location, uri.authcfg if uri.is_remote else _fingerprint(uri.location))
    source = _open.get(key)
    if source is None:
        source = Client(QgisTransport(uri.location, uri.authcfg)) if uri.is_remote else Store(Path(uri.location))
    elif uri.is_remote:
        source = source.current()
    _open[key] = source
    return source


def _fingerprint(path: str) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
