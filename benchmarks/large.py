"""Layers that are built in parts: what they take, and whether the parts show."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pytest
import shapely
from datasets import CLASS_FIELD, WORK, built, source
from headless import run
from measure import print_table
from support.core import map_at
from support.parts import plan_of

from tgap.plugin.core.intake import spool
from tgap.plugin.core.model.ladder import scale_at

_STRIP = 0.004  # m on screen, on either side of a rim


def within_memory() -> None:
    def row(name: str, kind: int) -> Sequence[object]:
        ours = built(name, kind, memory=3)
        ratio = ours.seconds / built("habitat", kind, memory=3).seconds if "habitat" in name else ""
        return name, kind, ours.seconds, ratio, ours.megabytes, ours.path.stat().st_size / 1e6

    cases = (
        ("habitat", 0),
        ("habitat-4x4", 0),
        ("ocean-1000000", 0),
        ("castellon-10", 2),
        ("liege-10", 1),
        ("places-10", 1),
    )
    print_table(["Layer", "KIND", "(s)", "× habitat", "Memory (MB)", "File (MB)"], (row(*case) for case in cases))


def seams() -> None:
    """The land along a rim may differ from the rest by nature, so a whole build of it is the yardstick."""
    ours, whole = built("habitat").path, WORK / "whole_tgap.gpkg"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spool, "MOST_WHOLE", 10**9)
        run("tgap:build", INPUT=str(source("habitat")), CLASS_FIELD=CLASS_FIELD["habitat"], OUTPUT=str(whole))
    tiers = plan_of(ours).tiers

    def row(number: int, before_end: int) -> Sequence[object]:
        scale = float(scale_at(tiers[number].end - before_end))
        rims = shapely.union_all([shapely.box(*tile.rectangle).boundary for tile in tiers[number].tiles.values()])
        strip = rims.buffer(scale * _STRIP)
        return round(scale), number, *(_odds(ours, scale, strip) / _odds(whole, scale, strip))

    cases = ((number, steps) for number in range(len(tiers) - 1) for steps in (128, 64, 1, -64))
    print_table(["Scale", "Rims of tier", "Faces", "Vertices"], (row(*case) for case in cases))


def _odds(path: Path, scale: float, strip: shapely.Geometry) -> np.ndarray:
    """The faces and the vertices in the strip, against those elsewhere."""
    polygons = map_at(path, scale).polygons
    places = shapely.get_coordinates(shapely.point_on_surface(polygons)), shapely.get_coordinates(polygons)
    shares = np.array([shapely.contains_xy(strip, *xy.T).mean() for xy in places])
    return shares / (1 - shares)
