"""All that a build is given, once it has been checked."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from dataclasses import asdict, dataclass

from .base.geometry import Window
from .intake.spool import Spool
from .model.description import Description, Extras, Field
from .model.scale_law import ScaleLaw
from .options.classes import Classes
from .options.ranking import Options
from .workers.resources import Resources


@dataclass(frozen=True)
class Task:
    spool: Spool
    options: Options
    classes: Classes
    fields: tuple[Field, ...]  # as they are stored
    extras: Extras
    resources: Resources
    warn: Callable[[str], None]

    def description(self, extent: Window, law: ScaleLaw, chosen: dict[str, object]) -> Description:
        """`chosen` has the settings that the build has worked out."""
        spool, options = self.spool, self.options
        stored_name = {old.name: new.name for old, new in zip(spool.fields, self.fields)}
        compact = {"compact": True} if options.compact else {}
        return Description(
            build_id=uuid.uuid4().hex,
            name=spool.name,
            crs=spool.crs,
            extent=extent,
            fields=self.fields,
            class_field=stored_name.get(options.class_field, ""),
            settings={**asdict(options.law), "law": options.law.law.value, **chosen, **compact},
            law=law,
            kind=options.kind.value,
            geometry=spool.geometry,
            record_count=len(spool),
            live_fields=self.extras.live_fields,
            credit=self.extras.credit,
        )
