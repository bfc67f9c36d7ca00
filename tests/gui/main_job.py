"""Runs inside the QGIS desktop: build the sample with the copy of the plugin in this profile."""

import os

import driver
from qgis.core import QgsApplication

import tgap


def main_job():
    assert os.path.realpath(tgap.__file__).startswith(os.path.realpath(QgsApplication.qgisSettingsDirPath()))
    driver.action("tgapSample").trigger()
    yield driver.dialog
    layer = yield from driver.finished_build()
    assert layer.providerType() == "tgap"
    assert len(list(layer.getFeatures())) == 29_577


driver.play(main_job())
