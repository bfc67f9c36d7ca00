"""The kind of map in plain words: what was recognised, and a click to change it."""

from __future__ import annotations

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QRadioButton, QVBoxLayout, QWidget

from ..core.base.text import tr
from ..core.model.description import Kind
from ..core.options.values import AUTOMATIC, KINDS


class KindChoice(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__(objectName="KIND")
        self._texts = {
            Kind.COVER: tr("Cover that may merge: land use, parcels, buildings"),
            Kind.UNITS: tr("Units with an identity: countries, districts"),
            Kind.PLAIN: tr("Plain: the papers' algorithm"),
        }
        self._buttons = {kind: QRadioButton(text, objectName=kind.value) for kind, text in self._texts.items()}
        self._is_chosen = False
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        for button in self._buttons.values():
            button.clicked.connect(self._note_choice)
            column.addWidget(button)

    def kind(self) -> Kind:
        return next((kind for kind, button in self._buttons.items() if button.isChecked()), Kind.COVER)

    def value(self) -> int:
        """For the KIND parameter."""
        return KINDS.index(self.kind()) if self._is_chosen else AUTOMATIC

    def set_value(self, value: int) -> None:
        self._is_chosen = (kind := KINDS[value]) is not None
        if kind is not None:
            self._buttons[kind].setChecked(True)

    def show_recognised(self, recognised: Kind) -> None:
        for kind, text in self._texts.items():
            self._buttons[kind].setText(tr("{kind} (recognised)").format(kind=text) if kind is recognised else text)
        if not self._is_chosen:
            self._buttons[recognised].setChecked(True)

    def _note_choice(self) -> None:
        self._is_chosen = True
        self.changed.emit()
