"""A spool → the source of the first tier, a tile at a time. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Array, indexes
from ..base.cache import Cache
from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.table import Table
from ..base.text import grouped, tr
from ..generalize.classes import class_name, number_classes
from ..generalize.values import as_numbers, marks
from ..intake.spool import Spool
from ..model.description import Field, Kind
from ..model.ladder import FIRST_MADE_PART, id_of
from .frame import meets
from .giants import MOST_VERTICES
from .pieces import Pieces
from .plan import Plan
from .tallies import COVER, IMPORTANCE, SEAL, between, hashed, of_features
from .tile import Tile
from .tiling import MOST_SPOTS, VERTICES_A_FACE, Load

_CACHED_BYTES = 150_000_000


class Supply:
    """`fields` are the stored ones."""

    def __init__(self, spool: Spool, fields: Sequence[Field], plan: Plan) -> None:
        self._spool, self._plan, self._rules = spool, plan, plan.rules
        self._merged = [field for field in fields if field.merge != "inherit"]
        self._source_name = {stored: own.name for stored, own in zip(fields, spool.fields)}
        self._is_heavy = spool.vertices > MOST_VERTICES
        largest = int((50 * spool.vertices + 200 * spool.faces).max(initial=0))
        self._heavy: Cache[Pieces] = Cache(max(_CACHED_BYTES, 2 * largest))
        self._around, self._near, self._near_boxes = Window(0, 0, 0, 0), indexes(0), np.zeros((0, 4))

    def load(self, progress: Progress) -> Load:
        spool, frame, stride = self._spool, self._rules.frame, 1 + len(self._spool) // MOST_SPOTS
        light = indexes(len(spool))[::stride]
        light = light[~self._is_heavy[light] & np.isfinite(spool.box[light, 0])]
        middle = (spool.box[light, :2] + spool.box[light, 2:]) / 2
        spots, faces = (
            [frame.spots(*middle.T)],
            [(spool.faces[light] + spool.vertices[light] / VERTICES_A_FACE) * stride],
        )
        for index in np.flatnonzero(self._is_heavy & np.isfinite(spool.box[:, 0])).tolist():
            progress.check()
            x, y, pieces, vertices = self._of_heavy(index).load()
            spots.append(frame.spots(x, y))
            faces.append(pieces + vertices / VERTICES_A_FACE)
        return Load(np.concatenate(spots), np.concatenate(faces))

    def tables_for(self, tile: Tile) -> dict[str, Table]:
        spool, index = self._spool, self._meeting(tile.window)
        light, heavy = index[~self._is_heavy[index]], index[self._is_heavy[index]]
        found = [(light, self._pieces(light)), *((one, self._of_heavy(int(one[0]))) for one in heavy[:, None])]
        tables = [(features, pieces.within(tile.window)) for features, pieces in found]
        table = Table.joined(one.adding(feature=features[one["feature"]]) for features, one in tables)
        table = table.take(np.lexsort((table["part"], spool.records[table["feature"]])))
        return {"pieces": self._described(table)} if table.count else {}

    def class_names(self, index: Array) -> tuple[Array, list[str]]:
        """The class number of these features, and the name of each class."""
        name = str(self._plan.settings.get("region_field", self._plan.choices.class_field))
        if not name and not self._plan.choices.has_legend:
            return np.zeros(len(index), np.int64), number_classes([None])[1]
        return number_classes((self._spool.coded(name) if name else self._spool.classes())[index])

    def _meeting(self, window: Window) -> Array:
        """Tiles come in an order in which the next is near, so most are served from the features around the last."""
        if not self._around.covers(window):
            self._around = window.grown(2 * window.size)
            self._near = np.flatnonzero(meets(self._spool.box, self._around))
            self._near_boxes = np.asfortranarray(self._spool.box.take(self._near, axis=0))
        return self._near[meets(self._near_boxes, window)]

    def _pieces(self, index: Array) -> Pieces:
        spool = self._spool
        return Pieces(spool.take(index, ()).wkbs, spool.box[index], spool.geometry, spool.units, self._rules.frame)

    def _of_heavy(self, index: int) -> Pieces:
        return self._heavy.get(index) or self._heavy.keep(index, self._pieces(np.array([index])))

    def _described(self, table: Table) -> Table:
        """With the identity and the tallies of each piece."""
        rules, part = self._rules, table["part"]
        index, feature = np.unique(table["feature"], return_inverse=True)
        record = self._spool.records[index][feature]
        if part.max() >= FIRST_MADE_PART - 1:
            message = tr("A feature has more than {limit} parts. Split it first (Multipart to Singleparts).")
            raise TgapError(message.format(limit=grouped(FIRST_MADE_PART - 2)))
        is_polygon = rules.geometry == "polygon"
        is_plain, are_units = (is_polygon and rules.kind is kind for kind in (Kind.PLAIN, Kind.UNITS))
        key = record if are_units else id_of(record, part)
        numbers, names = self.class_names(index)
        identity = Table(
            key=key,
            spot=table["label_spot" if are_units else "spot"],
            label=key if is_plain else record,
            label_spot=table["spot" if is_plain else "label_spot"],
            own_spot=table["spot"],
        ).adding({"class": marks(names)[numbers][feature]})

        tallies = of_features(self._merged, self._merged_columns(index), len(index))
        weight = self._plan.choices.weights_of(names)[numbers]
        tallies.update({SEAL: hashed(self._spool.records[index]), "*" + COVER[1:]: weight})
        if not is_polygon:
            del tallies["*" + COVER[1:]]
            identity.update(self._traits(index, numbers, names, weight).take(feature))
        elif name := self._plan.choices.importance_field:
            measure = as_numbers(self._spool.take(index, [name], shapes=False).columns[0])
            tallies[IMPORTANCE] = np.nan_to_num(measure, posinf=0) * weight
        else:
            is_house = np.isin(marks(names), rules.house_classes)[numbers]
            tallies["*" + IMPORTANCE[1:]] = weight * np.where(is_house, rules.house_weight, 1)
        tallies = between(tallies.take(feature), table["before"], table["after"])
        if is_plain:
            tallies[SEAL] = hashed(key)
        identity.update(table.only("mark", "last_mark") if "mark" in table else {})
        return identity.adding({**table.only("wkb", "area", "was_invalid", "is_all_in_view"), **tallies})

    def _traits(self, index: Array, numbers: Array, names: list[str], weight: Array) -> Table:
        """What ranks a point or a line, and the `look` in which lines must agree to join. Heights start with #."""
        spool, choices, heights = self._spool, self._plan.choices, self._rules.height_fields
        if name := choices.importance_field:
            weight = weight * np.nan_to_num(as_numbers(spool.take(index, [name], shapes=False).columns[0]), posinf=0)
        traits = Table(given=weight, favour=np.array([choices.favours.get(one, 1) for one in names], float)[numbers])
        if spool.geometry == "line":
            batch = spool.take(index, [*heights, *choices.label_fields], shapes=False)
            looks = [
                marks(list(map(class_name, one)))
                for one in (*batch.columns[len(heights) :], list[object](batch.classes))
                if one
            ]
            traits.update({f"#{name}": as_numbers(column) for name, column in zip(heights, batch.columns)})
            traits["look"], traits["label_box"] = hashed(marks(names)[numbers], *looks), spool.box[index]
            traits["is_shared"] = np.zeros(len(index), bool)
        return traits

    def _merged_columns(self, index: Array) -> list[list[object]]:
        """As the file will give them back. A count and an id need none."""
        read = [field for field in self._merged if field.merge not in ("count", "id")]
        names = [self._source_name[field] for field in read]
        found = dict(zip(read, self._spool.take(index, names, shapes=False).columns)) if read else {}
        for field in read:
            if field.kind in ("boolean", "real"):
                found[field] = [None if one is None or one != one else float(one) for one in found[field]]  # type: ignore[arg-type]
        return [found.get(field, []) for field in self._merged]
