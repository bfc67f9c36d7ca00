"""Load the translation for the language of QGIS."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

from ..core.base.text import translate_with
from .resources import ROOT

CONTEXT = "tgap"


def install_translation(locale: str = "") -> None:
    """With no translation for the locale, the text stays English."""
    translator = QTranslator()
    language = locale or QgsApplication.instance().translation() or QgsApplication.locale()  # The first knows --lang.
    translator.load(f"tgap_{language[:2]}", str(ROOT / "i18n"))
    translate_with(lambda text: translator.translate(CONTEXT, text.encode()) or text)
