"""Seeded edits of a source layer as a user makes them, and all maps of a file for comparison."""

import shutil

import numpy as np
import shapely
from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsVectorLayer, edit
from shapely import affinity

from tgap.api import Structure

from . import networks
from .partitions import wiggly_cells
from .product import Log, build, map_of, memory_layer, run, saved, tgap_layer

SIZE = 6000
SCALES = 1, *(15_000 * 2.2**number for number in range(7))
KINDS = {
    "plain": ("polygon", {"KIND": 0, "CLASS_FIELD": "kind"}),
    "cover": ("polygon", {"KIND": 2, "CLASS_FIELD": "kind"}),
    "uncut": ("polygon", {"KIND": 2, "CLASS_FIELD": "kind", "GAP": 0, "NARROW": 0, "COMPACT": True}),
    "units": ("polygon", {"KIND": 3}),
    "lines": ("line", {"CLASS_FIELD": "kind"}),
    "points": ("point", {}),
}


def shapes_of(geometry, count):
    if geometry == "polygon":
        return wiggly_cells(seed=5, count=count, size=SIZE)[0]
    if geometry == "line":
        side = round(count**0.5)
        return [affinity.scale(line, *[SIZE / 100 / side] * 2, origin=(0, 0)) for line in networks.town(5, side)[0]]
    return list(shapely.points(np.random.default_rng(5).beta(2, 3, (count, 2)) * SIZE))


def source_at(path, geometry, count=120, shapes=None):
    """A layer of the project, with a class, a number and a name."""
    shapes = shapes_of(geometry, count) if shapes is None else shapes
    numbers = range(len(shapes))
    columns = {
        "kind": [n * 7 % 11 % 4 for n in numbers],
        "homes": [n % 9 for n in numbers],
        "name": [f"n{n}" for n in numbers],
    }
    kind = {"polygon": "MultiPolygon", "line": "MultiLineString", "point": "MultiPoint"}[geometry]
    saved(memory_layer(shapes, geometry_type=kind, **columns), path)
    return QgsProject.instance().addMapLayer(QgsVectorLayer(str(path), "source"))


def built_from(layer, path, kind):
    return build(layer, path, SUM_FIELDS=["homes"], WORKERS=1, **KINDS[kind][1]).path


def rebuild(path, **parameters):
    """What the log says."""
    log = Log()
    run("tgap:rebuild", log, INPUT=path, WORKERS=1, **parameters)
    return log.text


def maps(path):
    structure, found = Structure(path), {}
    for name in "", *structure.contents:
        content = structure.content(name) if name else structure
        for scale in SCALES:
            faces = content.faces(content.imp_sel(scale))
            found[name, scale] = {face.face_id: (face.wkb, face.attributes) for face in faces}
    return found


def assert_as_in_full(path):
    """Returns the file that FULL gives."""
    full = shutil.copy(path, path.with_name("full.gpkg"))
    rebuild(full, FULL=True)
    found, expected = maps(path), maps(full)
    assert found.keys() == expected.keys()
    for key, faces in expected.items():
        assert {one for one in {*faces, *found[key]} if faces.get(one) != found[key].get(one)} == set(), key
    return full


def assert_has_the_source(path, layer, is_plain=False):
    """Each feature with its values and its present id. A plain map has only those that are a face."""
    shown = tgap_layer(path, "|tools=source")
    found, expected = ({one["name"]: one for one in some.getFeatures()} for some in (shown, layer))
    assert not found.keys() - expected.keys()
    assert is_plain or (len(found), shown.featureCount()) == (len(expected), len(expected))
    for name, one in found.items():
        assert one["homes"] == expected[name]["homes"] or is_plain
        assert "source_fid" not in shown.fields().names() or one["source_fid"] == expected[name].id()


def ids_by_name(path):
    """Of the features in full detail."""
    return {face.attributes["name"]: face.face_id % 2**28 for face in Structure(path).faces()}


def geometry_of(shape):
    geometry = QgsGeometry()
    geometry.fromWkb(shapely.to_wkb(shape, output_dimension=2))
    geometry.convertToMultiType()
    return geometry


class Editor:
    """Each edit is of one feature, or of its neighbours too."""

    EDITS = "delete", "add", "reshape", "split", "reclassify", "revalue", "add_outside", "duplicate", "empty"

    def __init__(self, layer, seed):
        self.layer, self.random, self._count = layer, np.random.default_rng(seed), 0

    def save(self, *names, count=0):
        """These edits, and so many more of any kind, in one edit session."""
        with edit(self.layer):
            for name in *names, *self.random.choice(self.EDITS, count):
                self._map = map_of(one for one in self.layer.getFeatures() if not one.geometry().isEmpty())
                number = self.random.integers(len(self._map.ids))
                getattr(self, name)(self._map.features[number], self._map.polygons[number])

    def delete(self, feature, shape):
        self.layer.deleteFeature(feature.id())

    def add(self, feature, shape):
        """An island in a polygon, a spur on a line, or a point beside another."""
        if shape.area:
            island = shape.point_on_surface().buffer(shape.area**0.5 / 5, 2) & shape
            self._change(feature, shape - island)
            self._add(island)
        else:
            start = shapely.get_coordinates(shape)[0]
            end = start + self.random.normal(0, 80, 2)
            self._add(shapely.LineString([start, end]) if shape.length else shapely.Point(end))

    def reshape(self, feature, shape):
        """Move a vertex in all features that have it."""
        vertex = self.random.choice(shapely.get_coordinates(shape))
        shift = self.random.normal(0, 6 if shape.length else 200, 2)
        for number in np.flatnonzero(shapely.intersects(self._map.polygons, shapely.Point(vertex))):
            moved = shapely.transform(
                self._map.polygons[number], lambda xy: xy + shift * (xy == vertex).all(1)[:, None]
            )
            self._change(self._map.features[number], moved)

    def split(self, feature, shape):
        west, south, east, north = shape.bounds
        half = shapely.box(west - 1, south - 1, west + 0.45 * (east - west), north + 1)
        parts = [shapely.make_valid(shape) & half, shapely.make_valid(shape) - half]
        if all(
            part.geom_type.removeprefix("Multi") == shape.geom_type.removeprefix("Multi") and part for part in parts
        ):
            self._change(feature, parts[0])
            self._add(parts[1])

    def reclassify(self, feature, shape):
        self.layer.changeAttributeValue(feature.id(), feature.fieldNameIndex("kind"), (feature["kind"] + 1) % 4)

    def revalue(self, feature, shape):
        self.layer.changeAttributeValue(feature.id(), feature.fieldNameIndex("homes"), feature["homes"] + 100)

    def add_outside(self, feature, shape):
        self._add(affinity.translate(shape, SIZE * self.random.uniform(1.05, 1.1) - shape.bounds[0]))

    def duplicate(self, feature, shape):
        self._add(shape)

    def empty(self, feature, shape):
        self.layer.changeGeometry(feature.id(), QgsGeometry())

    def _change(self, feature, shape):
        self.layer.changeGeometry(feature.id(), geometry_of(shape))

    def _add(self, shape):
        self._count += 1
        feature = QgsFeature(self.layer.fields())
        feature["kind"], feature["homes"], feature["name"] = int(self.random.integers(4)), 5, f"new{self._count}"
        feature.setGeometry(geometry_of(shape))
        self.layer.addFeature(feature)
