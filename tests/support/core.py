"""Build and view with the core alone, as a Python without QGIS can."""

from types import SimpleNamespace

import numpy as np
import shapely

from tgap.api import Structure
from tgap.plugin.core.base.units import Units
from tgap.plugin.core.build import build
from tgap.plugin.core.intake.spool import Batch, Layer, Spool
from tgap.plugin.core.model.description import Crs, Field
from tgap.plugin.core.model.source import Source
from tgap.plugin.core.options.ranking import Options
from tgap.plugin.core.workers.resources import Resources

KINDS = {int: "integer", float: "real", str: "text"}


def source_of(geometries, **columns):
    shapes = shapely.empty(len(geometries))
    shapes[:] = geometries
    fields = tuple(Field(name, KINDS[type(values[0])]) for name, values in columns.items())
    crs = Crs("Amersfoort / RD New", "undefined", "EPSG:28992")
    return Source("source", crs, Units(), shapes, np.arange(len(shapes)) + 1, fields, list(columns.values()))


def spool_of(source):
    spool = Spool(Layer(source.name, source.crs, source.units, source.fields, source.geometry))
    wkbs = [wkb or b"" for wkb in shapely.to_wkb(source.geometries)]
    spool.add(Batch(source.feature_ids.tolist(), wkbs, source.columns, []))
    spool.finish(source.geometry)
    spool.records = source.records
    return spool


def built(source, path, **options):
    return build(
        spool_of(source), Options(**options), path, warn=lambda message: None, resources=Resources(workers=1)
    ).path


def map_at(path, scale, content="", **options):
    structure = Structure(path).content(content) if content else Structure(path)
    faces = list(structure.faces(structure.imp_sel(scale), **options))
    return SimpleNamespace(
        ids=[face.face_id for face in faces],
        polygons=shapely.from_wkb(np.array([face.wkb for face in faces], object)),
        values=lambda field: [face.attributes[field] for face in faces],
    )
