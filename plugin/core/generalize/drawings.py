"""The contents of a file: the layer itself, the points of dropped faces, and centre lines."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array
from ..base.progress import Progress
from ..base.units import Units
from ..model.content import Content
from .contents import Ledger, faces_as_features, faces_as_they_are, with_fixed_sides
from .dropped import point_content, thinned
from .generalized import Drawing, Generalized
from .simplify import Detail


def main_content(
    made: Generalized, ledger: Ledger, geometry: str, has_features: bool, is_compact: bool = False
) -> tuple[Content, Array]:
    """Also returns the id of the values of each face that a table or a point stands for."""
    if not has_features:
        return faces_as_they_are(made.structure, made.stakes, ledger)
    are_wanted_alone = np.full(
        len(made.structure.faces.parent), geometry == "polygon" and not made.mend and not is_compact
    )
    if made.dropped:
        are_wanted_alone[made.dropped.face] = True
    content, values_of_face = faces_as_features(made.structure, made.stakes, ledger, are_wanted_alone)
    return with_fixed_sides(content) if geometry == "point" else content, values_of_face


def other_drawings(
    made: Generalized, values_of_face: Array, ledger: Ledger, smallest_size: float, units: Units, progress: Progress
) -> dict[str, Drawing]:
    drawings = {}
    if dropped := made.dropped:
        ids = values_of_face[dropped.face]
        ids[dropped.face < 0] = ledger.enter_empty(dropped.record[dropped.face < 0])
        high = thinned(dropped, made.structure.steps, smallest_size / 2 / units.metres)
        content, chains = point_content(ids, ledger.records[dropped.record], dropped.xy, dropped.low, high)
        drawings["points"] = Drawing(content, chains, Detail.none(len(chains.x)))
    if made.centre_lines:
        lines, stakes = made.centre_lines
        content = faces_as_features(lines, stakes, ledger, np.zeros(len(lines.faces.parent), bool))[0]
        drawings["lines"] = Drawing(content, lines.chains, lines.simplify(units, progress))
    return drawings
