"""Which neighbour takes in a face, and whose class and attributes the two then have."""

from __future__ import annotations

from collections import defaultdict

from ..base.arrays import Array
from ..model.cells import Cells, Role
from .classes import Compatibility

NO_HOST = _NO_HEIR = -1
_Mixes = dict[int, dict[int, float]]
_FACE, _STRIP = int(Role.FACE), int(Role.STRIP)


class PapersRule:
    """The highest shared length × compatibility wins, and the new face is of the host's class.

    Faces go by their slots, as in `merge.py`.
    """

    def __init__(self, face_class: Array, compatibility: Compatibility, face_in: list[int]) -> None:
        self.class_in: list[int] = face_class.tolist()
        self.heir_in = list(range(len(face_class)))
        self._scores: dict[int, dict[int, float]] = defaultdict(dict, compatibility.listed)
        self._unlike = compatibility.unlisted
        self._face_in = face_in

    def host(self, slot: int, borders: dict[int, float]) -> int:
        class_in, face_in, unlike = self.class_in, self._face_in, self._unlike
        own_class = class_in[slot]
        score_of = self._scores_of(slot).get
        host, best, longest = NO_HOST, -1.0, 0.0
        for other, shared in borders.items():
            other_class = class_in[other]
            score = shared * score_of(other_class, 1.0 if other_class == own_class else unlike)
            if score > best or (score == best and (shared, -face_in[other]) > (longest, -face_in[host])):
                host, best, longest = other, score, shared
        return host

    def join(self, guest: int, host: int, kept: int) -> None:
        self.class_in[kept], self.heir_in[kept] = self.class_in[host], self.heir_in[host]

    def _scores_of(self, slot: int) -> dict[int, float]:
        return self._scores[self.class_in[slot]]


class MajorityRule(PapersRule):
    """A face is of the class that covers most of it, and leans to a neighbour of any class that it has much of."""

    def __init__(
        self, face_class: Array, cover: Array, compatibility: Compatibility, face_in: list[int], mixes: _Mixes
    ) -> None:
        super().__init__(face_class, compatibility, face_in)
        self._total: list[float] = cover.tolist()
        self._own = [*self._total, -1.0]  # The last is that of `_NO_HEIR`.
        self._mixed = {  # by slot and class: the cover, and its largest face
            face: {name: (part, face if name == self.class_in[face] else _NO_HEIR) for name, part in mix.items()}
            for face, mix in mixes.items()
        }

    def join(self, guest: int, host: int, kept: int) -> None:
        class_in, heir_in, own, total, mixed = self.class_in, self.heir_in, self._own, self._total, self._mixed
        main = class_in[host]
        if main == class_in[guest] and guest not in mixed and host not in mixed:
            heir = heir_in[guest] if own[heir_in[guest]] > own[heir_in[host]] else heir_in[host]
        else:
            rival = class_in[guest]
            few, many = sorted((self._take_classes(guest), self._take_classes(host)), key=len)
            for name, (cover, face) in few.items():
                more, largest = many.get(name, (0.0, face))
                many[name] = cover + more, face if own[face] > own[largest] else largest
            for name in rival, *few:
                if many[name][0] > many[main][0] and many[name][1] != _NO_HEIR:
                    main = name
            mixed[kept], heir = many, many[main][1]
        class_in[kept], heir_in[kept], total[kept] = main, heir, total[guest] + total[host]

    def _take_classes(self, slot: int) -> dict[int, tuple[float, int]]:
        return self._mixed.pop(slot, None) or {self.class_in[slot]: (self._total[slot], self.heir_in[slot])}

    def _scores_of(self, slot: int) -> dict[int, float]:
        main, mixed = self.class_in[slot], self._mixed.get(slot)
        listed = self._scores[main]
        if mixed is None or not mixed[main][0]:
            return listed
        most, scores = mixed[main][0], dict(listed)
        for name, (cover, _) in mixed.items():
            if name != main:
                scores[name] = max(cover / most, listed.get(name, self._unlike))
        return scores


class CellRule(MajorityRule):
    """A cell joins the face that it was cut for. No cell takes in a face, and no way or gap takes in anything."""

    def __init__(
        self,
        face_class: Array,
        cover: Array,
        compatibility: Compatibility,
        face_in: list[int],
        mixes: _Mixes,
        cells: Cells,
    ) -> None:
        super().__init__(face_class, cover, compatibility, face_in, mixes)
        self.role_in: list[int] = cells.role.tolist()
        self.target_in: list[int] = cells.target.tolist()
        self._origin_in: list[int] = cells.origin.tolist()

    def host(self, slot: int, borders: dict[int, float]) -> int:
        role_in = self.role_in
        faces = {other: shared for other, shared in borders.items() if not role_in[other]}
        if not role_in[slot]:
            return super().host(slot, faces)
        hosts = faces or {other: shared for other, shared in borders.items() if role_in[other] == _STRIP}
        return max(hosts, key=hosts.__getitem__, default=NO_HOST)

    def join(self, guest: int, host: int, kept: int) -> None:
        """Two narrow faces side by side make an ordinary one. A way or a gap adds to no class."""
        role_in, origin_in = self.role_in, self._origin_in
        role = role_in[host]
        if role_in[guest] > _STRIP:
            self._move(host, kept)
        else:
            super().join(guest, host, kept)
            role = role if origin_in[guest] == origin_in[host] else _FACE
        role_in[kept], origin_in[kept], self.target_in[kept] = role, origin_in[host], self.target_in[host]

    def _move(self, host: int, kept: int) -> None:
        if kept != host:
            PapersRule.join(self, kept, host, kept)
            self._total[kept] = self._total[host]
            if host in self._mixed:
                self._mixed[kept] = self._mixed.pop(host)
