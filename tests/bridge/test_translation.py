"""The plugin speaks Dutch and German, and no text is left behind."""

import ast
from string import Formatter

import pytest
from qgis.core import QgsApplication, QgsProcessingException
from qgis.PyQt.QtCore import QTranslator
from qgis.PyQt.QtWidgets import QPushButton
from support.files import ROOT
from support.product import memory_layer, run

from tgap.api import Structure, TgapError
from tgap.plugin.bridge.translation import CONTEXT, install_translation
from tgap.plugin.core.base.text import grouped, tr, translate_with
from tgap.plugin.gui.weights_table import WeightsTable


@pytest.fixture(autouse=True)
def english_afterwards():
    yield
    translate_with(str)


@pytest.fixture(scope="module")
def calls():
    """The place of each `tr` call in the source, and its text, or None if that is no literal."""
    found = []
    for file in [ROOT / "api.py", *ROOT.glob("plugin/**/*.py")]:
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "tr":
                is_literal = len(node.args) == 1 and isinstance(node.args[0], ast.Constant)
                found.append((f"{file.relative_to(ROOT)}:{node.lineno}", node.args[0].value if is_literal else None))
    assert found
    return found


def build_algorithm():
    return QgsApplication.processingRegistry().createAlgorithmById("tgap:build")


def placeholders(text):
    return {part[1:] for part in Formatter().parse(text) if part[1] is not None}


@pytest.mark.parametrize(
    ("locale", "name", "parameter"),
    [
        ("nl", "Vario-schaalkaart bouwen", "Klasseveld"),
        ("nl_BE", "Vario-schaalkaart bouwen", "Klasseveld"),
        ("de", "Vario-Scale-Karte erstellen", "Klassenfeld"),
        ("de_CH", "Vario-Scale-Karte erstellen", "Klassenfeld"),
        ("en_US", "Build vario-scale map", "Class field"),
        ("xx", "Build vario-scale map", "Class field"),
    ],
)
def test_an_algorithm_follows_the_locale_or_stays_english(locale, name, parameter):
    install_translation(locale)
    algorithm = build_algorithm()
    assert algorithm.displayName() == name
    assert algorithm.parameterDefinition("CLASS_FIELD").description() == parameter


@pytest.mark.parametrize(("locale", "said"), [("nl", "bestaat niet"), ("de", "existiert nicht")])
def test_an_error_of_the_core_is_translated(locale, said, out):
    install_translation(locale)
    with pytest.raises(TgapError, match=f"{out.name} {said}"):
        Structure(out)


@pytest.mark.parametrize(("locale", "said"), [("nl", "“source” heeft geen CRS"), ("de", "„source“ hat kein KBS")])
def test_an_error_of_an_algorithm_is_translated(locale, said, out):
    install_translation(locale)
    with pytest.raises(QgsProcessingException, match=said):
        run("tgap:build", INPUT=memory_layer(["MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0)))"], crs=""), OUTPUT=out)


@pytest.mark.parametrize(("locale", "texts"), [("nl", ["Laden…", "Opslaan…"]), ("de", ["Laden…", "Speichern…"])])
def test_buttons_with_text_beyond_ascii_are_translated(locale, texts):
    install_translation(locale)
    table = WeightsTable()
    assert [button.text() for button in table.findChildren(QPushButton)] == texts


def test_an_unknown_locale_replaces_an_earlier_language():
    install_translation("de")
    install_translation("xx")
    assert tr("Save…") == "Save…"


def test_a_text_without_a_translation_stays_english():
    install_translation("nl")
    assert tr("Not in any catalogue…") == "Not in any catalogue…"


def test_every_call_has_a_literal(calls):
    assert [place for place, text in calls if not isinstance(text, str)] == []


@pytest.mark.parametrize("language", ["nl", "de"])
def test_every_text_is_translated_with_its_placeholders(language, calls):
    """Asks the .qm itself, since `tr` hides a missing text behind the English one. Unfinished ones are not in it."""
    translator = QTranslator()
    assert translator.load(str(ROOT / "i18n" / f"tgap_{language}.qm"))
    translations = {text: translator.translate(CONTEXT, text.encode()) for _, text in calls if isinstance(text, str)}
    assert [text for text, translation in translations.items() if not translation] == [], "run scripts/translate"
    assert [text for text, translation in translations.items() if placeholders(text) != placeholders(translation)] == []


@pytest.mark.parametrize(("locale", "number"), [("en", "1,234,567"), ("nl", "1.234.567"), ("de", "1.234.567")])
def test_thousands_are_grouped_as_in_the_language(locale, number):
    install_translation(locale)
    assert grouped(1234567.2) == number
