"""The notes that the jobs of a build in parts hand each other. The file keeps them for the next update."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Mapping

NOTES = "tgap_notes"
PLAN, LOOSE = "plan", "loose"  # the topics that readers need too


class Notes:
    """A note has a topic, and goes from one number to another, or to the same."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def create(self) -> None:
        self._db.execute(
            "CREATE TABLE tgap_notes"
            " (topic TEXT, sender INTEGER, receiver INTEGER, data BLOB NOT NULL, UNIQUE (topic, sender, receiver))"
        )
        self._db.execute("CREATE INDEX tgap_notes_by_receiver ON tgap_notes (topic, receiver, sender)")

    def post(self, topic: str, sender: int, by_receiver: Mapping[int, bytes]) -> set[int]:
        """Replace all that the sender has said on the topic. Returns the receivers for whom that is a change."""
        query = "SELECT receiver, data FROM tgap_notes WHERE topic = ? AND sender = ?"
        before = dict(self._db.execute(query, (topic, sender)).fetchall())
        changed = {one for one in {*before, *by_receiver} if before.get(one) != by_receiver.get(one)}
        for one in sorted(changed):
            self._db.execute(
                "DELETE FROM tgap_notes WHERE topic = ? AND sender = ? AND receiver = ?", (topic, sender, one)
            )
            if one in by_receiver:
                self._db.execute("INSERT INTO tgap_notes VALUES (?, ?, ?, ?)", (topic, sender, one, by_receiver[one]))
        return changed

    def keep(self, topic: str, number: int, data: bytes) -> bool:
        """A note to itself. Returns whether it has changed."""
        return bool(self.post(topic, number, {number: data}))

    def kept(self, topic: str, number: int) -> bytes | None:
        return next(iter(self.received(topic, number)), None)

    def received(self, topic: str, receiver: int) -> list[bytes]:
        query = "SELECT data FROM tgap_notes WHERE topic = ? AND receiver = ? ORDER BY sender"
        return [data for (data,) in self._db.execute(query, (topic, receiver))]

    def senders(self, topic: str, receivers: Iterable[int]) -> set[int]:
        query = "SELECT sender FROM tgap_notes WHERE topic = ? AND receiver = ?"
        return {sender for one in receivers for (sender,) in self._db.execute(query, (topic, one))}

    def all_on(self, topic: str) -> dict[int, bytes]:
        """By sender, of those that go to one receiver."""
        return dict(self._db.execute("SELECT sender, data FROM tgap_notes WHERE topic = ? ORDER BY sender", (topic,)))
