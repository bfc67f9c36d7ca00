"""Which face goes next. Faces go by their slots, as in `merge.py`."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush, heapreplace

FIRST_TRY, SECOND_TRY = -2.0, -1.0  # the ranks of cells, which go before the faces that are due with them


class Queue:
    """A face is due at its importance and a cell at its deadline, or else at once if that has passed.

    A face only ever gains importance, so an outdated entry is too early and can be put back when it comes up. The
    first entries wait in a sorted list, which keeps the heap small.
    """

    def __init__(self, face_in: list[int], importance: list[float], deadline: dict[int, float]) -> None:
        """`deadline` goes by slot. The merger keeps all three up to date."""
        self.now = 0.0
        self.parked: set[int] = set()
        self._face_in, self._importance, self._deadline = face_in, importance, deadline
        self._heap: list[tuple[float, float, int, int]] = []

    def due(self, borders: list[dict[int, float]], until: float) -> Iterator[tuple[int, float]]:
        """Yield the slot and rank of the next face that has a neighbour. Merge it, park it or postpone it."""
        face_in, heap, parked = self._face_in, self._heap, self.parked
        waiting = sorted(map(self._entry, range(len(face_in))), reverse=True)
        while heap or waiting:
            if waiting and (not heap or waiting[-1] < heap[0]):
                heappush(heap, waiting.pop())
            at, rank, face, slot = heap[0]
            if at > until:
                return
            if not borders[slot] or slot in parked:
                heappop(heap)
            elif face != face_in[slot]:
                heapreplace(heap, self._entry(slot))
            else:
                self.now = at
                yield slot, rank

    def postpone(self) -> None:
        """Let the other cells of this deadline go first."""
        at, _, face, slot = self._heap[0]
        heapreplace(self._heap, (at, SECOND_TRY, face, slot))

    def wake(self, slot: int) -> None:
        self.parked.discard(slot)
        heappush(self._heap, self._entry(slot))

    def _entry(self, slot: int) -> tuple[float, float, int, int]:
        face = self._face_in[slot]
        rank = self._importance[face]
        at, rank = (self._deadline[slot], FIRST_TRY) if slot in self._deadline else (rank, rank)
        return at if at > self.now else self.now, rank, face, slot
