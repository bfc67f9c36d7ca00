"""What a file keeps beside its map: its description, its recipe and its styles."""

from __future__ import annotations

import sqlite3
import uuid
from collections.abc import Mapping
from typing import Any

from ..base.progress import Progress
from ..store import style_table
from ..store.amend import set_meta
from ..store.file import File
from ..store.geopackage import set_default_style
from ..store.transactions import changing


def restate(
    file: File, about: Mapping[str, Any], recipe: dict[str, Any], styles: Mapping[str, str], progress: Progress
) -> None:
    """As `put_belongings`, in a transaction of its own. Raises `Rebuilt`."""
    with changing(file.path, progress) as db:
        file.require_same_build(db)
        put_belongings(db, about, recipe, styles)


def put_belongings(
    db: sqlite3.Connection, about: Mapping[str, Any], recipe: dict[str, Any], styles: Mapping[str, str]
) -> None:
    """`about` has keys of the description. If there are any, it is a new build. `styles` go by content."""
    set_meta(db, **about, recipe=recipe, **({"build_id": uuid.uuid4().hex} if about else {}))
    for content, qml in styles.items():
        set_default_style(db, style_table(content), qml)
