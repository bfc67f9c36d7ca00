"""Merges as *fates*, which tiles can tell each other: at this step, that face joins the group of that other one.

    a ──5──> b ──9──> c      A group goes by its *leader*, the face that has joined none so far.
             d ──7──┘        It has the leader's label, which is the feature that it shows as.

Each face's fate is decided by the one tile that owns its spot. So all tiles get the same groups, even where they would
have decided otherwise. When a group changes its class, its leader joins a *stand-in* with the new label and no shape.

A *roster* has a row for each face: `key`, `spot`, `label`, `label_spot` and `class`, and its fate in `step` and
`target`. A negative key is *loose*: only one tile has that face, as with a cell of a road.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..base.arrays import Array, find, indexes, is_run_start, paired
from ..base.table import Table
from ..generalize.merge import Merges
from ..model.ladder import with_version
from .plan import Tier
from .tallies import hashed
from .tile import Tile

IDENTITY = "key", "spot", "label", "label_spot", "class"
TOLD = *IDENTITY, "step", "target"
STAYS = 0  # the step of a face that joins none in this tier


def rows_of(roster: Table, keys: Array) -> Array:
    """The row of each key, or -1."""
    order = np.argsort(roster["key"], kind="stable")
    return np.append(order, -1)[find(roster["key"][order], keys)]


def leaders(merges: Merges) -> Array:
    """For each face of a tree, the base face that leads it."""
    leader = np.append(indexes(len(merges.heir_of) - len(merges.winner)), merges.winner)
    while ((further := leader[leader]) != leader).any():
        leader = further
    return leader


def with_fates(roster: Table, merges: Merges, step: Array, tile: Tile) -> Table:
    """The roster as this tile sees the future, followed by the stand-ins. `step` has the tile's own, for each merge.

    Within a step, the fates go by the importance `at` which they are due, and then by `turn`.
    """
    count, leader = roster.count, leaders(merges)
    guest, host, heir = leader[merges.loser], leader[merges.winner], merges.heir_of[count:]
    turns = np.flatnonzero((heir != merges.heir_of[merges.winner]) & tile.owns(roster["spot"][host]))
    turns = turns[np.argsort(host[turns], kind="stable")]
    turns = turns[np.roll(is_run_start(paired(host[turns], step[turns])), -1)]  # the last of each step
    led, own = host[turns], roster["key"][host[turns]]
    key = np.where(own < 0, -1 - hashed(own, step[turns]), with_version(own, tile.start + step[turns]))
    roster = Table.joined([roster, roster.take(heir[turns]).adding(key=key, spot=roster["spot"][led])])

    stand_in, last = count + indexes(len(turns)), indexes(count)
    is_first = is_run_start(led)
    last[led[np.roll(is_first, -1)]] = stand_in[np.roll(is_first, -1)]
    goes = np.append(np.where(is_first, led, stand_in - 1), last[guest])
    fate = Table(step=np.full(roster.count, STAYS, np.int64), target=roster["key"].copy())
    fate["step"][goes], fate["target"][goes] = np.append(step[turns], step), np.append(key, roster["key"][host])
    fate.update(at=np.zeros(roster.count), turn=np.zeros(roster.count, np.int64))
    fate["turn"][goes] = np.append(2 * turns + 1, 2 * indexes(len(step)))
    fate["at"][goes] = merges.at[fate["turn"][goes] // 2]
    return roster.adding(fate)


def told(roster: Table, is_near_rim: Array, tile: Tile) -> Table:
    """What other tiles may ask: the fates of the own faces near the rim, and all that those lead to."""
    is_own = tile.owns(roster["spot"])
    rows = roster.only(*TOLD).take(_reached(roster, is_near_rim & is_own & (roster["key"] >= 0), is_own))
    return _by_key(_undecided(rows, ~tile.owns(rows["spot"])))


def asked(roster: Table, is_drawn: Array, tile: Tile) -> Table:
    """The faces that this tile needs, and whose fate or label is another's."""
    is_own = tile.owns(roster["spot"])
    rows = roster.only(*TOLD).take(_reached(roster, is_drawn | is_own, is_own))
    rows = rows.take(~tile.owns(rows["spot"]) | ~tile.owns(rows["label_spot"]))
    return _by_key(_undecided(rows, np.ones(rows.count, bool)))


def answered(questions: Table, tier: Tier, asker: int, told_by: Callable[[int], Table]) -> Table:
    """Follow the fates from tile to tile. A face of which its owner knows nothing stays as it is."""
    found, waiting = [], questions
    while waiting.count:
        home, onward = tier.homes(waiting["spot"]), []
        for number in np.unique(home).tolist():
            rows = waiting.take(home == number)
            if number != asker and (fates := told_by(number)).count:
                row = find(fates["key"], rows["key"])
                rows = Table.joined([rows.take(row < 0), fates.take(row[row >= 0])])
                targets = fates.take(find(fates["key"], rows["target"][rows["step"] != STAYS]))
                onward.append(_undecided(targets, np.ones(targets.count, bool)))
            found.append(rows)
        waiting = _by_key(Table.joined(onward))
        if waiting.count:
            waiting = waiting.take(~np.isin(waiting["key"], np.concatenate([rows["key"] for rows in found])))
    return _by_key(Table.joined(found))


def agreed(roster: Table, answers: Table, tile: Tile) -> Table:
    """The roster with the owners' fates in place of this tile's guesses, followed by the faces that it had not seen."""
    roster = roster.only(*TOLD)
    if not answers.count:
        return roster
    row = rows_of(roster, answers["key"])
    roster, is_heeded = Table.joined([roster, answers.take(row < 0)]), (row >= 0) & ~tile.owns(answers["spot"])
    for name in TOLD:
        roster[name][row[is_heeded]] = answers[name][is_heeded]
    return roster


def merges_of(roster: Table) -> Merges:
    """Let the fates happen. `at` has the steps. Of two faces that are each to join the other, the later stays."""
    goes = np.flatnonzero(roster["step"] != STAYS)
    goes = goes[np.lexsort((roster["key"][goes], roster["step"][goes]))]
    turn, host = np.full(roster.count, len(goes)), indexes(roster.count)
    turn[goes], host[goes] = indexes(len(goes)), rows_of(roster, roster["target"][goes])
    waiting = goes  # whose target has joined another by their turn
    while len(waiting := waiting[(turn[host[waiting]] < turn[waiting]) & (host[host[waiting]] != host[waiting])]):
        host[waiting] = host[host[waiting]]
    goes = goes[host[goes] != goes]
    return replace(Merges.of_leaders(goes, host[goes], np.zeros(roster.count)), at=roster["step"][goes])


def _reached(roster: Table, is_start: Array, leads_on: Array) -> Array:
    target, is_reached, last = rows_of(roster, roster["target"]), is_start.copy(), np.flatnonzero(is_start)
    while len(last):
        last = np.unique(target[last[leads_on[last]]])
        last = last[~is_reached[last]]
        is_reached[last] = True
    return is_reached


def _undecided(rows: Table, which: Array) -> Table:
    return rows.adding(step=np.where(which, STAYS, rows["step"]), target=np.where(which, rows["key"], rows["target"]))


def _by_key(rows: Table) -> Table:
    return rows.take(np.unique(rows["key"], return_index=True)[1]) if rows.count else Table()
