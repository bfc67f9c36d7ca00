"""The pieces that a tile is given → its planar graph, with a row of figures for each face.

In the first tier a *piece* is a polygon of the source. Later it is what one tile of the tier before had of a face.
A face's figures are those of all its pieces in view, but its tallies only those whose spot the tile owns.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ...base.arrays import Array, components, indexes, least_of_each, run_offsets
from ...base.progress import Progress
from ...base.table import Table
from ...generalize.units import with_faces_joined
from ...model.description import Kind
from ...model.ids import record_of
from ...model.ladder import id_of, made_part
from ...model.planar import PlanarGraph
from ...topology.clean import NoPolygons, clean
from ...topology.graph import planar_graph
from ...topology.guests import Guests
from ...topology.repairs import Repairs
from ..fates import IDENTITY
from ..frame import NO_BOX
from ..tallies import HEIRS_GROUND, IMPORTANCE, SEEN, TALLIED, hashed, shared_out, summed, with_areas
from ..tile import Tile


class Figures(NamedTuple):
    patches: PlanarGraph  # in which each face is one polygon
    face_of_patch: Array
    graph: PlanarGraph
    faces: Table  # its identity, `is_hidden`, and tallies of all that is in view
    own: Table  # tallies
    lost: Table  # `record`, `face` and `wkb` of the own features that have no face


def figures_of(pieces: Table, tile: Tile, repairs: Repairs, progress: Progress) -> Figures | None:
    """None if there is no polygon in view. The sources of the repairs are rows of `pieces`."""
    shapes = shapely.from_wkb(np.where(pieces["wkb"].astype(bool), pieces["wkb"], np.array(None)), on_invalid="ignore")
    find = _of_the_tier_before if tile.start else _of_the_source
    try:
        return find(pieces, shapes, tile, repairs, progress)
    except NoPolygons:
        return None


def _cleaned(shapes: Array, tile: Tile, repairs: Repairs, progress: Progress) -> tuple[PlanarGraph, Array, Guests]:
    rules = tile.rules
    snap = 0.0 if tile.start else rules.snap
    rings, shape, guests = clean(shapes, rules.units, snap, repairs, progress, is_strict=any(rules.widths[:2]))
    return planar_graph(rings, rules.units), shape, guests


def _of_the_source(pieces: Table, shapes: Array, tile: Tile, repairs: Repairs, progress: Progress) -> Figures:
    """A piece with an `area` is cut off outside the view.

    Where repairs split a piece, each patch is a face, if every tile that draws some of it has all of it in view.
    """
    rules = tile.rules
    patches, piece, guests = _cleaned(shapes, tile, repairs, progress)
    is_whole, is_seen = np.isnan(pieces["area"]), np.bincount(piece, minlength=pieces.count) > 0
    area = np.where(is_whole, np.bincount(piece, patches.face_area, pieces.count), pieces["area"] * is_seen)
    tallies = with_areas(pieces, area)
    tallies[IMPORTANCE] = tallies[IMPORTANCE] * is_seen
    if "+ground" in tallies:
        tallies[HEIRS_GROUND] = tallies["+ground"]

    box = shapely.bounds(shapes)
    may_split = (
        is_whole & (rules.kind is not Kind.UNITS) & ((box[:, 2:] - box[:, :2]).max(axis=1) < (tile.halo or np.inf))
    )
    rows, is_split = pieces.only(*IDENTITY).take(piece), may_split[piece]
    is_split[least_of_each(piece, -patches.face_area)] = False
    _name_anew(rows, np.flatnonzero(is_split), patches.face_box, tile)
    _, first, face = np.unique(rows["key"], return_index=True, return_inverse=True)

    hosted = least_of_each(guests.source, -guests.area)
    row, holder = np.append(piece, guests.source[hosted]), face[np.append(indexes(len(piece)), guests.face[hosted])]
    order = np.argsort(row, kind="stable")
    stakes = shared_out(tallies, row[order], np.append(patches.face_area, guests.area[hosted])[order])
    is_own = tile.owns(pieces["own_spot"])
    faces = rows.take(first).adding(summed(stakes, holder[order], len(first)), is_hidden=np.zeros(len(first), bool))
    own = summed(stakes.take(is_own[row[order]]), holder[order][is_own[row[order]]], len(first))

    record, host = record_of(pieces["key"]), np.full(pieces.count, -1)
    host[row] = holder
    is_lost = is_own & ~np.isin(record, record[is_seen]) & (pieces["spot"] == pieces["label_spot"])
    lost = Table(record=record, face=host, wkb=pieces["wkb"]).take(is_lost & pieces["is_all_in_view"])
    return Figures(patches, face, with_faces_joined(patches, face), faces, own, lost)


def _name_anew(rows: Table, split: Array, box: Array, tile: Tile) -> None:
    """By where they are, on which all tiles agree."""
    spot = tile.rules.frame.spots(*((box[split, :2] + box[split, 2:]) / 2).T)
    key = id_of(record_of(rows["key"][split]), made_part(hashed(rows["key"][split], spot)))
    rows["key"][split], rows["spot"][split] = key, spot
    if tile.rules.kind is Kind.PLAIN:
        rows["label"][split], rows["label_spot"][split] = key, spot


def _of_the_tier_before(pieces: Table, shapes: Array, tile: Tile, repairs: Repairs, progress: Progress) -> Figures:
    """A face may have tallies here and no shape. It is in the graph all the same, with no border."""
    pieces = _with_loose_joined(pieces, shapes, tile)
    _, first, face = np.unique(pieces["key"], return_index=True, return_inverse=True)
    patches, face_of_patch, _ = _cleaned(_dissolved(shapes, face), tile, repairs, progress)
    is_own = tile.owns(pieces["own_spot"])
    is_needed = np.bincount(np.append(face_of_patch, face[is_own]), minlength=len(first)) > 0
    tallies = summed(pieces, face, len(first))
    for name, seen in SEEN.items():
        if seen in pieces:
            np.maximum.at(tallies[name], face, pieces[seen])
    faces = pieces.only(*IDENTITY, "is_hidden").take(first).adding(tallies).take(is_needed)
    own = summed(pieces.starting(TALLIED).take(is_own), face[is_own], len(first)).take(is_needed)

    face_of_patch = np.searchsorted(np.flatnonzero(is_needed), face_of_patch)
    nowhere = np.setdiff1d(indexes(faces.count), face_of_patch)
    graph = with_faces_joined(with_bare_faces(patches, len(nowhere)), np.append(face_of_patch, nowhere))
    return Figures(patches, face_of_patch, graph, faces, own, Table())


def _with_loose_joined(pieces: Table, shapes: Array, tile: Tile) -> Table:
    """Loose pieces of one label that touch are one face, whose fate each tile decides for itself."""
    loose = np.flatnonzero(pieces["key"] < 0)
    one, other = shapely.STRtree(shapes[loose]).query(shapes[loose], "intersects")
    is_alike = pieces["label"][loose[one]] == pieces["label"][loose[other]]
    group = components(len(loose), one[is_alike], other[is_alike])
    key, spot = pieces["key"].copy(), pieces["spot"].copy()
    key[loose] = -1 - hashed(key[loose[least_of_each(group, key[loose])]][group], tile.number)
    spot[loose] = tile.middle
    return pieces.adding(key=key, spot=spot)


def _dissolved(shapes: Array, face: Array) -> Array:
    present = np.flatnonzero(~shapely.is_missing(shapes))
    present = present[np.argsort(face[present], kind="stable")]
    whole, runs = shapely.empty(face.max(initial=-1) + 1), run_offsets(face[present])
    whole[face[present]] = shapes[present]
    for run in np.flatnonzero(np.diff(runs) > 1):
        whole[face[present[runs[run]]]] = shapely.union_all(shapes[present[runs[run] : runs[run + 1]]])
    return whole


def with_bare_faces(graph: PlanarGraph, count: int) -> PlanarGraph:
    """With so many more faces, which have no border."""
    return replace(
        graph,
        face_area=np.append(graph.face_area, np.full(count, 1e-12)),
        face_box=np.vstack([graph.face_box, np.tile(NO_BOX, (count, 1))]),
    )
