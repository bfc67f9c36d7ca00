"""The attributes of the faces, under names that are safe to store."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..base.arrays import Array
from ..base.text import tr
from .description import Field

_RESERVED = {"fid", "geom", "face_id"}


@dataclass(frozen=True)
class Attributes:
    fields: tuple[Field, ...]
    columns: list[list[object]]  # one for each field, by source feature
    merged: dict[str, list[object]]  # the fields that are not inherited, with a row for each of `merged_ids`
    merged_ids: Array
    records: Array  # (source features,)
    feature_ids: Array  # (source features,)
    source_of_face: Array  # (base faces,) index of the source feature
    class_column: list[object] | None
    values_of_face: Array | None = None  # (faces,) the id of its values, if that is not its own
    has_papers_tables: bool = True


def free_names(names: Sequence[str], reserved: set[str] = _RESERVED, prefix: str = "source_") -> list[str]:
    """The names, with a prefix before those that clash with a reserved one or, ignoring case, with an earlier one."""
    taken, wished = set(reserved), {name.lower() for name in names}
    result = []
    for name in names:
        free = name
        while not free or free.lower() in taken or (free != name and free.lower() in wished):
            free = prefix + free
        taken.add(free.lower())
        result.append(free)
    return result


def tell_new_names(fields: Sequence[Field], inform: Callable[[str], None], warn: Callable[[str], None]) -> None:
    names = [field.name for field in fields]
    for old, new in zip(names, free_names(names)):
        if old != new:
            tell = inform if old == "fid" else warn  # Every GeoPackage has that one.
            tell(tr("The field “{old}” is renamed to “{new}”.").format(old=old, new=new))
