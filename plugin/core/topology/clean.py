"""Any polygons → a partition whose neighbours share every point of their common borders."""

from __future__ import annotations

import shapely

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import tr
from ..base.units import Units
from .gaps import fill_gaps
from .guests import Guests, find_guests
from .overlaps import find_overlapping, resolve_overlaps
from .patches import Patches, are_valid, float_noise, mend, valid_patches
from .repairs import Repairs
from .rings import Rings
from .slivers import dissolve_slivers
from .snap import snap, without_specks

_ROUNDS = 24
_SNAPPING_ROUNDS = 4  # Snapping and noding can undo each other; later rounds only node.
_PATIENT_ROUNDS = 12
_AUTOMATIC_SNAP = 0.001  # m, or this share of the mean segment if that is less


class NoPolygons(TgapError):
    def __init__(self) -> None:
        super().__init__(
            tr("The layer has no polygon with an area. Check its filter, its selection and the snapping distance.")
        )


def clean(
    geometries: Array,
    units: Units,
    snap_metres: float | None,
    repairs: Repairs,
    progress: Progress,
    *,
    is_strict: bool = False,
) -> tuple[Rings, Array, Guests]:
    """Return the rings of the faces, the index of each face's source geometry, and the geometries that have no face.

    One repair can call for another, so the checks repeat until all pass. Clean input takes one round.
    Segments as short as rounding go if the repairs do not settle, or at once if `is_strict`.
    """
    patches = as_given = valid_patches(geometries, repairs, progress.part(0, 0.25))
    _require_polygons(patches)
    noise = float_noise(patches.polygon)
    hair = max(noise, _automatic_reach(patches, units))
    reach = hair if snap_metres is None else max(noise, snap_metres / units.metres)
    overlays = 0
    for attempt in range(_ROUNDS):
        watch = progress.part(0.25, 1) if attempt == 0 else progress.quiet()
        _require_polygons(patches)
        rings = watch.call(Rings.of, patches.polygon, watch.quiet())
        now = reach if attempt < _SNAPPING_ROUNDS else noise
        rings, bent = (
            without_specks(rings, noise) if is_strict or attempt >= _PATIENT_ROUNDS else (rings, patches.source[:0])
        )
        if is_snapped := not len(bent):
            rings, bent = snap(rings, patches.source, now, noise, repairs, watch.part(0.3, 0.9))
        if len(bent):
            shapes = rings.polygons(bent)
            broken = ~are_valid(shapes, watch.quiet())
            shapes[broken] = mend(shapes[broken])
            collapsed = bent[~(shapely.area(shapes) > 0)]
            repairs.add_at("sliver", patches.source[collapsed], patches.polygon[collapsed])
            patches = patches.replacing(bent, shapes, broken)
            if broken.any() or not is_snapped:
                continue
        if len(faulty := find_overlapping(rings, patches.polygon, watch.part(0.9, 1))):
            patches = resolve_overlaps(patches, faulty, 4**overlays, repairs, watch.quiet())
            overlays += 1
        elif (tidied := dissolve_slivers(patches, rings, min(hair, reach), repairs)) is not None:
            patches = tidied
        elif (snap_metres or repairs.has_snapped()) and (
            filled := fill_gaps(patches, rings, reach, repairs, watch.quiet())
        ):
            patches = filled
        else:
            return rings, patches.source, find_guests(as_given, patches, watch.quiet())
    raise TgapError(tr("The borders could not be untangled. Try another snapping distance, such as 0.01 m."))


def _automatic_reach(patches: Patches, units: Units) -> float:
    mean_segment = shapely.length(patches.polygon).sum() / shapely.get_num_coordinates(patches.polygon).sum()
    return _AUTOMATIC_SNAP * min(1 / units.metres, float(mean_segment))


def _require_polygons(patches: Patches) -> None:
    if not len(patches.polygon):
        raise NoPolygons
