"""`tgap:check`"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputBoolean, QgsProcessingOutputString

from ..core.base.text import tr
from ..core.check import check
from .base import Algorithm, Parameters, progress_of


class Check(Algorithm):
    def name(self) -> str:
        return "check"

    def displayName(self) -> str:
        return tr("Check vario-scale file")

    def shortDescription(self) -> str:
        return tr("Verifies the tables of a built file, and that its maps at several scales have no gap or overlap.")

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_structure_input()
        self.addOutput(QgsProcessingOutputBoolean("VALID", tr("The file is valid")))
        self.addOutput(QgsProcessingOutputString("REPORT", tr("Report")))

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._path = self.structure_path(parameters, context)

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        findings = check(self._path, progress_of(feedback))
        valid = not any(finding.faults for finding in findings)
        lines = [
            f"{finding.subject}: {' '.join(finding.faults[:10]) or finding.excuse or tr('passed')}"
            for finding in findings
        ]
        lines.append(tr("The file is valid.") if valid else tr("The file is not valid. Build it anew from its source."))
        for line in lines:
            feedback.pushInfo(line)
        return {"VALID": valid, "REPORT": "\n".join(lines)}
