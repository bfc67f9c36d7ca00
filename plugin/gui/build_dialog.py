"""The dialog behind the toolbar button. Most of its widgets come from the parameters of `tgap:build`."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QLabel,
)

from ..bridge.compat import geometry_of
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.model.description import Kind
from ..core.options.class_tables import Table
from ..core.options.values import AUTOMATIC, DEFAULTS, applies
from ..core.store.output import STRUCTURE, require_replaceable
from ..processing.base import geopackage_filter
from ..processing.build import pick_of
from ..processing.building.order import Pick
from ..processing.building.recipe import Recipe
from ..processing.outputs import require_not_read
from ..renderer.layers import file_of
from ..styling.expressions import legend_field
from .folding_dialog import FoldingDialog, side_by_side
from .kind_choice import KindChoice
from .merges_table import MergesTable
from .network_choice import NetworkChoice
from .opening import project_layer
from .parameter_widgets import ParameterWidgets
from .proposals import BUILT_FROM, Glance, earlier_build, proposed_output, recipe_of
from .weights_table import WeightsTable, class_labels

_WITH_OWN_WIDGET = "KIND", "NETWORKS", "SUM_FIELDS", "MEAN_FIELDS"
_ON_TOP = {
    "polygon": ("INPUT", "KIND", "CLASS_FIELD", "NETWORKS", "OUTPUT"),
    "line": ("INPUT", "CLASS_FIELD", "IMPORTANCE_FIELD", "OUTPUT"),
    "point": ("INPUT", "IMPORTANCE_FIELD", "OUTPUT"),
}


class BuildDialog(FoldingDialog):
    def __init__(self, iface: Any, layer: QgsVectorLayer, output: Path | None = None) -> None:
        """With an `output`, it opens as that file was built: also with its selection."""
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("tgap:build")
        title = tr("Build Vario-Scale Map")
        super().__init__(
            iface.mainWindow(), algorithm.shortDescription(), objectName="tgapBuildDialog", windowTitle=title
        )
        self._algorithm = algorithm
        self._widgets = ParameterWidgets(self._algorithm, _WITH_OWN_WIDGET, iface.mapCanvas(), self)
        self._kind, self._weights, self._merges = KindChoice(), WeightsTable(), MergesTable()
        self._output = QgsFileWidget(storageMode=QgsFileWidget.StorageMode.SaveFile, filter=geopackage_filter())
        self._output.setObjectName("OUTPUT")
        self._networks = NetworkChoice()
        self._networks_are_for: tuple[object, ...] = ()
        self._keep_compatibility = QCheckBox(objectName="keepCompatibility")
        self._compatibility: Table | None = None
        self._glance: Glance | None = None
        self._arranged: tuple[list[str], list[str]] = [], []
        self._looked_at: tuple[object, ...] = ()
        self._proposed: dict[str, Any] = {}
        self._also_merged: list[str] = []  # by an earlier build, although they are no plain numbers
        self._lay_out()

        self._widgets.set_value("INPUT", layer)
        if output and (recipe := recipe_of(layer, output)) and recipe.source.ids is not None:
            layer.selectByIds(recipe.source.ids)
            self._widgets.set_value("INPUT", QgsProcessingFeatureSourceDefinition(layer.id(), True))
        self._widgets.link()
        self._propose(output)
        self._widgets.wrappers["INPUT"].widgetValueHasChanged.connect(lambda: self._propose())
        self._widgets.wrappers["CLASS_FIELD"].widgetValueHasChanged.connect(lambda: self._follow_class_field())
        self._kind.changed.connect(self._follow_kind)
        self._output.fileChanged.connect(self._follow_output)
        self._weights_box.collapsedStateChanged.connect(self._list_classes)
        self._weights.complained.connect(self.complain)

    def layer(self) -> QgsVectorLayer | None:
        return pick.layer if (pick := self._pick()) else None

    def parameters(self) -> dict[str, Any]:
        geometry = self._geometry()
        values = {name: self._widgets.value(name) for name in self._widgets.wrappers if applies(name, geometry)}
        if self._compatibility and self._keep_compatibility.isChecked() and "COMPATIBILITY" in values:
            values["COMPATIBILITY"] = values["COMPATIBILITY"] or self._compatibility
        path = Path(
            QgsProject.instance().homePath() or Path.home(), os.path.expanduser(self._output.filePath().strip())
        )
        return {
            **values,
            "KIND": self._kind.value(),
            "NETWORKS": self._networks.chosen if self._has_networks() else None,
            "SUM_FIELDS": self._merges.fields("sum"),
            "MEAN_FIELDS": self._merges.fields("mean"),
            "WEIGHTS": self._weights.as_layer() or values["WEIGHTS"],
            "OUTPUT": str(path) if path.suffix.lower() == ".gpkg" else f"{path}.gpkg",
        }

    def accept(self) -> None:
        """Stay open for a mistake that can be seen now."""
        layer, parameters = self.layer(), self.parameters()
        try:
            if layer is None or not self._output.filePath().strip():
                raise TgapError(tr("Choose a layer and a file to write."))
            if self._weights.as_layer() is not None and self._widgets.value("WEIGHTS"):
                raise TgapError(tr("Type the weights or choose a table of them, not both."))
            require_not_read(parameters["OUTPUT"], [file_of(layer)])
            require_replaceable(Path(parameters["OUTPUT"]), STRUCTURE)
        except TgapError as error:
            self.complain(str(error))
            return
        layer.setCustomProperty(BUILT_FROM, Path(parameters["OUTPUT"]).name)
        super().accept()

    def done(self, result: int) -> None:
        self._networks.stop()
        super().done(result)

    def _lay_out(self) -> None:
        hint = QLabel(tr("A feature of weight 4 lasts as long as one four times its size."), wordWrap=True)
        self._weights_box = self.add_fold(tr("Class weights"), hint, self._weights)
        self._merges_box = self.add_fold(tr("Numbers of merged features"), self._merges)
        self._rows = {name: self._widgets.row(name) for name in self._widgets.wrappers}
        for name, widget in ("KIND", self._kind), ("NETWORKS", self._networks), ("OUTPUT", self._output):
            parameter = self._algorithm.parameterDefinition(name)
            self._rows[name] = QLabel(parameter.description(), toolTip=parameter.toolTip()), widget
            widget.setToolTip(parameter.toolTip())
        label, field = self._rows["CLASS_FIELD"]
        self._legend_note = QLabel(tr("or else the legend's classes"))
        self._rows["CLASS_FIELD"] = label, side_by_side(field, self._legend_note)
        self._rows["kept"] = QLabel(), self._keep_compatibility
        self.add_rows(list(self._rows.values()))

    def _pick(self) -> Pick | None:
        return pick_of(self._algorithm, {"INPUT": self._widgets.value("INPUT")}, "INPUT", self._widgets.context)

    def _geometry(self) -> str:
        declared = geometry_of(layer.wkbType()) if (layer := self.layer()) is not None else ""
        return self._glance.geometry if self._glance else declared if declared in _ON_TOP else "polygon"

    def _propose(self, output: Path | None = None) -> None:
        """Start afresh for another layer. For another part of the same one, only look at its kind again."""
        if (pick := self._pick()) is None or self._looked_at == (pick.layer.id(), *pick[1:]):
            return
        is_new = self._looked_at[:1] != (pick.layer.id(),)
        self._looked_at = pick.layer.id(), *pick[1:]
        self.bar.clearWidgets()
        try:
            self._glance = Glance(pick)
        except TgapError as error:
            self._glance = None
            self.complain(str(error))
        if not is_new:
            self._follow_kind()
            return
        self._proposed, output = {}, output or proposed_output(pick.layer)
        self._output.setFilePath(str(output))
        self._start_with(earlier_build(pick.layer, output))

    def _start_with(self, earlier: tuple[Recipe, Path] | None) -> None:
        """The options of an earlier build, or else the guesses."""
        glance, (recipe, path) = self._glance, earlier or (None, Path())
        guesses = {"CLASS_FIELD": glance.class_field(), "IMPORTANCE_FIELD": glance.importance_field()} if glance else {}
        values = {**DEFAULTS, "KIND": AUTOMATIC, **(recipe.values if recipe else guesses)}
        regions = project_layer(recipe.regions, path) if recipe and recipe.regions else None
        if recipe and recipe.regions and regions is None:
            self.complain(tr("The region layer “{layer}” is gone. Choose it again.").format(layer=recipe.regions.name))
        for name in self._widgets.wrappers.keys() - {"INPUT"}:
            self._widgets.set_value(name, regions if name == "REGION_LAYER" else values.get(name))
        if regions is not None and recipe and recipe.regions and recipe.regions.ids is not None:
            regions.selectByIds(recipe.regions.ids)
            self._widgets.set_value("REGION_LAYER", QgsProcessingFeatureSourceDefinition(regions.id(), True))
        self._kind.set_value(values["KIND"])
        stored = {**dict.fromkeys(values["SUM_FIELDS"], "sum"), **dict.fromkeys(values["MEAN_FIELDS"], "mean")}
        self._merges.choose({**dict.fromkeys(glance.numbers, ""), **stored} if recipe and glance else {})
        self._also_merged = list(stored)
        self._follow_class_field(networks=values["NETWORKS"])
        self._take_tables(recipe.tables if recipe else {})
        self._arrange()
        self._proposed = self._options()

    def _take_tables(self, tables: dict[str, Table]) -> None:
        if "WEIGHTS" in tables:
            self._weights_box.setCollapsed(False)
            self._list_classes()
            self._weights.take(tables["WEIGHTS"])
        self._compatibility = tables.get("COMPATIBILITY")
        if self._compatibility:
            text = tr("Keep the compatibility table “{table}”").format(table=self._compatibility.name)
            self._keep_compatibility.setText(text)
            self._keep_compatibility.setChecked(True)

    def _arrange(self) -> None:
        """Only the options that apply."""
        geometry = self._geometry()
        more = [name for name in self._widgets.wrappers if name not in _ON_TOP[geometry] and applies(name, geometry)]
        if self._compatibility and "COMPATIBILITY" in more:
            more.insert(more.index("COMPATIBILITY") + 1, "kept")
        top = [name for name in _ON_TOP[geometry] if name != "NETWORKS" or self._has_networks()]
        if self._arranged != (top, more):
            self._arranged = top, more
            self.arrange([self._rows[name] for name in top], [self._rows[name] for name in more])

    def _options(self) -> dict[str, Any]:
        options = {name: value for name, value in self.parameters().items() if name not in ("INPUT", "OUTPUT")}
        return {**options, "WEIGHTS": (self._widgets.value("WEIGHTS"), self._weights.changed())}

    def _follow_output(self) -> None:
        """Choosing the file of an earlier build brings its options back, unless the user has set any."""
        if (layer := self.layer()) is not None and self._proposed == self._options():
            path = Path(self.parameters()["OUTPUT"])
            if (recipe := recipe_of(layer, path)) is not None:
                self._start_with((recipe, path))

    def _follow_class_field(self, *, networks: list[str] | None = None) -> None:
        self._networks.chosen, self._networks_are_for = networks, ()
        self._weights.list_classes({})
        self._follow_kind()

    def _follow_kind(self) -> None:
        glance, class_field = self._glance, self._widgets.value("CLASS_FIELD") or ""
        if glance is not None:
            self._kind.show_recognised(glance.kind(class_field if class_field in glance.names else ""))
        kind = self._kind.kind()
        if self.sender() is self._kind and kind is Kind.PLAIN and not class_field and self.layer() is not None:
            self._widgets.set_value("CLASS_FIELD", legend_field(self.layer()))  # The plain kind ignores the legend.
        is_by_legend = glance and glance.legend_classes() and not class_field and kind is not Kind.PLAIN
        self._legend_note.setVisible(bool(is_by_legend))
        needed, guesses = (glance.legend_merges(kind), glance.guessed_merges(kind)) if glance else ({}, {})
        names = [name for name in glance.names if name in (*glance.numbers, *self._also_merged)] if glance else []
        self._merges.list_fields(names, {**guesses, **needed}, needed, _rest(self._geometry(), kind))
        self._merges_box.setVisible(bool(names))
        if glance and guesses and not (glance.is_whole and glance.geometry == "polygon"):  # Few units never merge.
            self._merges_box.setCollapsed(False)
        self._list_classes()
        self._list_networks(class_field)
        self._arrange()
        self.fit_soon()

    def _has_networks(self) -> bool:
        return self._glance is not None and self._geometry() == "polygon" and self._kind.kind() is Kind.COVER

    def _list_networks(self, class_field: str) -> None:
        pick, subject = self._pick(), (*self._looked_at, class_field)
        is_looked_at = pick is not None and self._looked_at[:1] == (pick.layer.id(),)
        if pick and is_looked_at and self._has_networks() and self._networks_are_for != subject:
            self._networks_are_for = subject
            self._networks.list_classes(pick, class_field, self._class_labels())

    def _class_labels(self) -> dict[str, str]:
        layer, field = self.layer(), self._widgets.value("CLASS_FIELD")
        if layer is not None and field:
            return class_labels(layer, field)
        return self._glance.legend_classes() if self._glance else {}

    def _list_classes(self) -> None:
        """Only once the table shows: on a large layer it takes a moment."""
        if not self._weights_box.isCollapsed() and not self._weights.weights():
            self._weights.list_classes(self._class_labels())


def _rest(geometry: str, kind: Kind) -> str:
    """What a merged feature has in a field that is neither summed nor averaged."""
    if geometry == "point":
        return tr("That of the point that is shown")
    if geometry == "line" or kind is Kind.UNITS:
        return tr("The value that all share, or NULL")
    return tr("That of the main part")
