"""Where and when stretches join.

──a──┬──b──     a and b become one feature at the scale at which c goes, if they are alike and last
     c          equally long. They become one line too, unless that would turn one of them round.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, offsets_of, paired
from .graph import Network


class Joints(NamedTuple):
    """Both arrays are (darts,)."""

    partner: Array  # the dart that it runs on into, or itself
    scale: Array  # at which they join, or infinity


def joints_of(network: Network, goes_at: Array, look: Array, not_before: Array | float, plain_at: float = 0) -> Joints:
    """Stretches with equal `look` are alike. Where there never was a junction, they join at the scale `plain_at`.

    Arrays go by stretch. `not_before` or `plain_at` must be above 0.
    """
    one, other, cleared_at = _last_two(network, np.repeat(goes_at, 2))
    a, b, earliest = one >> 1, other >> 1, np.broadcast_to(not_before, len(goes_at))
    joins_at = np.maximum(np.where(cleared_at > 0, cleared_at, plain_at), np.maximum(earliest[a], earliest[b]))
    partner, scale = network.source_partners(), np.full(len(network.node), np.inf)
    is_free = (partner[one] == other) | ((partner[one] == one) & (partner[other] == other))
    fits = is_free & (look[a] == look[b]) & (goes_at[a] == goes_at[b]) & (joins_at < goes_at[a])
    one, other = one[fits], other[fits]
    partner[one], partner[other] = other, one
    scale[one] = scale[other] = joins_at[fits]
    return Joints(partner, scale)


def _last_two(network: Network, goes_at: Array) -> tuple[Array, Array, Array]:
    """The two darts that last longest at each node that has two, and the scale at which the third goes."""
    order = np.argsort(paired(network.node, np.unique(-goes_at, return_inverse=True)[1]), kind="stable")
    degree, first = network.degree[network.degree > 1], offsets_of(network.degree)[:-1][network.degree > 1]
    third = order[np.minimum(first + 2, len(order) - 1)]
    return order[first], order[first + 1], np.where(degree > 2, goes_at[third], 0)
