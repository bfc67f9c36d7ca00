"""Which source features the base faces stand for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array


@dataclass(frozen=True)
class Stakes:
    """A stake is the part of a feature that lies in one base face. All arrays are (stakes,).

    First comes each face's own feature, in the order of the faces. Then come the *guests*: features that have no
    face of their own, such as the flats on the upper floors of a house.
    """

    source: Array  # index of the source feature
    face: Array
    share: Array  # of the feature's area

    @classmethod
    def of(cls, source: Array, face: Array, area: Array) -> Stakes:
        return cls(source, face, area / np.bincount(source, area)[source])
