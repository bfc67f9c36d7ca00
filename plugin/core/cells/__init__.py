"""Gaps and narrow faces → *cells*, each of which joins a neighbour at a scale of its own. Needs shapely 2.

    field A              field A             field A
    ───────────          ──┬───┬──
       road        →     ──┼───┼──      →    ─────────   and a centre line
    ───────────          ──┴───┴──
    field B              field B             field B

Until it joins, a cell of a narrow face shows as that face, and a cell of a gap not at all. So every edge is there from
the start and only ever ends, as in the papers' structure.
"""
