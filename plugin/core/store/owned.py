"""The rows of a file in parts. Each has an *owner*, the job that made it, and goes when that job is done again."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence

import numpy as np

from ..base.arrays import Array, indexes, paired
from ..base.codec import decode, encode
from ..base.table import Table
from ..model.description import Field
from ..model.rows import Grid
from . import BLOCK_BITS, KIND_COUNT
from .block_table import delete_blocks, insert_blocks
from .faceless import Faceless, insert_faceless
from .notes import Notes
from .sql import insert, quoted, select_by_id


class OwnedRows:
    def __init__(self, db: sqlite3.Connection, grid: Grid) -> None:
        self._db, self._grid, self._notes = db, grid, Notes(db)
        self._stale: dict[tuple[str, str], list[Array]] = {}
        self._fresh: dict[tuple[str, str], list[Array]] = {}

    def put_blocks(self, owner: int, blocks: Table) -> None:
        first, after = (paired(indexes(KIND_COUNT), paired(one, 0, BLOCK_BITS)) for one in (owner, owner + 1))
        delete_blocks(self._db, first, after)
        if blocks.count:
            order = np.argsort(blocks["kind"], kind="stable")
            blocks = blocks.take(order)
            ids = first[blocks["kind"]] + indexes(len(order)) - np.searchsorted(blocks["kind"], blocks["kind"])
            insert_blocks(
                self._db, ids, blocks["data"], self._grid.boxes(blocks["cells"]), blocks["low"], blocks["high"]
            )

    def own_values(self, fields: Sequence[Field], records: Array) -> list[list[object]]:
        """A column for each field. The records are distinct."""
        rows = select_by_id(self._db, ["fid", *(field.name for field in fields)], "tgap_attributes", records.tolist())
        by_record = {row[0]: row for row in rows}
        return [list(column) for column in zip(*map(by_record.__getitem__, records.tolist()))][1:]

    def put_values(self, owner: int, ids: Array, columns: dict[str, list[object]]) -> None:
        """The ids ascend."""
        self._claim("tgap_merged_values", "face_id", owner, ids)
        if len(ids):
            insert(self._db, "tgap_merged_values", {"face_id": ids, **columns}, replacing=True)

    def put_faceless(self, owner: int, faceless: Faceless) -> None:
        self._claim("tgap_faceless", "record", owner, faceless.record)
        insert_faceless(self._db, faceless)

    def sweep(self) -> None:
        """Delete the rows that their owners have given up, unless another has made them anew."""
        for (table, key), stale in self._stale.items():
            gone = np.setdiff1d(np.concatenate(stale), np.concatenate(self._fresh[table, key]))
            self._db.executemany(
                " ".join(["DELETE FROM", quoted(table), "WHERE", quoted(key), "= ?"]), gone[:, None].tolist()
            )
        self._stale, self._fresh = {}, {}

    def _claim(self, table: str, key: str, owner: int, ids: Array) -> None:
        if before := self._notes.kept(table, owner):
            self._stale.setdefault((table, key), []).append(decode(before, 1)[0])
        self._fresh.setdefault((table, key), []).append(ids)
        self._notes.post(table, owner, {owner: encode(ids[None], is_tight=True)} if len(ids) else {})
