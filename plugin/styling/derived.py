"""Styles that come of a structure's: for its centre lines and dropped faces, and for exports."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsPalLayerSettings,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)

from ..bridge.compat import geometry_of
from ..core.forms.layer import Layer
from ..core.model.description import Field
from .expressions import class_renderer, legend_needs
from .qml import CATEGORY, LOOK, document_of, qml_of, remove_element, template_layer
from .styles import apply_style
from .symbols import in_one_colour, in_same_colours


def remnant_style(qml: str, fields: Sequence[Field], geometry: str) -> str:
    """For the points or lines that are left of faces with this style, in the colours of their classes."""
    faces, remnants = template_layer("polygon", fields), template_layer(geometry, fields)
    apply_style(faces, qml, live=False)
    document = document_of(faces)
    remove_element(document, "layerGeometryType")
    remnants.importNamedStyle(document, LOOK & ~(CATEGORY.Symbology | CATEGORY.Labeling | CATEGORY.Diagrams))
    classes = class_renderer(faces)
    has_classes = classes is not None and not legend_needs(faces).geometry  # They have no area to go by.
    remnants.setRenderer(
        in_same_colours(classes, geometry) if has_classes else in_one_colour(faces.renderer(), geometry)
    )
    if geometry == "line" and faces.labeling() is not None:
        remnants.setLabeling(_along_lines(faces.labeling()))
        remnants.setLabelsEnabled(faces.labelsEnabled())
    return qml_of(remnants)


def export_style(layer: Layer, structure_style: str, geometry: str) -> str:
    """The structure's look for a layer of its `geometry`, and for every layer the rule that follows the scale."""
    template = template_layer(layer.geometry_type, layer.fields)
    if geometry_of(template.wkbType()) == geometry:
        apply_style(template, structure_style, live=False)
    if layer.shown_if:
        _show_only(template, layer.shown_if)
    if layer.scales:
        template.setScaleBasedVisibility(True)
        template.setMaximumScale(layer.scales[0])
        template.setMinimumScale(layer.scales[1])
    return qml_of(template)


def _along_lines(labeling: QgsAbstractVectorLayerLabeling) -> QgsAbstractVectorLayerLabeling:
    along = labeling.clone()
    for name in along.subProviders():
        settings = along.settings(name)
        settings.placement, settings.fitInPolygonOnly = QgsPalLayerSettings.Placement.Curved, False
        settings.lineSettings().setMergeLines(True)
        along.setSettings(settings, name)
    return along


def _show_only(layer: QgsVectorLayer, condition: str) -> None:
    rules = QgsRuleBasedRenderer.convertFromRenderer(layer.renderer())
    gate = QgsRuleBasedRenderer.Rule(None, 0, 0, condition)
    for rule in rules.rootRule().children() if rules else []:
        gate.appendChild(rule.clone())
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(gate)
    layer.setRenderer(QgsRuleBasedRenderer(root))

    if (labeling := layer.labeling()) is not None:
        is_simple = labeling.type() == "simple"
        label_gate = QgsRuleBasedLabeling.Rule(labeling.settings() if is_simple else None, 0, 0, condition)
        for rule in [] if is_simple else labeling.rootRule().children():
            label_gate.appendChild(rule.clone())
        label_root = QgsRuleBasedLabeling.Rule(None)
        label_root.appendChild(label_gate)
        layer.setLabeling(QgsRuleBasedLabeling(label_root))
