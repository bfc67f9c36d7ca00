"""Merges in rounds against the papers' loop, written out in the plainest way."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.base.table import Table
from tgap.plugin.core.generalize.classes import Compatibility
from tgap.plugin.core.generalize.merge import Ranking, merge_faces
from tgap.plugin.core.parts.fates import STAYS, leaders, merges_of

SCORES = Compatibility({0: {1: 0.5, 0: 0.25}, 2: {1: 0.0}})


def one_by_one(graph, ranking, ties_by_leader):
    """The leaders of guest and host, and the importance, of each merge."""
    importance, kind = dict(enumerate(ranking.importance.tolist())), ranking.face_class.tolist()
    age, borders, done = {face: face for face in importance}, {face: {} for face in importance}, []
    for one, other, length in zip(graph.left_face.tolist(), graph.right_face.tolist(), graph.edge_length.tolist()):
        if other not in (one, -1):
            borders[one][other] = borders[other][one] = borders[one].get(other, 0) + length
    while due := [(importance[f], age[f], f) for f in borders if borders[f] and importance[f] <= ranking.until]:
        at, _, guest = min(due)
        listed, around = SCORES.listed.get(kind[guest], {}), borders.pop(guest)
        score = {f: listed.get(kind[f], 1 if kind[f] == kind[guest] else SCORES.unlisted) for f in around}
        host = max((length * score[f], length, -age[f], f) for f, length in around.items())[-1]
        for face, length in around.items():
            del borders[face][guest]
            if face != host:
                borders[face][host] = borders[host][face] = borders[host].get(face, 0) + length
        importance[host] += at
        age[host] = host if ties_by_leader else len(kind) + len(done)
        done.append((guest, host, at))
    return done


def found(graph, ranking, ties_by_leader):
    merges = merge_faces(graph, ranking, UNWATCHED, ties_by_leader=ties_by_leader)
    leader = leaders(merges)
    assert np.array_equal(leader, merges.heir_of)
    return list(zip(leader[merges.loser].tolist(), leader[merges.winner].tolist(), merges.at.tolist()))


@given(st.integers(0, 10**6), st.sampled_from([3, 300, 10**9]), st.booleans(), st.sampled_from([np.inf, 0.8]))
def test_the_merges_are_those_of_the_loop_however_much_ties(seed, values, ties_by_leader, until):
    random = np.random.default_rng(seed)
    left, right = random.integers(0, 40, 70), random.integers(-1, 40, 70)
    graph = SimpleNamespace(left_face=left, right_face=right, edge_length=random.integers(1, values, 70) * 1.0)
    ranking = Ranking(random.integers(0, values, 40) * 1.0, 1, random.integers(0, 3, 40), SCORES, until=until * values)
    assert found(graph, ranking, ties_by_leader) == one_by_one(graph, ranking, ties_by_leader)


@pytest.mark.parametrize("ties_by_leader", [False, True])
def test_a_row_of_ever_larger_plots_merges_although_a_round_takes_only_one(ties_by_leader):
    graph = SimpleNamespace(left_face=np.arange(399), right_face=np.arange(1, 400), edge_length=np.ones(399))
    ranking = Ranking(3.0 ** np.arange(400), 1, np.zeros(400, np.int64), SCORES)
    assert found(graph, ranking, ties_by_leader) == one_by_one(graph, ranking, ties_by_leader)


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 11)), min_size=12, max_size=12))
def test_a_face_joins_the_group_that_its_target_is_in_by_then(fates):
    joined, expected = {}, []
    for step, guest, host in sorted((step, guest, host) for guest, (step, host) in enumerate(fates) if step != STAYS):
        while host in joined:
            host = joined[host]
        if host != guest:
            joined[guest] = host
            expected.append((guest, host, step))
    step, target = np.array(fates, np.int64).T
    merges = merges_of(Table(key=np.arange(12), step=step, target=target))
    assert list(zip(merges.heir_of[merges.loser], merges.heir_of[merges.winner], merges.at)) == expected
