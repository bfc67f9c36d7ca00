"""Build small layers in parts."""

from contextlib import contextmanager

import pytest

from tgap.plugin.core.intake import spool
from tgap.plugin.core.model.ladder import scale_at
from tgap.plugin.core.parts import tiling
from tgap.plugin.core.parts.building import stored_plan
from tgap.plugin.core.store.read import Store


@contextmanager
def small_tiles(load=150):
    """Every build in here is in parts, with tiles of about so many faces."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spool, "MOST_WHOLE", 0)
        patch.setattr(tiling, "TILE_LOAD", load)
        yield


def plan_of(path):
    with Store(path).connection() as db:
        return stored_plan(db)


def telling_scales(path):
    """The source, and a scale just before, just after and well after the end of each tier."""
    ends = [tier.end for tier in plan_of(path).tiers[:-1]]
    return [0, *(float(scale_at(end + step)) for end in ends for step in (-40, 1, 80))]
