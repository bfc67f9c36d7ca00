"""Make the plan for a layer, from a sample of it. Needs shapely 2."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np
import shapely

from ..base.arrays import Array, indexes, running_total
from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.plane import Plane
from ..base.progress import UNWATCHED, Progress
from ..base.table import Parcel, Table
from ..base.text import tr
from ..cells.ribbons import measures_of
from ..cells.ways import is_named_as_way, narrow_faces
from ..generalize.classes import class_name, number_classes
from ..generalize.laws import base_scale
from ..generalize.steps import first_level_scale
from ..generalize.values import as_numbers, marks
from ..intake.shapes import shapes_of
from ..intake.spool import Spool
from ..model.description import Kind
from ..model.ladder import LAST_STEP, STEPS_PER_LEVEL, scale_at, step_at
from ..network.structure import first_change_of
from ..network.touch import automatic_reach
from ..options.classes import Classes
from ..options.precedence import favours_of, refuse_polygon_options
from ..options.ranking import Options
from ..options.widths import widths_of
from ..points.clusters import cluster
from ..polygons.houses import HOUSE_WEIGHT, houses_in
from ..task import Task
from ..topology.parts import LINES, POINTS, found_parts
from ..topology.repairs import Repairs
from ..workers.dispatch import Pool
from ..workers.job import job_progress
from .faces.figures import figures_of
from .frame import Frame
from .lines.survey import survey as survey_lines
from .lines.survey import with_findings
from .plan import Choices, Plan
from .supply import Supply
from .tile import MOST_CLASSES, Rules, Tile
from .tiling import add_tier
from .units import rules_for_units

_SAMPLE, _SAMPLED_VERTICES = 4000, 500_000
_SURVEYED_TILES = 8
_MAIN_CLASSES, _MOST_NAMES = 12, 1000


def choices_of(task: Task) -> Choices:
    spool, options, classes, fields = task.spool, task.options, task.classes, task.fields
    legend = None if options.class_field else options.legend
    has_tables = classes.weights is not None or bool(classes.compatibility)
    others = spool.geometry, spool.units, fields, options.kind, options.law, options.snap, options.gap, options.narrow
    return Choices(
        class_field=options.class_field,
        has_legend=legend is not None,
        importance_field=options.importance_field,
        weights=classes.weights,
        known_classes=classes.names if has_tables else None,
        others=str(marks([repr((*others, options.networks, options.compact))])[0]),
        favours=favours_of(legend) if legend and spool.geometry != "polygon" else {},
        label_fields=[
            one.name for one in spool.fields if one.name in options.label_fields and spool.geometry == "line"
        ],
    )


def extent_of(spool: Spool) -> Window:
    return Window(*np.fmin.reduce(spool.box[:, :2]).tolist(), *np.fmax.reduce(spool.box[:, 2:]).tolist())


def plan_for(task: Task, pool: Pool, progress: Progress) -> Plan:
    """With its first tier."""
    spool, options, classes, fields = task.spool, task.options, task.classes, task.fields
    frame, law, units = Frame.around(extent_of(spool)), options.law, spool.units
    end = 2 * frame.window.size * units.metres / law.smallest_size
    index, shapes = _sample(spool)
    first_level = step_at(first_level_scale(_short_segment(shapes) * units.metres, law.base_scale or 0, end))
    mark = dict(zip(classes.compatibility, marks(list(classes.compatibility)).tolist()))
    rules = Rules(
        geometry=spool.geometry,
        kind=options.kind,
        units=units,
        law=replace(law, region_from=None, region_to=None),
        frame=frame,
        density=1.0,
        first_level=int(-(-first_level // STEPS_PER_LEVEL) * STEPS_PER_LEVEL),
        last_step=int(min(step_at(max(end, 4 * (law.base_scale or 0))), LAST_STEP)),
        snap=options.snap,
        widths=widths_of(options, spool.geometry),
        goes_by_area=not options.importance_field,
        has_classes=len(classes.names) > 1,
        compatibility=[
            (mark[one], other, score)
            for one, row in classes.compatibility.items()
            for other, score in zip(marks(list(row)).tolist(), row.values())
        ],
        unlisted=classes.unlisted,
        is_tight=options.compact,
        has_given=classes.weights is not None or (bool(options.importance_field) and spool.geometry != "polygon"),
    )
    if spool.geometry != "polygon":
        refuse_polygon_options(options)
        rules = (_for_lines if spool.geometry == "line" else _for_points)(rules, task, shapes)
    plan = Plan(rules, choices_of(task), len(spool))
    supply = Supply(spool, fields, plan)
    add_tier(plan, supply.load(progress))
    if spool.geometry == "polygon":
        numbers, names = supply.class_names(index)
        rules = replace(
            rules, density=_density(spool, plan.choices, index, shapes, plan.choices.weights_of(names)[numbers])
        )
        if options.kind is not Kind.PLAIN and rules.has_classes:
            rules = replace(
                rules,
                main_classes=marks(names)[np.argsort(-np.bincount(numbers), kind="stable")[:_MAIN_CLASSES]].tolist(),
            )
        if any(rules.widths[:2]):
            rules = _with_ways_and_houses(rules, plan, supply, options, classes, pool, progress)
            weights = {
                name: weight for name, weight in (classes.weights or {}).items() if name in classes.names[:MOST_CLASSES]
            }
            rules = replace(rules, class_weights=list(zip(marks(list(weights)).tolist(), weights.values())))
    elif spool.geometry == "line":
        jobs = (Parcel(supply.tables_for(tile), tile.to_json()).pack() for tile in _surveyed_tiles(plan))
        rules = with_findings(rules, (result for _, result in sorted(pool.results(survey_lines, jobs, progress))))
    plan.settings = _settings(rules, spool, classes)
    if spool.geometry == "polygon" and options.kind is Kind.UNITS:
        rules, chosen = rules_for_units(rules, task, progress)
        plan.settings.update(chosen)
    return Plan.from_json({**plan.to_json(), "rules": rules.to_json()})


def _for_lines(rules: Rules, task: Task, shapes: Array) -> Rules:
    """`shapes` are a sample."""
    units, (x, y, offsets, source) = rules.units, (lines := found_parts(shapes, LINES, Repairs()))
    if not len(source):
        return replace(rules, snap=rules.snap or 0)
    a, owner = lines.starts_segment, np.repeat(source, np.diff(offsets) - 1)
    length = np.bincount(owner, Plane.of(x, y, units).distances(a, a + 1))[source]
    snap = automatic_reach(float(np.hypot(x[a + 1] - x[a], y[a + 1] - y[a]).mean()), units) * units.metres
    numeric = [one.name for one in task.spool.fields if one.kind in ("integer", "real")]
    return replace(
        rules,
        snap=snap if rules.snap is None else rules.snap,
        first_change=first_change_of(float(np.median(length)), rules.law, float(scale_at(rules.first_level))),
        height_fields=[] if rules.has_given else numeric,
    )


def _for_points(rules: Rules, task: Task, shapes: Array) -> Rules:
    """Points in one place join before the nearest others, whose distance is judged by the sample `shapes`."""
    spool, options, (x, y, _, _) = task.spool, task.options, found_parts(shapes, POINTS, Repairs())
    apart = cluster(Plane.of(x, y, rules.units), UNWATCHED).distance if len(x) else x
    nearest = float(apart[apart > 0].min()) * len(shapes) / len(spool) if apart.any() else rules.law.smallest_size
    rules = replace(rules, first_change=nearest / 2 / rules.law.smallest_size)
    if not rules.has_classes:
        return rules
    column = spool.coded(options.class_field) if options.class_field else spool.classes()
    number, names = number_classes(column.values)
    sizes = np.bincount(number[column.codes], minlength=len(names))
    listed = np.argsort(-sizes, kind="stable")[:MOST_CLASSES]
    return replace(rules, class_sizes=list(zip(marks(names)[listed].tolist(), sizes[listed].tolist())))


def _surveyed_tiles(plan: Plan) -> list[Tile]:
    tiles = list(plan.tiers[0].tiles.values())
    count = min(_SURVEYED_TILES, max(4, len(tiles) // 6), len(tiles))
    return [tiles[(2 * place + 1) * len(tiles) // (2 * count)] for place in range(count)]


def _settings(rules: Rules, spool: Spool, classes: Classes) -> dict[str, object]:
    """The base scale is judged by the middling box."""
    box, names = spool.box[:: 1 + len(spool) // _SAMPLE], classes.names[:_MOST_NAMES]
    sides = (box[:, 2:] - box[:, :2]).mean(axis=1) * rules.units.metres
    usual = base_scale(rules.law, np.array([np.median(sides[sides > 0]) if (sides > 0).any() else 1]) ** 2)
    if rules.geometry != "polygon":
        usual = rules.law.base_scale or rules.first_change or usual
    ways = [name for name, mark in zip(names, marks(names).tolist()) if mark in (rules.way_classes or ())]
    units = {"metres_per_unit": rules.units.metres, "geographic": rules.units.geographic}
    return {"base_scale": usual, **units, **({"networks": ways} if any(rules.widths[:2]) else {})}


def _sample(spool: Spool) -> tuple[Array, Array]:
    """Features from all over the layer, without the heaviest, and their geometries."""
    present = np.flatnonzero(np.isfinite(spool.box[:, 0]))
    index = present[:: 1 + len(present) // _SAMPLE]
    index = index[np.argsort(spool.vertices[index], kind="stable")]
    index = np.sort(index[: max(1, np.count_nonzero(running_total(spool.vertices[index]) <= _SAMPLED_VERTICES))])
    return index, shapes_of(spool.take(index, ()).wkbs, spool.geometry)


def _short_segment(shapes: Array) -> float:
    xy, owner = shapely.get_coordinates(shapes, return_index=True)
    length = np.hypot(*np.diff(xy, axis=0).T)[owner[1:] == owner[:-1]]
    return float(np.percentile(length[length > 0], 10)) if (length > 0).any() else 0.0


def _density(spool: Spool, choices: Choices, index: Array, shapes: Array, weight: Array) -> float:
    """The importance of a usual m². The whole area is judged by how far the sample fills its boxes."""
    density = float(np.median(weight[weight > 0])) if weight.any() else 0.0
    if name := choices.importance_field:

        def box_areas(box: Array) -> float:
            x, y = spool.units.equal_area(box[:, ::2], box[:, 1::2])
            return float(np.nansum(np.diff(x) * np.diff(y)))

        area = np.nansum(
            shapely.area(shapely.transform(shapes, lambda xy: np.column_stack(spool.units.equal_area(*xy.T))))
        )
        area = min(area * box_areas(spool.box) / box_areas(spool.box[index]), box_areas(np.array([extent_of(spool)])))
        total = sum(np.nan_to_num(as_numbers(column), posinf=0).sum() for column in spool.column(name))
        density = float(total * weight.mean() / area)
    if not 0 < density < 1e100:
        raise TgapError(
            tr("Every face has importance 0, or the total is above 1e100. Check the weights and the field.")
        )
    return density


def _with_ways_and_houses(
    rules: Rules, plan: Plan, supply: Supply, options: Options, classes: Classes, pool: Pool, progress: Progress
) -> Rules:
    """A class is what most of its faces in a few tiles look like. One that is in none of them goes by its name."""
    tiles, names = _surveyed_tiles(plan), classes.names[:_MOST_NAMES]
    jobs = (Parcel(supply.tables_for(tile), [tile.to_json(), names]).pack() for tile in tiles)
    votes: dict[str, Counter[int]] = {"way": Counter(), "house": Counter()}
    for _, result in pool.results(survey, jobs, progress):
        found = Parcel.unpack(result).table("")
        for name, vote in votes.items() if found else ():
            vote.update(dict(zip(found["class"].tolist(), (found["faces"] * (2 * found[name] - 1)).tolist())))
    ways, houses = (sorted(mark for mark, vote in one.items() if vote > 0) for one in votes.values())
    ways += [
        mark for mark, name in zip(marks(names).tolist(), names) if mark not in votes["way"] and is_named_as_way(name)
    ]
    if options.networks is not None:
        ways = marks(list(map(class_name, options.networks))).tolist()
    return replace(
        rules,
        way_classes=ways if rules.has_classes or options.networks is not None else None,
        house_classes=houses,
        house_weight=HOUSE_WEIGHT if classes.weights is None else 1,
    )


def survey(job: bytes) -> bytes:
    """A job: which of the classes in a tile are ways, and which are houses."""
    given = Parcel.unpack(job)
    tile, name_of = Tile.from_json(given.facts[0]), dict(zip(marks(given.facts[1]).tolist(), given.facts[1]))
    pieces = given.table("pieces")
    if not pieces.count or (figures := figures_of(pieces, tile, Repairs(), job_progress())) is None:
        return Parcel({}).pack()
    classes, face_class = np.unique(figures.faces["class"], return_inverse=True)
    graph, names = figures.graph, [name_of.get(mark, "") for mark in classes.tolist()] + [""] * tile.rules.has_classes
    narrow = narrow_faces(graph, measures_of(graph, face_class, tile.rules.units), face_class, names, None)
    is_way = np.isin(indexes(len(classes)), face_class[narrow.named_after[narrow.is_way]])
    is_house = np.bincount(face_class, houses_in(graph, face_class, names)) > 0
    found = Table({"class": classes}).adding(faces=np.bincount(face_class), way=is_way, house=is_house)
    return Parcel({"": found}).pack()
