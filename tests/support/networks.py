"""Made-up line layers, and what GEOS says of their maps."""

import numpy as np
import shapely


def wiggly(a, b, random, amplitude=6, count=5):
    inner = np.linspace(a, b, count + 2)[1:-1] + random.uniform(-amplitude, amplitude, (count, 2))
    return [tuple(a), *map(tuple, inner), tuple(b)]


def town(seed, size=7):
    """Streets between jittered corners, with gaps, dead ends, rings, bridges and duplicates. Also their classes."""
    random = np.random.default_rng(seed)
    corner = np.stack(np.meshgrid(*[np.arange(size) * 100.0] * 2), axis=-1) + random.uniform(-25, 25, (size, size, 2))
    lines, kinds = [], []
    for row, corners in enumerate([*corner, *corner.swapaxes(0, 1)]):
        course = []
        for a, b in zip(corners, corners[1:]):
            if course and random.random() < 0.6:
                lines.append(course), kinds.append("main" if row % 4 == 1 else "street")
                course = []
            if course or random.random() < 0.85:
                course = course[:-1] + wiggly(a, b, random)
        if course:
            lines.append(course), kinds.append("main" if row % 4 == 1 else "street")
    for start in random.choice(corner.reshape(-1, 2), 8):
        tip = start + random.uniform(-40, 40, 2)
        ring = np.add(tip, [(0, 0), (9, 2), (7, 11), (-2, 8), (0, 0)])
        lines += [wiggly(start, tip, random, 2, 2), ring][: random.integers(1, 3)]
    lines += [wiggly(*random.choice(corner.reshape(-1, 2), 2, replace=False), random, 20, 9), lines[3], lines[5][2:5]]
    shapes = [shapely.LineString(line[:: random.choice([1, 1, -1])]) for line in lines]
    return shapes, kinds + ["street"] * (len(lines) - len(kinds))


def river(seed, count=60):
    """Stretches that run downstream, and the one that each flows into. The first is a short way to the mouth."""
    random = np.random.default_rng(seed)
    tops, into, lines = [np.array([15.0, 0])], [-1], [shapely.LineString([(15, 0), (0, 0)])]
    while len(lines) < count:
        below = int(random.integers(max(len(lines) - 12, 0), len(lines)))
        angle = random.uniform(-1.3, 1.3)
        tops.append(tops[below] + random.uniform(80, 400) * np.array([np.cos(angle), np.sin(angle)]))
        lines.append(shapely.LineString(wiggly(tops[-1], tops[below], random))), into.append(below)
    return lines, into


def hill(seed, interval=10, count=24):
    """Contours that are closer together than they are smooth, and their heights."""
    angle, phase = np.linspace(0, 2 * np.pi, 90), np.random.default_rng(seed).uniform(0, 6, 2)
    shape = 1 + 0.2 * np.sin(3 * angle + phase[0]) + 0.06 * np.sin(11 * angle + phase[1])
    outline = np.column_stack([np.cos(angle), np.sin(angle)]) * shape[:, None]
    outline[-1] = outline[0]
    rings = [shapely.LineString(outline * (300 + 20 * (count - rung))) for rung in range(count)]
    return rings, [float(interval * (rung + 1)) for rung in range(count)]


def vertices(geometries):
    return set(map(tuple, shapely.get_coordinates(geometries).tolist()))


def segments(geometries):
    """With their direction."""
    courses = [list(map(tuple, part.coords)) for part in shapely.get_parts(geometries)]
    return {segment for course in courses for segment in zip(course, course[1:])}


def pieces(geometries):
    """The piece of the network that each vertex is in."""
    piece = {}
    for a, b in segments(geometries):
        one, other = sorted((piece.setdefault(a, {a}), piece.setdefault(b, {b})), key=len)
        if one is not other:
            other |= one
            piece.update(dict.fromkeys(one, other))
    return {vertex: id(members) for vertex, members in piece.items()}


def assert_sound_lines(shown, unsimplified, source, tolerance):
    """`unsimplified` has the same features as `shown`."""
    assert len(shown) and shapely.is_valid(shown).all()
    assert segments(unsimplified) <= segments(source), "a line was turned round, or made up"
    assert shapely.hausdorff_distance(shown, unsimplified, densify=0.25).max() <= tolerance
    one, other = shapely.STRtree(shown.copy()).query(shown, "intersects")
    assert shapely.intersects(unsimplified[one], unsimplified[other]).all(), "a new crossing"
    assert shapely.is_simple(shown)[shapely.is_simple(unsimplified)].all()
    now, before = pieces(shown), pieces(source)
    assert len(set(now.values())) == len({before[vertex] for vertex in now}), "the network fell apart"
    ways = {}
    for a, b in segments(unsimplified):
        ways.setdefault(a, set()).add(b), ways.setdefault(b, set()).add(a)
    assert {vertex for vertex, others in ways.items() if len(others) != 2} <= set(now), "a junction was lost"
