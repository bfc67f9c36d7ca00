"""What a network needs to hang together at every step, if each stretch has a step at which it is to go.

Take the forest that prefers the stretches that last longest. Any other stretch is a shortcut for as long as it lasts.
One of the forest is needed while there is something left on both sides of it.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, components, indexes


def lasting_forest(one: Array, other: Array, high: Array) -> Array:
    """Which stretches are in it. The arrays have their nodes, numbered from 0, and their steps."""
    order, is_in = np.argsort(-high, kind="stable"), np.zeros(len(high), bool)
    joined = list(range(int(max(one.max(initial=0), other.max(initial=0))) + 1))
    for stretch, a, b in zip(order.tolist(), one[order].tolist(), other[order].tolist()):
        while joined[a] != a:
            joined[a] = a = joined[joined[a]]
        while joined[b] != b:
            joined[b] = b = joined[joined[b]]
        if a != b:
            joined[a], is_in[stretch] = b, True
    return is_in


def peeled(one: Array, other: Array, is_fixed: Array, least: Array, life: Array) -> tuple[list[int], list[int]]:
    """Take a forest apart from its tips: the stretches in that order, and the tip of each.

    A fixed node is no tip. Nor is one whose `life` is more than the `least` of its stretch.
    """
    count, node = len(is_fixed), np.column_stack([one, other]).ravel()
    degree = (np.bincount(node, minlength=count) + 2 * is_fixed).tolist()
    dart_sum = np.bincount(node, indexes(len(node)), count).astype(np.int64).tolist()  # The last one left, in the end.
    nodes, leasts, lives, stretches, tips = node.tolist(), least.tolist(), life.tolist(), [], []
    for tip in np.flatnonzero(np.array(degree) == 1).tolist():
        while degree[tip] == 1 and lives[tip] <= leasts[dart_sum[tip] >> 1]:
            dart = dart_sum[tip] ^ 1
            stretches.append(dart >> 1)
            tips.append(tip)
            degree[tip], tip = 0, nodes[dart]
            degree[tip] -= 1
            dart_sum[tip] -= dart
    return stretches, tips


def lives_of(count: int, one: Array, other: Array, high: Array) -> Array:
    """For each node, the step at which its last stretch goes."""
    life = np.zeros(count, np.int64)
    np.maximum.at(life, np.append(one, other), np.tile(high, 2))
    return life


def held_together(one: Array, other: Array, high: Array, life: Array) -> Array:
    """Later steps for the stretches that are needed. Each node has something on it up to its `life`."""
    forest, life = (
        np.flatnonzero(lasting_forest(one, other, high)),
        np.maximum(life, lives_of(len(life), one, other, high)),
    )
    one, other, tree = one[forest], other[forest], components(len(life), one, other)
    order, is_root = np.argsort(-life, kind="stable"), np.zeros(len(life), bool)
    is_root[order[np.unique(tree[order], return_index=True)[1]]] = True
    stretches, tips = peeled(one, other, is_root, 0 * one, 0 * life)
    below, ends = life.tolist(), (one + other).tolist()
    for stretch, tip in zip(stretches, tips):
        below[ends[stretch] - tip] = max(below[ends[stretch] - tip], below[tip])
    high = high.copy()
    high[forest[stretches]] = np.array(below, np.int64)[tips]
    return high
