"""Tiles are partitions that fit together, and are true in Web Mercator whatever the CRS."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import QgsVectorLayer
from shapely import box
from support.files import DATA
from support.oracle import assert_partition, count_holes
from support.product import build, extract, memory_layer
from support.tiles import HALF, decode, export, in_cells, square, stitched, transformed

from tgap.plugin.core.store.read import Store
from tgap.plugin.core.tiles.address import Tile
from tgap.plugin.core.tiles.tileset import Tileset


def assert_fits_together(decoded):
    """Each tile is a partition whose neighbours share their vertices, and it goes on unbroken in the next."""
    for (z, x, y), (ids, shapes, _) in decoded.items():
        assert_partition(shapes)
        assert len(set(ids)) == len(ids)
        borders = shapely.boundary(shapes)
        assert segments(shapely.union_all(borders)) == segments(borders)  # Noding finds nothing to split.
        for other in (z, x + 1, y), (z, x, y + 1):
            if other in decoded:
                seam = square((z, x, y)) & square(other)
                assert along(seam, decoded[z, x, y]) == along(seam, decoded[other])


def segments(lines):
    points, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    points = points @ [1, 1j]
    return set(map(frozenset, np.column_stack([points[:-1], points[1:]])[line[:-1] == line[1:]].tolist()))


def along(seam, tile):
    """The stretches of the seam that each feature has."""
    parts, feature = shapely.get_parts(shapely.line_merge(tile.shapes & seam), return_index=True)
    return {(tile.ids[index], part.bounds) for index, part in zip(feature, parts)}


def test_every_zoom_fits_together_and_the_last_is_the_source(mosaic):
    archive, source = export(mosaic), extract(mosaic, IMP_SEL=0)
    for zoom in archive.zooms:
        assert_fits_together(decoded := archive.at(zoom))
    shown, true = stitched(decoded), in_cells(source.polygons, "EPSG:28992", zoom)
    is_kept = np.isin(source.ids, list(shown))
    assert (list(shapely.area(source.polygons[~is_kept]) < 0.1), "85° north or south: 2." in archive.log) == (
        [True] * 2,
        True,
    )
    outlines = shapely.boundary([shown[number] for number in np.array(source.ids)[is_kept]])
    assert shapely.hausdorff_distance(outlines, shapely.boundary(true[is_kept])).max() < 1
    kinds = {number: values["kind"] for tile in decoded.values() for number, values in zip(tile.ids, tile.values)}
    assert kinds.items() < dict(zip(source.ids, source.values("kind"))).items()


def test_each_zoom_holds_the_map_of_its_scale(mosaic):
    archive = export(mosaic, MIN_ZOOM=7, MAX_ZOOM=10)
    latitude = np.radians(transformed([(10_000, 10_000)], "EPSG:28992", "EPSG:4326")[0, 1])
    for zoom in 7, 8, 9:
        scale = 2 * HALF * np.cos(latitude) / 2**zoom / (512 / 96 * 0.0254)
        coarser, finer = (len(extract(mosaic, SCALE=float(scale * factor)).ids) for factor in (1.01, 0.99))
        assert coarser <= len(stitched(archive.at(zoom))) <= finer < 1400


@given(st.integers(0, 10_000), st.integers(2, 9), st.booleans())
def test_faces_that_are_thinner_than_a_cell_leave_no_gap_or_overlap(tmp_path_factory, seed, zoom, is_raster):
    """The last zoom has full detail, however coarse its cells are."""
    random, path = np.random.default_rng(seed), tmp_path_factory.getbasetemp() / "thin.gpkg"
    if is_raster:
        cells = [box(x, y, x + 200, y + 200) for x in range(0, 3000, 200) for y in range(0, 3000, 200)]
        classes = random.integers(0, 3, len(cells))
        faces = shapely.get_parts([shapely.union_all(np.array(cells)[classes == one]) for one in range(3)])
    else:
        cuts = shapely.linestrings(random.uniform(-1000, 4000, (12, 3, 2)))
        whole = box(0, 0, 3000, 3000)
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all([whole.boundary, *(cuts & whole)])]))
    faces = shapely.transform(faces, lambda points: points - random.uniform(0, 3000, 2))  # Four tiles meet at 0, 0.
    tileset = Tileset(Store(build(memory_layer(faces, "EPSG:3857"), path).path), zoom)
    tiles = [Tile(zoom, 2 ** (zoom - 1) - x, 2 ** (zoom - 1) - y) for x in (0, 1) for y in (0, 1)]
    decoded = {tile: decode(data, tile) for tile in tiles if (data := tileset.tile(tile).data)}
    assert_fits_together(decoded)
    union, true = (
        shapely.union_all(list(stitched(decoded).values())),
        shapely.union_all(in_cells(faces, "EPSG:3857", zoom)),
    )
    assert union.covers(inner := true.buffer(-0.75)) or inner.is_empty
    assert count_holes(union) == 0
    assert true.buffer(0.75).covers(union) or union.is_empty


def test_a_dirty_real_layer(shared, out):
    archive = export(build(shared / "top10nl/top10nl.shp", out, CLASS_FIELD="objart").path, MIN_ZOOM=9, MAX_ZOOM=11)
    for zoom in archive.zooms:
        assert_fits_together(archive.at(zoom))


def quarters(xmin, ymin, xmax, ymax):
    x, y = 0.6 * xmin + 0.4 * xmax, 0.55 * ymin + 0.45 * ymax
    return [box(xmin, ymin, x, y), box(x, ymin, xmax, y), box(xmin, y, x, ymax), box(x, y, xmax, ymax)]


def ring(inner, outer):
    return shapely.Point(0, 0).buffer(outer, 3) - shapely.Point(0, 0).buffer(inner, 2)


PLACES = {
    "conic": ("EPSG:5070", quarters(-2e6, 5e5, 2e6, 3e6), 4),
    "feet": ("EPSG:2232", quarters(3.0e6, 1.6e6, 3.3e6, 1.8e6), 10),
    "mirrored": ("EPSG:5513", quarters(5e5, 1e6, 8e5, 1.2e6), 7),
    "grads from Paris": ("EPSG:4807", quarters(-3, 49, 5, 55), 6),
    "the world in degrees": ("EPSG:4326", quarters(-180, -90, 180, 90), 2),
    "diagonal in degrees": ("EPSG:4326", [shapely.Polygon([(-60, -70), (60, 70), (-60, 70)])], 3),
    "past 180": ("EPSG:4326", quarters(170, -30, 200, -10), 5),
    "0 to 360": ("EPSG:4326", quarters(0, -60, 360, 60), 2),
    "either side of 180": ("EPSG:4326", [box(170, 50, 180, 60), box(-180, 52, -170, 62)], 5),
    "Fiji": ("EPSG:3460", quarters(1.9e6, 3.8e6, 2.3e6, 4.1e6), 8),
    "Pacific": ("EPSG:3832", quarters(-1.9e7, -5e6, 1.9e7, 5e6), 2),
    "north pole": ("EPSG:3413", [shapely.Point(0, 0).buffer(2e6, 2), ring(2e6, 4e6)], 3),
    "south pole on a node": ("EPSG:3031", [box(x, y, x + 2e6, y + 2e6) for x in (-2e6, 0) for y in (-2e6, 0)], 3),
    "Mollweide": ("ESRI:54009", [shapely.Polygon([(-1.7e7, 0), (0, -8.8e6), (1.7e7, 0), (0, 8.8e6)])], 2),
    "Web Mercator": ("EPSG:3857", quarters(-HALF, -HALF, HALF, HALF), 2),
}


@pytest.mark.parametrize("name", PLACES)
def test_a_point_is_in_the_face_that_the_source_has_it_in(name, out):
    crs, faces, last = PLACES[name]
    built = build(memory_layer(faces, crs, number=list(range(len(faces)))), out, BASE_SCALE=1e10).path
    archive, random = export(built, MIN_ZOOM=0, MAX_ZOOM=last), np.random.default_rng(1)
    near = np.concatenate([random.uniform(*np.reshape(one.bounds, (2, 2)), (100, 2)) for one in faces])
    borders = shapely.get_coordinates(shapely.segmentize(faces, max(shapely.length(faces)) / 200))
    for zoom in {0, last}:
        decoded, side = archive.at(zoom), 4096 * 2**zoom
        assert_fits_together(decoded)
        # Points all over the map, and two cells off its borders; each with four others round it
        cells = shapely.get_coordinates(in_cells(shapely.points([*near, *borders]), crs, zoom))
        cells = cells[(cells[:, 1] > 9) & (cells[:, 1] < side - 9)]
        cells = cells + random.choice([-2.3, 2.3], cells.shape)
        round_it = (cells[:, None] + 1.5 * np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)])).reshape(-1, 2) % side
        points = transformed((round_it / side * 2 - 1) * [HALF, -HALF], "EPSG:3857", crs)
        if crs == "EPSG:4326":
            points[:, 0] += 360 * (points[:, 0] < min(one.bounds[0] for one in faces))
        true = sum((number + 1) * shapely.contains_xy(one, *points.T) for number, one in enumerate(faces)).reshape(
            -1, 5
        )
        shown = np.zeros(len(cells), int)
        for tile, (_, shapes, values) in decoded.items():
            for shape, value in zip(shapes & square(tile), values):
                shown[shapely.contains_xy(shape, cells[:, 0] % side, cells[:, 1])] = value["number"] + 1
        is_clear = (true == true[:, :1]).all(axis=1)
        assert (shown == true[:, 0])[is_clear].all()
        assert zoom == 0 or np.count_nonzero(true[is_clear, 0]) > 50


def test_a_cap_round_the_pole_covers_the_top_of_the_world_only(out):
    source = QgsVectorLayer(str(DATA / "faults/polar-cap.geojson"))
    archive = export(build(source, out).path, MAX_ZOOM=2)
    faces = shapely.from_wkb([bytes(feature.geometry().asWkb()) for feature in source.getFeatures()])
    true = in_cells(shapely.segmentize(faces & box(-180, -85.0511, 180, 85.0511), 0.1), "EPSG:4326", 2)
    shown = shapely.union_all(list(stitched(archive.at(2)).values()))
    assert shown.area == pytest.approx(shapely.area(true).sum(), rel=1e-3)


def test_a_face_on_both_sides_of_the_antimeridian_has_no_seam(out):
    built = build(memory_layer([box(-180, -10, 180, 10)], "EPSG:4326"), out).path
    (shape,) = export(built, MAX_ZOOM=1).at(1)[1, 0, 0].shapes
    assert (shape.geom_type, shape.bounds[0], shape.area) == ("Polygon", -64, shape.envelope.area)


def test_a_crowded_zoom_is_coarser_as_a_whole_and_says_so(out):
    x, y = np.indices((78, 78)).reshape(2, -1) * 200 - 500
    polygons = shapely.box(x, y, x + 200, y + 200)
    names = [np.random.default_rng(number).bytes(90).hex() for number in range(len(polygons))]
    built = build(memory_layer(polygons, "EPSG:3857", name=names), out).path
    archive = export(built, MIN_ZOOM=9, MAX_ZOOM=9)
    assert max(map(len, archive.tiles.values())) <= 500_000
    assert "Zoom 9 cannot hold full detail" in archive.log
    assert_fits_together(archive.at(9))
    assert len(archive.tiles) == 4
    assert "set the last zoom to 13" in archive.log
