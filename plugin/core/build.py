"""The build, from features in memory to a finished GeoPackage. Needs shapely 2."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import shapely

from .base.arrays import Array, indexes
from .base.geometry import Window
from .base.progress import UNWATCHED, Progress
from .base.text import tr
from .generalize.contents import Ledger, faces_as_features, faces_as_they_are, with_fixed_sides
from .generalize.dropped import point_content, thinned
from .generalize.simplify import Detail
from .generalize.structure import Structure
from .generalize.values import Values
from .model.attributes import Attributes
from .model.content import Content
from .model.description import Description, Extras, Field
from .model.source import Source
from .model.stakes import Stakes
from .options.fields import stored_fields
from .options.ranking import Options, Ranker
from .options.widths import widths_of
from .polygons import Generalized, generalize_polygons
from .store.blocks import Drawing
from .store.faceless import Faceless
from .store.output import STRUCTURE, replacing
from .store.write import writing
from .topology.repairs import Repairs


@dataclass(frozen=True)
class Built:
    path: Path  # not the one that was asked for, if another program had that open
    description: Description
    repairs: Repairs


def build(
    source: Source,
    options: Options,
    path: Path,
    *,
    style: str = "",
    extras: Extras | None = None,
    warn: Callable[[str], None] = print,
    progress: Progress = UNWATCHED,
) -> Built:
    """Write the vario-scale structure of `source` to `path`, whole or not at all."""
    ranker, repairs, extras = Ranker(source, options, warn), Repairs(), extras or Extras()
    widths_of(options, source.geometry)
    fields, columns = stored_fields(source, options)
    made = _generalize(source, ranker, options, repairs, warn, progress.part(0, 0.55))
    structure, has_features = made.structure, len(fields) > len(source.fields)

    ledger = Ledger(Values(fields, columns), len(source.feature_ids) + 1 if has_features else 1)
    content, values_of_face = progress.call(_content, made, ledger, source.geometry, has_features)
    others = _dropped_points(made, values_of_face, ledger, options.law.smallest_size / source.units.metres)
    if made.centre_lines:
        others["lines"] = _centre_lines(*made.centre_lines, ledger, source, progress.quiet())
    attributes = Attributes(
        fields=fields,
        columns=columns,
        merged=ledger.columns,
        first_merged=ledger.first_id,
        feature_ids=source.feature_ids,
        source_of_face=made.stakes.source[: structure.faces.base_count],
        class_column=source.column(options.class_field) if options.class_field else None,
        values_of_face=values_of_face if has_features else None,
        has_papers_tables=source.geometry == "polygon" and not made.mend,
    )
    description = _describe(source, options, extras, fields, made, content, tuple(others))
    faceless = _faceless(source, made) if has_features else None

    with (
        replacing(path, STRUCTURE) as output,
        writing(output.partial, description, structure, attributes, faceless, style, extras) as finish,
    ):
        detail = structure.simplify(source.units, progress.part(0.55, 0.78, tr("Simplifying borders")))
        drawing = Drawing(content, structure.chains, detail)
        finish(
            {"": made.mend(drawing) if made.mend else drawing, **others}, progress.part(0.78, 1, tr("Writing the file"))
        )
    return Built(output.path, description, repairs)


def _generalize(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> Generalized:
    if source.geometry == "polygon":
        return generalize_polygons(source, ranker, options, repairs, warn, progress)
    from .network.structure import line_structure
    from .points.structure import point_structure

    make = line_structure if source.geometry == "line" else point_structure
    structure, stakes = make(source, ranker, options, repairs, progress)
    base_scale, units = options.law.base_scale or float(structure.steps.scale[1]), source.units
    return Generalized(
        structure, stakes, {"base_scale": base_scale, "metres_per_unit": units.metres, "geographic": units.geographic}
    )


def _content(made: Generalized, ledger: Ledger, geometry: str, has_features: bool) -> tuple[Content, Array]:
    if not has_features:
        return faces_as_they_are(made.structure, made.stakes, ledger)
    are_wanted_alone = np.full(len(made.structure.faces.parent), geometry == "polygon" and not made.mend)
    if made.dropped:
        are_wanted_alone[made.dropped.face] = True
    content, values_of_face = faces_as_features(made.structure, made.stakes, ledger, are_wanted_alone)
    return with_fixed_sides(content) if geometry == "point" else content, values_of_face


def _dropped_points(made: Generalized, values_of_face: Array, ledger: Ledger, spacing: float) -> dict[str, Drawing]:
    if (dropped := made.dropped) is None:
        return {}
    ids = values_of_face[dropped.face]
    ids[dropped.face < 0] = ledger.enter_empty(dropped.record[dropped.face < 0])
    high = thinned(dropped.xy, dropped.low, dropped.high, dropped.area, made.structure.steps, spacing / 2)
    content, chains = point_content(ids, dropped.record + 1, dropped.xy, dropped.low, high)
    return {"points": Drawing(content, chains, Detail.none(len(chains.x)))}


def _centre_lines(structure: Structure, stakes: Stakes, ledger: Ledger, source: Source, progress: Progress) -> Drawing:
    content = faces_as_features(structure, stakes, ledger, np.zeros(len(structure.faces.parent), bool))[0]
    return Drawing(content, structure.chains, structure.simplify(source.units, progress))


def _faceless(source: Source, made: Generalized) -> Faceless:
    stakes, tree = made.stakes, made.structure.faces
    own, leaf = stakes.source[: tree.base_count], np.full(len(source.geometries), -1)
    leaf[stakes.source] = tree.first_leaf[stakes.face]
    record = np.setdiff1d(indexes(len(leaf)), own)
    whole = _as_one_type(source.geometries[record], source.geometry)
    return Faceless(record + 1, leaf[record], shapely.bounds(whole), list(shapely.to_wkb(whole, byte_order=1)))


def _as_one_type(geometries: Array, geometry: str) -> Array:
    """Those parts of each geometry that have the layer's type, or None."""
    wanted, collect = {
        "polygon": (shapely.GeometryType.POLYGON, shapely.multipolygons),
        "line": (shapely.GeometryType.LINESTRING, shapely.multilinestrings),
        "point": (shapely.GeometryType.POINT, shapely.multipoints),
    }[geometry]
    parts, owner = shapely.get_parts(geometries, return_index=True)
    fits = (shapely.get_type_id(parts) == wanted) & ~shapely.is_empty(parts)
    whole = shapely.empty(len(geometries))
    if fits.any():
        collect(parts[fits], indices=owner[fits], out=whole)
    return whole


def _describe(
    source: Source,
    options: Options,
    extras: Extras,
    fields: tuple[Field, ...],
    made: Generalized,
    content: Content,
    contents: tuple[str, ...],
) -> Description:
    stored_name = {old.name: new.name for old, new in zip(source.fields, fields)}
    steps, boxes = made.structure.steps, content.features.box[content.features.low == 0]
    return Description(
        build_id=uuid.uuid4().hex,
        name=source.name,
        crs=source.crs,
        extent=Window(*np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)).tolist()),
        fields=fields,
        class_field=stored_name.get(options.class_field, ""),
        settings={**asdict(options.law), "law": options.law.law.value, **made.settings},
        law=steps.law(content.features.counts(len(steps.scale) - 2)),
        kind=options.kind.value,
        geometry=source.geometry,
        record_count=len(source.feature_ids),
        contents=contents,
        live_fields=extras.live_fields,
        credit=extras.credit,
    )
