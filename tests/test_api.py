"""The Python interface, and the algorithms inside a model."""

import numpy as np
import pytest
import shapely
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingUtils,
)
from support.files import DATA, sql
from support.product import Log, extract

from tgap.api import Structure, TgapError


def in_order(node):
    return [] if node is None else [*in_order(node.left), node, *in_order(node.right)]


def test_faces_are_those_of_an_extract(mosaic):
    structure, expected = Structure(mosaic), extract(mosaic, SCALE=120_000)
    faces = list(structure.faces(structure.imp_sel(120_000)))
    assert [(face.face_id, face.attributes["kind"]) for face in faces] == list(
        zip(expected.ids, expected.values("kind"))
    )
    assert shapely.equals(shapely.from_wkb([face.wkb for face in faces]), expected.polygons).all()


def test_the_edges_of_any_level_joined_ones_too_are_the_borders_of_its_map(mosaic):
    structure = Structure(mosaic)
    imp_sel = structure.imp_sel(900_000)
    ids = [
        edge for (edge,) in sql(mosaic, "SELECT edge_id FROM tgap_edges WHERE imp_low <= ?1 AND ?1 < imp_high", imp_sel)
    ]
    for detail, simplify in (imp_sel, True), (0, False):
        lines = shapely.union_all([shapely.LineString(structure.edge(edge, detail)) for edge in ids])
        faces = extract(mosaic, IMP_SEL=imp_sel, SIMPLIFY=simplify)
        assert lines.equals(shapely.union_all(shapely.boundary(faces.polygons)))
    with pytest.raises(TgapError, match="no edge 0"):
        structure.edge(0)


def test_a_blg_tree_holds_the_line_with_each_nodes_error(mosaic):
    structure = Structure(mosaic)
    ((edge,),) = sql(mosaic, "SELECT max(edge_id) - 20 FROM tgap_edges WHERE geom IS NULL")
    tree, points = structure.blg_tree(edge), structure.edge(edge)
    nodes = in_order(tree.root)
    assert [tree.start, *((node.x, node.y) for node in nodes), tree.end] == list(map(tuple, points))
    for place, node in enumerate(nodes, 1):
        first, last = place - len(in_order(node.left)) - 1, place + len(in_order(node.right)) + 1
        shortcut = shapely.LineString(points[[first, last]])
        assert node.error == pytest.approx(
            shapely.distance(shapely.points(points[first:last]), shortcut).max(), abs=1e-6
        )
        assert all(child.importance <= node.importance for child in (node.left, node.right) if child)


def test_an_increment_adds_what_the_finer_map_lacks_with_each_vertex_in_its_place(mosaic):
    structure = Structure(mosaic)
    window, coarse, fine = structure.extent, structure.imp_sel(600_000), structure.imp_sel(200_000)
    first, second = structure.increment(window, None, coarse), structure.increment(window, coarse, fine)
    assert set(second.face_ids) == {face.face_id for face in structure.faces(fine)} - set(first.face_ids)
    assert not set(first.vertices) & set(second.vertices)
    pool = np.array(sorted(first.vertices + second.vertices))
    for edge, start, end in second.edges[::25]:
        assert (pool[(pool[:, 0] >= start) & (pool[:, 0] <= end), 1:] == structure.edge(edge, fine)).all()


def test_a_model_builds_extracts_and_checks():
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm("model", "tests")
    built = source.fromChildOutput("build", "OUTPUT")
    steps = {
        "build": {"INPUT": source.fromStaticValue(str(DATA / "paper-example/faces.geojson"))},
        "extract": {"INPUT": built, "FACE_COUNT": source.fromStaticValue(3)},
        "check": {"INPUT": built},
    }
    for name, parameters in steps.items():
        child = QgsProcessingModelChildAlgorithm(f"tgap:{name}")
        child.setChildId(name)
        for parameter, value in parameters.items():
            child.addParameterSources(parameter, [value])
        model.addChildAlgorithm(child)
    count = QgsProcessingModelChildAlgorithm("native:dissolve")
    count.setChildId("dissolve")
    count.addParameterSources("INPUT", [source.fromChildOutput("extract", "OUTPUT")])
    model.addChildAlgorithm(count)
    context = QgsProcessingContext()
    results = model.run({}, context, Log(), {}, False)[0]["CHILD_RESULTS"]
    assert QgsProcessingUtils.mapLayerFromString(results["extract"]["OUTPUT"], context).featureCount() == 3
    assert results["check"]["VALID"]
    assert not context.layersToLoadOnCompletion()


def test_every_parameter_has_help():
    algorithms = QgsApplication.processingRegistry().providerById("tgap").algorithms()
    assert {one.name() for one in algorithms} == {"build", "rebuild", "extract", "check", "export", "tiles"}
    assert all(parameter.help() for algorithm in algorithms for parameter in algorithm.parameterDefinitions())
