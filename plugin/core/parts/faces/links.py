"""Link the centre lines of earlier tiers with the new ones.

───old───╮ ┊      What is left of a way is cut anew in each tier, so its middle misses the end of a line that
         ╰┄│new   appeared before. A *link* closes the gap, from the step at which both lines are there.
"""

from __future__ import annotations

import numpy as np
import shapely

from ...base.arrays import components, least_of_each, number_points, pair_keys, run_offsets
from ...base.table import Table, blobs
from ...model.ladder import scale_at
from ..tallies import TALLIED
from ..tile import Tile


def links_between(pieces: Table, tile: Tile) -> Table:
    """As further pieces, with no tallies. One spans at most the width at which the later of its two ways collapsed."""
    shapes, low, rules = shapely.from_wkb(pieces["wkb"]), pieces["low"], tile.rules
    xy, line = shapely.get_coordinates(shapes, return_index=True)
    point, offsets = number_points(xy[:, 0], xy[:, 1])[0], run_offsets(line)
    network = components(len(shapes) + len(point), line, len(shapes) + point)
    ends = np.append(offsets[:-1], offsets[1:] - 1)
    ends = ends[np.bincount(point)[point[ends]] == 1]
    never = (low == tile.end - tile.start) & tile.is_last
    reach = rules.widths[1] * scale_at(tile.start + low * ~never) / rules.units.metres

    tips, around = shapely.points(xy[ends]), np.outer(reach, [-1, -1, 1, 1])
    areas = shapely.box(*(np.tile(xy[ends], 2) + around[line[ends]]).T)
    tip, other = shapely.STRtree(shapely.box(*(shapely.bounds(shapes) + around).T)).query(areas)
    own, distance = line[ends[tip]], shapely.distance(tips[tip], shapes[other])
    is_old, meets_old = low[own] == 0, low[other] == 0
    may_meet = is_old | (pieces["class"][own] == pieces["class"][other])
    fits = (is_old != meets_old) | (may_meet & (network[own] != network[other]))
    fits &= (distance > 0) & (distance <= np.maximum(reach[own], reach[other]))
    nearest = np.flatnonzero(fits)[least_of_each(tip[fits], distance[fits])]
    nearest = nearest[least_of_each(pair_keys(own, other)[nearest], distance[nearest])]  # Ends may face each other.

    links, wkbs = pieces.take(own[nearest]), shapely.shortest_line(tips[tip[nearest]], shapes[other[nearest]])
    links.update({name: np.zeros_like(column) for name, column in links.starting(TALLIED).items()})
    return links.adding(wkb=blobs(shapely.to_wkb(wkbs, byte_order=1)), low=np.maximum(low[own], low[other])[nearest])
