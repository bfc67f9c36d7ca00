"""What the plan of a layer of units settles. Needs shapely 2."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import running_total
from ..base.progress import Progress
from ..generalize.units import MOST_LASTING, with_faces_joined
from ..options.region_field import region_field
from ..task import Task
from ..topology.clean import NoPolygons, clean
from ..topology.graph import planar_graph
from ..topology.repairs import Repairs
from .tile import Rules

_NEIGHBOURS, _THEIR_VERTICES = 5000, 400_000
_ACROSS_REGIONS = 1e-9


def rules_for_units(rules: Rules, task: Task, progress: Progress) -> tuple[Rules, dict[str, object]]:
    """Also returns the settings. Few units never merge. A region counts as a class that merges last with any other."""
    if len(task.spool) <= MOST_LASTING:
        return replace(rules, keeps_faces=True), {}
    if rules.has_classes or not (name := _region_field(task, progress)):
        return rules, {}
    return replace(rules, unlisted=_ACROSS_REGIONS), {"region_field": name}


def _region_field(task: Task, progress: Progress) -> str:
    """As the units around the middle one show it."""
    spool = task.spool
    present = np.flatnonzero(np.isfinite(spool.box[:, 0]))
    corner = spool.box[present, :2]
    near = present[np.argsort(abs(corner - corner[len(corner) // 2]).max(axis=1), kind="stable")[:_NEIGHBOURS]]
    source = spool.some(np.sort(near[running_total(spool.vertices[near]) <= _THEIR_VERTICES]))
    try:
        rings, source_of_patch, _ = clean(
            source.geometries, spool.units, task.options.snap, Repairs(), progress.quiet()
        )
    except NoPolygons:
        return ""
    source_of_face, face = np.unique(source_of_patch, return_inverse=True)
    graph = with_faces_joined(planar_graph(rings, spool.units), face)
    return region_field(source, graph, source_of_face, task.options.sum_fields)
