"""All that it takes to build a file again, as the file keeps it."""

from __future__ import annotations

import hashlib
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ...core.base.errors import TgapError
from ...core.options.class_tables import Table
from ...core.store.read import Store
from .reference import Reference


@dataclass(frozen=True)
class Recipe:
    source: Reference
    regions: Reference | None
    values: dict[str, Any]  # the plain parameters of `tgap:build`
    tables: dict[str, Table]
    source_style: str  # QML; empty if the source had none but that in its own file
    style_digests: dict[str, str]  # of the styles that the build made, by content, to tell when one has been changed
    checksum: int  # of the source's features
    stamp: list[int]  # of its file; empty if that does not tell
    cues: dict[str, Any] = field(default_factory=dict)  # what else decides the map, such as the legend's classes
    last_record: int = 0  # that a feature ever had, if a rebuild has given out any

    def to_json(self) -> dict[str, Any]:
        tables = {
            name: {"name": table.name, "rows": [list(map(_plain, row)) for row in table.rows]}
            for name, table in self.tables.items()
        }
        return {**asdict(self), "tables": tables}

    @classmethod
    def of(cls, store: Store) -> Recipe | None:
        """None for a file of release 1.0, or one that was not built in QGIS."""
        data = store.recipe()
        try:
            return cls(
                Reference(**data["source"]),
                Reference(**data["regions"]) if data["regions"] else None,
                dict(data["values"]),
                {name: Table(**table) for name, table in data["tables"].items()},
                **{name: data[name] for name in ("source_style", "style_digests", "checksum", "stamp")},
                cues=dict(data.get("cues", {})),
                last_record=int(data.get("last_record", 0)),
            )
        except (KeyError, TypeError, ValueError, AttributeError):
            return None

    @classmethod
    def at(cls, path: Path) -> Recipe | None:
        """None also if there is no built file."""
        try:
            return cls.of(Store(path))
        except TgapError:
            return None


def digest(qml: str) -> str:
    return hashlib.sha256(qml.encode()).hexdigest()


def _plain(cell: object) -> object:
    return cell if cell is None or isinstance(cell, (str, int, float)) else str(cell)
