"""For an extract, what a layer would do itself: work out its virtual fields, and apply its filter."""

from __future__ import annotations

from qgis.core import (
    QgsDistanceArea,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsProcessingContext,
    QgsProject,
)

from ..bridge.values import qgis_crs
from ..core.model.rows import RowSource
from ..renderer.schema import fields_of
from ..styling.expressions import context_of
from ..styling.qml import variables_in, virtual_fields_in


class LiveFields:
    def __init__(self, rows: RowSource, condition: str, context: QgsProcessingContext) -> None:
        """Areas and lengths are measured as the project says, like those of any virtual field."""
        project, qml = context.project() or QgsProject.instance(), rows.style()
        self._fields = fields_of(rows.description)
        scopes = [QgsExpressionContextUtils.globalScope(), QgsExpressionContextUtils.projectScope(project)]
        self._context = context_of([*scopes, variables_in(qml)])
        self._context.setFields(self._fields)
        measure = QgsDistanceArea()
        measure.setSourceCrs(qgis_crs(rows.description.crs), project.transformContext())
        measure.setEllipsoid(project.ellipsoid())

        def prepared(text: str) -> QgsExpression:
            expression = QgsExpression(text)
            expression.setGeomCalculator(measure)
            expression.setDistanceUnits(project.distanceUnits())
            expression.setAreaUnits(project.areaUnits())
            expression.prepare(self._context)
            return expression

        live = {name: text for name, text in virtual_fields_in(qml).items() if name in rows.description.live_fields}
        self._expressions = {self._fields.indexOf(name): prepared(text) for name, text in live.items()}
        self._condition = prepared(condition) if condition else None

    def completes(self, feature: QgsFeature) -> bool:
        """Give the feature its values, and say whether it passes the filter."""
        for index, expression in self._expressions.items():
            self._context.setFeature(feature)
            try:
                feature.setAttribute(index, self._fields[index].convertCompatible(expression.evaluate(self._context)))
            except ValueError:
                feature.setAttribute(index, None)
        if self._condition is None:
            return True
        self._context.setFeature(feature)
        return bool(self._condition.evaluate(self._context))
