"""The steps of the command, in order."""

from __future__ import annotations

from argparse import Namespace
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from ..core.base.errors import TgapError
from ..core.base.stamp import stamp_of
from ..core.base.text import grouped, tr
from ..core.build import Built, build
from ..core.intake.filling import fill
from ..core.intake.spool import Spool
from ..core.model.attributes import tell_new_names
from ..core.model.description import Extras
from ..core.model.origin import Origin
from ..core.options.choosing import options_for
from ..core.options.ranking import Options
from ..core.options.recipe import PlainRecipe
from ..core.options.values import with_real_names
from ..core.store.output import STRUCTURE, holds_structure, require_replaceable
from ..core.store.read import Store
from ..core.store.saved_styles import FACES, changed_styles
from ..core.workers.resources import Resources
from .arguments import values_of
from .console import Console
from .inputs import layer_of, open_source, origin_of, region_polygons, table_of, wanted_of
from .repairs_file import require_room_for_repairs, write_repairs
from .styles import styles_of

_READING = 0.1  # of the progress bar


def run(given: Namespace, console: Console) -> None:
    path, repairs = Path(given.output).absolute(), given.repairs and Path(given.repairs).absolute()
    resources = Resources(given.memory or None, given.workers or None, given.scheduler)
    require_replaceable(path, STRUCTURE)
    if repairs:
        require_room_for_repairs(repairs, path)
    with ExitStack() as stack:
        spool, options, recipe = _read(given, path, console, stack)
        if given.scheduler and not spool.is_large:
            console.inform(
                tr(
                    "A layer of up to 100,000 faces is built on this computer, if it fits in memory. "
                    "The cluster is not used then."
                )
            )
        styles = styles_of(spool, options.class_field)
        stored = recipe.completed(spool, options, styles, {}).to_json()
        styles.update(changed_styles(path, spool.geometry) if _was_built_from(recipe.source, path) else {})
        with console.cancelling_gently():
            built = build(
                spool,
                options,
                path,
                style=styles.pop(FACES),
                extras=Extras(styles, stored),
                warn=console.warn,
                progress=console.progress.part(_READING, 1),
                resources=resources,
            )
            if repairs:
                write_repairs(repairs, built.repairs.items, spool.feature_ids, spool.crs)
    _report(built, path, len(spool), console)


def _read(given: Namespace, path: Path, console: Console, keeping: ExitStack) -> tuple[Spool, Options, PlainRecipe]:
    """All that can be wrong is tried before the first feature is read, and the source is closed after the last."""
    wanted, progress = wanted_of(given.source), console.progress
    wanted = wanted._replace(
        layer=given.layer or wanted.layer, where=given.where, sql=given.sql, encoding=given.encoding
    )
    if holds_structure(Path(wanted.source)):
        message = tr("{path} is a vario-scale file already. Give the layer that it was built from.")
        raise TgapError(message.format(path=wanted.source))
    named = {"WEIGHTS": given.weights, "COMPATIBILITY": given.compatibility}
    tables = {name: table_of(text) for name, text in named.items() if text}
    with ExitStack() as stack:
        source = stack.enter_context(open_source(wanted))
        regions = stack.enter_context(open_source(wanted_of(given.region_layer))) if given.region_layer else None
        layer = layer_of(source, given.crs, console.warn)
        crs = (layer.crs.authority_id or f"WKT:{layer.crs.wkt2}") if given.crs else ""
        values = with_real_names(values_of(given), [field.name for field in layer.fields])
        origins = origin_of(source, path, given.encoding, crs), regions and origin_of(regions, path)
        recipe = PlainRecipe(*origins, values, stamp=stamp_of(source.file))
        reading = progress.part(0, _READING, tr("Reading the layer"))
        spool = keeping.enter_context(fill(layer, source.batches, source.expected, path.parent, console.warn, reading))
        tell_new_names(spool.fields, console.inform, console.warn)
        read_regions = regions and partial(region_polygons, regions, layer, progress.quiet())
        return spool, options_for(spool, values, tables, read_regions, None, console.warn, progress), recipe


def _was_built_from(source: Origin, path: Path) -> bool:
    """QGIS may leave out the name of a file's only layer."""
    try:
        earlier = Store(path).recipe().get("source", {})
    except TgapError:
        return False
    return earlier.get("source") in (source.source, source.source.partition("|")[0])


def _report(built: Built, asked: Path, count: int, console: Console) -> None:
    for line in built.repairs.summary():
        console.warn(line)
    if built.path != asked:
        console.warn(tr("Another program has {path} open, so the result has another name.").format(path=asked))
    message = tr("Built {path} from {count} features, as a map of the kind {kind}.")
    console.inform(message.format(path=built.path, count=grouped(count), kind=built.description.kind))
