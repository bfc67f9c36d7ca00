"""Whether a file can take the changes of its source in place. All raise `NotLocal` if not."""

from __future__ import annotations

from collections.abc import Container

from ..base.errors import NotLocal
from ..base.text import tr
from ..intake.spool import Spool
from ..model.attributes import free_names
from ..model.description import Description, Field
from .changes import Changes


def require_fitting(description: Description, spool: Spool) -> None:
    """The source must have the same fields and type of geometry."""
    if spool.geometry != description.geometry:
        raise NotLocal(tr("The source has another type of geometry now."))
    names, stored = free_names([field.name for field in spool.fields]), description.fields
    is_same = [field.name for field in stored[: len(names)]] == names and all(
        old.kind == new.kind or (old.merge, new.kind) == ("mean", "integer") for old, new in zip(stored, spool.fields)
    )
    if not is_same or not all(description.has_features and _is_our_own(field) for field in stored[len(names) :]):
        raise NotLocal(tr("The fields of the source have changed."))


def require_format_2(description: Description) -> None:
    if not description.has_features:
        raise NotLocal(tr("A file of format 1 cannot be updated locally."))


def fields_with_ids(description: Description, spool: Spool, changes: Changes, decisive: Container[str]) -> list[Field]:
    """The stored fields that repeat the ids of the source, and must follow them. `decisive` fields steer the merges."""
    stored = dict(zip((field.name for field in spool.fields), description.fields))
    added, own = list(description.fields[len(stored) : -1]), stored.get(spool.layer.id_field)
    has_shifted = bool(len(changes.renumbered.record))
    by_chance = [name for name, field in stored.items() if field.name == "source_fid" and field != own]
    if by_chance and len(description.fields) == len(stored) + 1:  # That ordinary field held them, so none was added.
        batch = spool.take(changes.rows, by_chance, shapes=False)
        if has_shifted or batch.columns[0] != batch.ids:
            raise NotLocal(tr("The fields of the source have changed."))
    if own and has_shifted and (own.merge not in ("inherit", "id") or spool.layer.id_field in decisive):
        raise NotLocal(tr("The field “{field}” has changed all over the layer.").format(field=spool.layer.id_field))
    return [*added, own] if own else added


def _is_our_own(field: Field) -> bool:
    return field.merge == "count" or (field.name.endswith("source_fid") and field.merge in ("id", "inherit"))
