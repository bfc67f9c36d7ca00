"""Bring a file up to date by the least work: none, in place where the source has changed, or a full build."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...bridge.values import qgis_crs
from ...core.base.errors import NotLocal, Rebuilt
from ...core.base.geometry import Window
from ...core.base.progress import Progress
from ...core.base.stamp import stamp_of
from ...core.base.text import grouped, tr
from ...core.intake.spool import Spool
from ...core.model.description import Kind
from ...core.options.ranking import Options
from ...core.store.read import Store
from ...renderer.layers import layers_on
from ...styling.qml import is_same_style, without_table_state
from ..base import Parameters
from .algorithm import READING, Building, Log, Made
from .edits import EDITS, table_of
from .looks import FACES
from .reading import read_some
from .recipe import Recipe
from .selections import Renumbering

if TYPE_CHECKING:
    from sqlite3 import Connection

    from ...core.update.changes import Changes
    from ...core.update.local import Fetch


class Updating(Building):
    """`order` must set the two attributes below."""

    _is_full: bool
    _reported: set[int] | None  # the ids of all features that may have changed, if QGIS knows them

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        super().take(parameters, context)
        self._table = table_of(self._order.source.layer)
        self._renumbering: Renumbering | None = None
        self._is_shown = bool(context.project() and layers_on(str(self._order.path), context.project()))

    def deliver(self, results: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        super().deliver(results, context, feedback)
        if self._renumbering is not None and context.project() is not None:
            self._renumbering.carry_selections(layers_on(results["OUTPUT"], context.project()))

    def _make(self, log: Log, progress: Progress) -> Made:
        from ...core.update.reported import NeedsSearch

        if self._reported and not self._is_full:
            with suppress(NeedsSearch, NotLocal, Rebuilt):
                return self._take_reported(self._reported, log, progress)
        with self._read(log, progress.part(0, READING)) as spool:
            options = self._options(spool, log.warn, progress)
            while True:
                with suppress(Rebuilt):  # Another update came first.
                    return self._take_all(spool, options, log, progress.part(READING, 1))

    def _take_reported(self, fids: set[int], log: Log, progress: Progress) -> Made:
        """Read only the edited features, and those around them. Whatever is in doubt goes to a search."""
        from ...core.update.belongings import put_belongings
        from ...core.update.fitting import require_fitting
        from ...core.update.reported import NeedsSearch, checksum_after, compare_some, recognise

        store, recipe, layer = Store(self._order.path), self._recipe, self._source
        earlier, description = Recipe.of(store), store.description
        if earlier is None or not description.is_in_parts or not self._is_by_id(earlier):
            raise NeedsSearch
        self._require_same_setting(store, earlier, self._cues(description.geometry))
        read = partial(read_some, layer, self._legend, description.geometry, progress, folder=store.path.parent)

        def fetch(db: Connection, windows: list[Window]) -> Spool:
            with ExitStack() as on_failure:
                recognise(db, around := on_failure.enter_context(read(windows=windows)))
                on_failure.pop_all()
            return around

        with read(ids=fids) as spool:
            require_fitting(description, spool)
            changes, last_record = compare_some(store, spool, fids, earlier.last_record)
            added, _, deleted = changes.counts
            if layer.count != description.record_count + added - deleted or spool.mixed_count:
                raise NeedsSearch
            checksum = checksum_after(earlier.checksum, changes)
            recipe = replace(
                earlier, source=recipe.source, stamp=recipe.stamp, checksum=checksum, last_record=last_record
            )
            if changes.are_none:
                log.inform(_unchanged())
                return self._restate(store, earlier, recipe, {}, log, progress)
            with self._in_place(store, spool, changes, fetch, log, progress) as db:
                if stamp_of(self._table[1]) != recipe.stamp:  # Somebody has written to the source meanwhile.
                    raise NeedsSearch
                put_belongings(db, {}, recipe.to_json(), {})
        log.inform(tr("Only the edits that QGIS has reported were read."))
        return Made(store.path)

    def _is_by_id(self, earlier: Recipe) -> bool:
        """Whether nothing but a feature's own edits can have changed what the map takes of it."""
        pick, recipe = self._order.source, self._recipe
        is_all = pick.ids is None and pick.limit < 0 and not pick.condition
        is_as_before = (
            recipe.source.subset == earlier.source.subset and recipe.source.encoding == earlier.source.encoding
        )
        has_more = self._source.layer.added_fields or (self._legend and self._legend.needs.more)
        looks = (without_table_state(one.source_style) for one in (recipe, earlier))
        return bool(is_all and is_as_before and recipe.stamp and not has_more) and is_same_style(*looks)

    def _take_all(self, spool: Spool, options: Options, log: Log, progress: Progress) -> Made:
        from ...core.update.search import search

        store = Store(self._order.path)
        earlier, description, kept = Recipe.of(store), store.description, dict[str, Any]()
        changes, last_record = search(store, spool, earlier.last_record if earlier else 0)
        self._recipe = replace(self._recipe, last_record=last_record)
        try:
            earlier, changes = self._require_same_layer(store, earlier, spool, changes)
            if not self._is_full:
                return self._take_changes(store, earlier, spool, options, changes, log, progress)
            if description.is_in_parts:  # An update cannot choose these anew, so neither does FULL.
                options = replace(options, kind=Kind(description.kind))
                kept = {"keeps_plan": True, "fields": description.fields}
        except NotLocal as reason:
            log.inform(tr("The map is built in full. {reason}").format(reason=reason))
        renumbering = Renumbering(store) if store.is_format_1 and self._is_shown else None
        made = self._build(spool, options, log, progress, **kept)
        if renumbering is not None:
            renumbering.arrive(Store(made.path))
            self._renumbering = renumbering
        return made

    def _take_changes(
        self,
        store: Store,
        earlier: Recipe,
        spool: Spool,
        options: Options,
        changes: Changes,
        log: Log,
        progress: Progress,
    ) -> Made:
        """Raises `NotLocal`."""
        from ...core.update.belongings import put_belongings
        from ...core.update.fitting import require_format_2
        from ...core.update.search import near

        description = store.description
        recipe, styles = self._belongings(spool, replace(options, kind=Kind(description.kind)))
        if changes.are_none:
            if recipe.cues != earlier.cues:
                raise NotLocal(tr("Features lie in other regions now."))
            log.inform(_unchanged())
            return self._restate(store, earlier, recipe, styles, log, progress)
        if not description.is_in_parts:
            log.inform(_summary(changes))
            require_format_2(description)
            raise NotLocal(tr("The file is a single part, which is made again. The other features keep their ids."))
        recipe, styles = _restyled(store, earlier, recipe, styles)
        with self._in_place(store, spool, changes, lambda _, windows: near(spool, windows), log, progress) as db:
            put_belongings(db, {}, recipe.to_json(), styles)
        return Made(store.path)

    @contextmanager
    def _in_place(
        self, store: Store, spool: Spool, changes: Changes, fetch: Fetch, log: Log, progress: Progress
    ) -> Iterator[Connection]:
        """Yields the transaction, for what goes with the map."""
        from ...core.update.local import updating

        description, progress = replace(store.description, **self._about()), progress.part(0, 1, tr("Updating the map"))
        warnings: list[str] = []  # They are only true once it is committed.
        with updating(
            store,
            description,
            spool,
            changes,
            fetch,
            warn=warnings.append,
            progress=progress,
            resources=self._resources,
        ) as (db, tiles):
            yield db
        for warning in warnings:
            log.warn(warning)
        log.inform(_summary(changes))
        log.inform(tr("The map was updated in place. Parts drawn again: {count}.").format(count=grouped(tiles)))

    def _require_same_layer(
        self, store: Store, earlier: Recipe | None, spool: Spool, changes: Changes | None
    ) -> tuple[Recipe, Changes]:
        from ...core.update.fitting import require_fitting, require_format_2

        if earlier is None or changes is None:
            require_format_2(store.description)
            raise NotLocal(tr("The file does not remember how it was built."))
        require_fitting(store.description, spool)
        self._require_same_setting(store, earlier, self._cues(spool.geometry))
        return earlier, changes

    def _require_same_setting(self, store: Store, earlier: Recipe, cues: dict[str, Any]) -> None:
        if qgis_crs(store.description.crs) != self._source.crs:
            raise NotLocal(tr("The CRS of the source has changed."))
        reasons = {
            "legend": tr("The classes of the legend have changed."),
            "labels": tr("The lines are labelled by other fields."),
        }
        for name, reason in reasons.items():
            if cues.get(name) != earlier.cues.get(name):
                raise NotLocal(reason)

    def _restate(
        self, store: Store, earlier: Recipe, recipe: Recipe, styles: dict[str, str], log: Log, progress: Progress
    ) -> Made:
        """With the same features, a style or the place of the source may still be new. If not, nothing is written."""
        from ...core.update.belongings import restate

        recipe, styles = _restyled(store, earlier, recipe, styles)
        about = {key: value for key, value in self._about().items() if value != getattr(store.description, key)}
        is_same_look = is_same_style(recipe.source_style, earlier.source_style)
        if styles or about or not is_same_look or recipe.source != earlier.source:
            restate(store, about, recipe.to_json(), styles, progress)
        elif earlier.stamp and recipe.stamp:
            EDITS.vouch(self._table, earlier.stamp, recipe.stamp, store.path)
        if styles:
            log.inform(tr("The style now follows that of the source."))
        return Made(store.path)

    def _about(self) -> dict[str, Any]:
        """What a description has of the layer, and no map depends on."""
        return {"name": self._source.name, "live_fields": self._look.live_fields, "credit": self._look.credit}


def _restyled(store: Store, earlier: Recipe, recipe: Recipe, styles: dict[str, str]) -> tuple[Recipe, dict[str, str]]:
    """The styles that differ from those in the file, and the recipe that goes with writing only these."""
    stored = {FACES: store.style(), **{name: store.content(name).style() for name in store.description.contents}}
    new = {name: styles[name] for name, qml in stored.items() if not is_same_style(qml, styles.get(name, qml))}
    digests = {**earlier.style_digests, **{name: recipe.style_digests[name] for name in new}}
    return replace(recipe, style_digests=digests), {name if name != FACES else "": qml for name, qml in new.items()}


def _unchanged() -> str:
    return tr("The source has not changed, so the map stays as it is.")


def _summary(changes: Changes) -> str:
    added, changed, deleted = map(grouped, changes.counts)
    text = tr("Features added: {added}, changed: {changed}, deleted: {deleted}.")
    text = text.format(added=added, changed=changed, deleted=deleted)
    if count := len(changes.renumbered.record):
        text += " " + tr("Features with another id in the source: {count}.").format(count=grouped(count))
    return text
