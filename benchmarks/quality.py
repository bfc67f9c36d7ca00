"""How true the coarse maps are to the source, and how many rows the structure takes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from datasets import CLASS_FIELD, REAL, WORK, built, source
from headless import run
from measure import print_table
from qgis.core import QgsVectorLayer
from support.files import count, sql
from support.oracle import source_ids_by_face

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.forms.classic import count_rows
from tgap.plugin.core.forms.history import History
from tgap.plugin.core.store.read import Store

_FACE_COUNTS = {"buchholz": (2000, 734, 200), "europe": (10_000, 3000, 1000), "habitat": (100_000, 30_000, 5000)}


def classes_kept() -> None:
    """Without a class field the longest border wins, which is what QGIS's Eliminate does."""

    def rows(name: str) -> Iterator[Sequence[object]]:
        by_border = WORK / "by-border_tgap.gpkg"
        run("tgap:build", INPUT=str(source(name)), OUTPUT=str(by_border))
        features = QgsVectorLayer(str(source(name))).getFeatures()
        class_of = {feature.id(): feature[CLASS_FIELD[name]] for feature in features}
        for faces in _FACE_COUNTS[name]:
            shares = (*_truth(built(name).path, faces, class_of), *_truth(by_border, faces, class_of))
            yield name, faces, *(f"{share:.1%}" for share in shares)

    header = "Layer", "Faces", "Area that keeps its class", "Drift", "Longest border: keeps", "Longest border: drift"
    print_table(header, (row for name in _FACE_COUNTS for row in rows(name)))


def _truth(path: Path, faces: int, class_of: dict[int, int]) -> tuple[float, float]:
    """The share of the area that keeps its class, and half the summed changes in the classes' shares."""
    ends = sql(path, "SELECT imp_high FROM tgap_faces ORDER BY imp_high")
    lows, highs = np.sort(np.ravel(sql(path, "SELECT imp_low FROM tgap_faces"))), np.ravel(ends)
    shown = np.searchsorted(lows, highs, "right") - np.searchsorted(highs, highs, "right")
    imp_sel = repr(float(highs[np.argmin(abs(shown - faces))]))
    ids = np.ravel(
        sql(path, f"SELECT face_id FROM tgap_faces WHERE imp_low <= {imp_sel} AND {imp_sel} < imp_high")
    ).tolist()
    heir = dict(sql(path, "SELECT face_id, source_fid FROM tgap_faces"))
    area_of = dict(sql(path, "SELECT source_fid, area FROM tgap_faces WHERE imp_low = 0"))
    parts = [
        (class_of[fid], class_of[heir[face]], area_of[fid])
        for face, fids in zip(ids, source_ids_by_face(path, ids))
        for fid in fids
    ]
    before, after, area = np.array(parts).T
    change = [area[after == one].sum() - area[before == one].sum() for one in np.unique(before)]
    return area[before == after].sum() / area.sum(), np.abs(change).sum() / 2 / area.sum()


def table_5() -> None:
    def row(name: str) -> Sequence[object]:
        path = built(name).path
        faces = count(path, "tgap_faces", "imp_low = 0"), count(path, "tgap_faces")
        classic = count_rows(History(Store(path), UNWATCHED))
        return name, *faces, count(path, "tgap_edges", "imp_low = 0"), classic, count(path, "tgap_edges")

    paper = "buchholz in Meijers et al.", 5537, 11_073, 16_592, 77_585, 26_787
    header = "Layer", "Base faces", "Face rows", "Base edges", "Classic edge rows", "Lean edge rows"
    print_table(header, [paper, *map(row, (*REAL, "europe"))])
