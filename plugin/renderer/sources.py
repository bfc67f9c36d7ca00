"""Open files and servers. Layers on the same one share it, and so share what it has cached."""

from __future__ import annotations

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

_open: WeakValueDictionary[object, Any] = WeakValueDictionary()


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


def _fingerprint(path: str) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
