"""The recipe in a file, with sources that QGIS can open."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...core.base.errors import TgapError
from ...core.options.class_tables import Table
from ...core.options.recipe import PlainRecipe
from ...core.store.read import Store
from .reference import Reference


@dataclass(frozen=True)
class Recipe(PlainRecipe):
    source: Reference
    regions: Reference | None

    @classmethod
    def of(cls, store: Store) -> Recipe | None:
        """None for a file of release 1.0, or one that a program built without a recipe."""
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
