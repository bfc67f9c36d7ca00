"""Faces → features. At each step, the faces whose heirs come from one source feature are one feature.

    faces of Indonesia   Java ─────────────────────
                         Bali ─────┤ drops              silent: it had no share
                         Timor ──────────┤ merges away
    its versions         ├───── pure ────┼──────────

A *version* lasts for as long as its values do. A pure one is the source feature itself, and has its id.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, accumulate_runs, indexes, is_run_start, least_of_each, paired, running_total
from ..base.geometry import OUTWARDS
from ..model.stakes import Stakes
from .face_tree import FaceTree
from .values import Tallies


@dataclass(frozen=True)
class Versions:
    """All arrays are (versions,)."""

    record: Array  # index of the source feature
    low: Array
    high: Array
    box: Array  # (versions, 4) may be too large
    only_face: Array  # or -1, if it has several
    tallies: Tallies


def lasting_stakes(stakes: Stakes, tree: FaceTree, high: Array) -> tuple[Stakes, Array]:
    """Stakes by which a feature's totals outlast its islands, and the one stake of each feature that counts it."""
    base_count = tree.base_count
    heir_until = np.zeros(len(stakes.source), np.int64)
    np.maximum.at(heir_until, tree.heir_of, high)
    by_share = np.argsort(-stakes.share, kind="stable")
    is_counted = np.zeros(len(by_share), bool)
    is_counted[by_share[least_of_each(stakes.source[by_share], -(heir_until * (stakes.share > 0))[by_share])]] = True
    share = stakes.share.copy()
    share[:base_count][(tree.parent[:base_count] < 0) & (high[:base_count] < high.max()) & ~is_counted[:base_count]] = 0
    return Stakes.of(stakes.source, stakes.face, share), is_counted


def versions(record: Array, low: Array, high: Array, box: Array, is_silent: Array, tallies: Tallies) -> Versions:
    """The arguments go by face. Each face's start adds it to its feature, and its end takes it out."""
    shown = np.flatnonzero(low < high)
    face, step, sign = np.tile(shown, 2), np.append(high[shown], low[shown]), np.repeat([-1, 1], len(shown))
    moment = paired(record[face], step)
    order = np.argsort(moment, kind="stable")
    face, step, sign, moment = face[order], step[order], sign[order], moment[order]
    face_count = running_total(sign)
    life = running_total(face_count == sign)  # A new one begins whenever the feature has no face left.

    last = np.flatnonzero(np.append(is_run_start(moment)[1:], True)[: len(moment)])
    changes = np.diff(running_total((sign > 0) | ~is_silent[face])[last], prepend=0)
    turn = last[(changes > 0) | (face_count[last] == 0)]
    begins = face_count[turn] > 0
    start, end = turn[begins], np.roll(turn, -1)[begins]

    def total(of_faces: Array) -> Array:
        signed = sign * of_faces[face]
        return (accumulate_runs(np.add, signed, life) if signed.dtype.kind == "f" else running_total(signed))[start]

    return Versions(
        record=record[face[start]],
        low=step[start],
        high=step[end],
        box=accumulate_runs(np.minimum, box[face] * OUTWARDS, life)[start] * OUTWARDS,
        only_face=np.where(face_count[start] == 1, total(indexes(len(record))), -1),
        tallies={key: total(values) for key, values in tallies.items()},
    )
