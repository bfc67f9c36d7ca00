"""`tgap:extract`"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsVectorLayer,
)

from ..bridge.geometry import window_of
from ..bridge.values import qgis_crs
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.model.content import GEOMETRY_OF_CONTENT
from ..core.model.description import Kind
from ..core.model.scale_law import Cut
from ..core.store.read import Store
from ..renderer.features import Query, face_items
from ..renderer.layers import is_tgap
from ..renderer.schema import fields_of, wkb_type_of
from ..styling.styles import style_on_completion
from .base import Algorithm, Parameters, optional_number, progress_of
from .live import LiveFields
from .outputs import require_harmless_sink

_CONTENTS = "", "lines", "points"  # by the value of CONTENT


class Extract(Algorithm):
    def name(self) -> str:
        return "extract"

    def displayName(self) -> str:
        return tr("Extract map at one scale")

    def shortDescription(self) -> str:
        return tr(
            "Writes the map at a scale, an importance or a number of faces as an ordinary layer. Set one of the three."
        )

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_structure_input()
        self.add(optional_number("SCALE", tr("Scale 1:"), least=1), tr("The map as it is drawn at this scale."))
        self.add(
            optional_number("IMP_SEL", tr("Importance (imp_sel)")),
            tr("The map in which all less important faces have merged. 0 gives the source."),
        )
        self.add(
            optional_number("FACE_COUNT", tr("Number of faces"), whole=True, least=1),
            tr("The map that has this many faces in all, or the nearest number that there is."),
        )
        self.add(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr("Only the faces that reach into this rectangle. They stay whole."),
        )
        self.add(
            QgsProcessingParameterBoolean("SIMPLIFY", tr("Simplify borders"), True),
            tr("If off, faces are merged but their borders keep every vertex of the source."),
        )
        contents = [tr("The layer's features"), tr("Centre lines"), tr("Points of faces that dropped out")]
        self.add(
            QgsProcessingParameterEnum("CONTENT", tr("Content"), contents, defaultValue=0),
            tr("What to write of the map at that scale. Not every file has all three."),
            advanced=True,
        )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Extracted map")),
            tr("Features with face_id and the fields of the source."),
        )

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._store = Store(self.structure_path(parameters, context))
        self._extent = self.parameterAsExtent(parameters, "EXTENT", context, qgis_crs(self._store.description.crs))
        content = _CONTENTS[self.parameterAsEnum(parameters, "CONTENT", context)]
        whole = self._store.description
        could_have = whole.kind != Kind.PLAIN.value and whole.geometry == "polygon"  # Then a model should go on.
        self._lacks = content if could_have and content not in whole.contents else ""
        self._rows = self._store.content(content) if content and not self._lacks else self._store
        layer = self.structure_input(parameters, context)
        condition = layer.subsetString() if isinstance(layer, QgsVectorLayer) and is_tgap(layer) else ""
        self._live = LiveFields(self._rows, condition, context)

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        store, rows, extent = self._store, self._rows, self._extent
        cut = self._cut(store, parameters, context, feedback)
        if not self.parameterAsBoolean(parameters, "SIMPLIFY", context):
            cut = cut.unsimplified()
        crs, fields = qgis_crs(store.description.crs), fields_of(rows.description)
        query = Query(cut, None if extent.isNull() else window_of(extent, store.description.extent), fields=fields)

        require_harmless_sink(self.parameterAsFileOutput(parameters, "OUTPUT", context), [str(store.path)], {"face_id"})
        shown = (
            replace(rows.description, geometry=GEOMETRY_OF_CONTENT[self._lacks]) if self._lacks else rows.description
        )
        sink, name = self.parameterAsSink(parameters, "OUTPUT", context, fields, wkb_type_of(shown), crs)
        if sink is None:
            raise TgapError(self.invalidSinkError(parameters, "OUTPUT"))
        if self._lacks:
            feedback.pushWarning(tr("No face of this map leaves such a line or point, so the result is empty."))
            return {"OUTPUT": name}
        progress, most = progress_of(feedback), max(1, rows.count(store.description.law.at_step(cut.step)))
        for count, feature in enumerate(face_items(rows, query, progress.quiet())):
            if self._live.completes(feature) and not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise TgapError(self.writeFeatureError(sink, parameters, "OUTPUT"))
            if not count % 1000:
                progress.reach(count / most)
        style_on_completion(context, name, rows.style())
        return {"OUTPUT": name}

    def _cut(
        self, store: Store, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Cut:
        scale, imp_sel, count = (self.number(parameters, name, context) for name in ("SCALE", "IMP_SEL", "FACE_COUNT"))
        if [scale, imp_sel, count].count(None) != 2:
            raise TgapError(
                tr("Set exactly one of scale, importance and number of faces (SCALE, IMP_SEL, FACE_COUNT).")
            )
        law = store.description.law
        if scale is not None:
            return law.at_scale(scale)
        if imp_sel is not None:
            return store.cut_at_importance(imp_sel)
        cut = store.cut_at_count(int(count or 0))
        if (found := store.count(cut)) != count:
            message = tr("No map has {wanted:.0f} faces. This one has the nearest number, {count}.")
            feedback.pushWarning(message.format(wanted=count, count=found))
        return cut
