"""The fates of all tiles and tiers → merges of base faces, as `fates.merges_of` lets them happen in one tile.

A *name* is a key by its index: first those of the base faces, and then those with no shape, such as stand-ins.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, components, find, indexes, is_run_start, paired, sorting_order
from ...base.progress import Progress
from ...base.table import Table
from ...generalize.forest import NEVER
from ...model.ids import record_of
from ..plan import Plan
from .lineage import Lineage
from .shelf import Shelf


class Names:
    def __init__(self, shelf: Shelf) -> None:
        self._base = np.unique(shelf.column("faces", "key")[shelf.column("faces", "is_drawn")])
        self.base_count = len(self._base)
        others = [
            keys[find(self._base, keys) < 0]
            for name, column in (("fates", "key"), ("fates", "target"), ("stand-ins", "key"))
            for keys in (shelf.part(name, number, column)[column] for number in shelf.numbers(name))
        ]
        self._others = np.unique(np.concatenate(others))
        self.count = self.base_count + len(self._others)

    def base(self, keys: Array) -> Array:
        """The base face of each key, or -1."""
        return find(self._base, keys).astype(np.int32)

    def of(self, keys: Array) -> Array:
        """The name of each key, or -1."""
        name = self.base(keys)
        other = find(self._others, keys[name < 0])
        name[name < 0] = np.where(other < 0, -1, self.base_count + other)
        return name

    def records(self, shelf: Shelf) -> Array:
        """For each name, the source feature that it shows as."""
        record = record_of(np.append(self._base, self._others)).astype(np.int32)
        record[self.of(shelf.column("stand-ins", "key"))] = shelf.column("stand-ins", "record")
        return record


class Merged(NamedTuple):
    lineage: Lineage
    heir: Array  # (faces,) the name whose attributes it has


def merged(shelf: Shelf, names: Names, plan: Plan, progress: Progress) -> Merged:
    target, tiers = indexes(names.count).astype(np.int32), []
    for tier in plan.tiers:
        progress.check()
        told = (shelf.part("fates", number) for number in shelf.numbers("fates") if number in tier.tiles)
        if fates := Table.joined(_by_name(one, names) for one in told):
            tiers.append(_entered(fates, target))
    merges = Table.joined(tiers)
    merges, face = _of_base_faces(merges.adding(host=_hosts(merges["guest"], target)), names)
    progress.check()
    lineage = Lineage(names.base_count, merges["guest"], merges["host"], merges["step"], plan.rules.last_step + 2)
    lineage.end(np.append(face, -1)[names.of(shelf.column("lasts", "key"))], shelf.column("lasts", "high"))
    return Merged(lineage, np.append(indexes(names.base_count).astype(np.int32), merges["heir"]))


def _by_name(fates: Table, names: Names) -> Table:
    return fates.adding(
        guest=names.of(fates["key"]), target=names.of(fates["target"]), step=fates["step"].astype(np.int32)
    )


def _entered(fates: Table, target: Array) -> Table:
    """Enter the fates of one tier in the `target` of each name. Returns those that happen, in their order."""
    guest, row, aim = fates["guest"], np.zeros_like(target), fates["target"]
    while (has_gone := target[aim] != aim).any():
        aim = np.where(has_gone, target[aim], aim)
    row[guest] = indexes(len(guest))
    is_new = (row[guest] == indexes(len(guest))) & (target[guest] == guest)
    target[guest[is_new]] = aim[is_new]

    # Of faces that are each to join the next, round a ring, the last stays.
    jump, waiting = target.copy(), guest[is_new]
    for _ in range(len(target).bit_length()):
        jump[waiting] = jump[jump[waiting]]
        waiting = waiting[target[jump[waiting]] != jump[waiting]]
    ring = np.unique(jump[waiting])
    group = components(len(ring), indexes(len(ring)), find(ring, target[ring]))
    order = np.lexsort((fates["key"][row[ring]], fates["step"][row[ring]], group))
    stays = ring[order[np.roll(is_run_start(group[order]), -1)]]
    target[stays] = stays

    order = sorting_order(fates["at"])
    return fates.only("guest", "step").take(order[(is_new & (target[guest] != guest))[order]])


def _hosts(guest: Array, target: Array) -> Array:
    """The leader of each guest's target when the guest goes."""
    turn, host, waiting = np.full(len(target), NEVER, np.int32), target[guest], indexes(len(guest))
    turn[guest] = waiting
    while len(waiting := waiting[turn[host[waiting]] < waiting]):
        host[waiting] = host[turn[host[waiting]]]
    return host


def _of_base_faces(merges: Table, names: Names) -> tuple[Table, Array]:
    """The first shape that joins a name with none makes no merge: it only takes that name.

    Returns the other merges, with their `heir`, and the base face that leads under each name, or -1.
    """
    guest, host, step = merges["guest"], merges["host"], merges["step"]
    has_shape, to_other = indexes(names.count) < names.base_count, np.flatnonzero(host >= names.base_count)
    waiting = to_other
    while (passes_on := has_shape[guest[waiting]]).any():
        has_shape[host[waiting[passes_on]]], waiting = True, waiting[~passes_on]
    is_merge = has_shape[guest]
    to_other = to_other[is_merge[to_other]]
    renaming = np.sort(to_other[np.unique(host[to_other], return_index=True)[1]])
    is_merge[renaming], face = False, indexes(names.count).astype(np.int32)
    face[host[renaming]] = guest[renaming]
    while ((further := face[face]) != face).any():
        face = further
    face[~has_shape] = -1

    merges = Table(guest=face[guest], host=face[host], step=step, heir=host).take(is_merge)
    if len(renaming):
        _rename(merges, paired(face[host[renaming]], step[renaming]), host[renaming])
    return merges, face


def _rename(merges: Table, occasion: Array, name: Array) -> None:
    """The face that a host has made by the end of a step gets the last name that it takes in that step."""
    occasion, last = np.unique(occasion[::-1], return_index=True)
    found = find(occasion, paired(merges["host"], merges["step"]))
    rows = np.flatnonzero(found >= 0)[::-1]
    rows = rows[np.unique(found[rows], return_index=True)[1]]
    merges["heir"][rows] = name[::-1][last[found[rows]]]
