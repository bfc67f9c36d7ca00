"""All that it takes to build a file again, as the file keeps it."""

from __future__ import annotations

import hashlib
from dataclasses import asdict, dataclass, field, replace
from typing import Any, TypeVar

from ..intake.spool import Spool
from ..model.origin import Origin
from .class_tables import Table
from .ranking import Options

Own = TypeVar("Own", bound="PlainRecipe")


@dataclass(frozen=True)
class PlainRecipe:
    source: Origin
    regions: Origin | None
    values: dict[str, Any]  # the plain parameters of `tgap:build`
    tables: dict[str, Table] = field(default_factory=dict)
    source_style: str = ""  # QML; empty if the source had none but that in its own file
    style_digests: dict[str, str] = field(default_factory=dict)  # of the styles that the build made, by content
    checksum: int = 0  # of the source's features
    stamp: list[int] = field(default_factory=list)  # of its file; empty if that does not tell
    cues: dict[str, Any] = field(default_factory=dict)  # what else decides the map, such as the legend's classes
    last_record: int = 0  # that a feature ever had, if a rebuild has given out any

    def completed(self: Own, spool: Spool, options: Options, styles: dict[str, str], cues: dict[str, Any]) -> Own:
        """With what is known once the source is read."""
        tables = {"WEIGHTS": options.weights, "COMPATIBILITY": options.compatibility}
        regions = {"regions": digest(ascii(list(options.regions)))} if self.regions and options.regions else {}
        return replace(
            self,
            tables={name: table for name, table in tables.items() if table is not None},
            style_digests={name: digest(qml) for name, qml in styles.items()},
            checksum=spool.checksum,
            cues={**cues, **regions},
        )

    def to_json(self) -> dict[str, Any]:
        tables = {
            name: {"name": table.name, "rows": [list(map(_plain, row)) for row in table.rows]}
            for name, table in self.tables.items()
        }
        return {**asdict(self), "tables": tables}


def digest(qml: str) -> str:
    return hashlib.sha256(qml.encode()).hexdigest()


def _plain(cell: object) -> object:
    return cell if cell is None or isinstance(cell, (str, int, float)) else str(cell)
