"""Stores what people typed, once. Everywhere else it stands as its salted hash between two marks.

The journal's chain therefore covers the words, and yet deleting one row removes them from journal,
outbox and snapshots alike.
"""

import hashlib
import re
import secrets

from sqlalchemy import Connection, bindparam, insert, select

from domain.model.values import Text
from storage.db.prepared import Prepared
from storage.db.schema import inbox, texts

# Unicode sets these two aside for a program's own use, so no real text holds them.
OPEN, CLOSE = "\ufdd0", "\ufdd1"
REMOVED = "[removed]"

_REFERENCE = re.compile(f"{OPEN}([0-9a-f]{{32}}){CLOSE}")
_UNSTORABLE = re.compile(f"[{OPEN}{CLOSE}\x00\ud800-\udfff]")
_ADD = Prepared(insert(texts))
_WORDS = Prepared(select(texts.c.words).where(texts.c.hash == bindparam("hash")))


def storable(typed: str) -> str:
    """Typed marks could call up someone else's words, and half a surrogate pair cannot be encoded."""
    return _UNSTORABLE.sub("\ufffd", typed)


def references(holder: str) -> list[str]:
    """The hashes of the texts that stand in a string."""
    return _REFERENCE.findall(holder)


def salted_hash(salt: str, words: str) -> str:
    return hashlib.sha256(f"{salt}\n{words}".encode()).hexdigest()[:32]


class Texts:
    """Lasts for one transaction."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._words: dict[str, str] = {}
        self._new: dict[str, tuple[str, str]] = {}

    def keep(self, words: str) -> Text:
        if words not in self._new:
            salt = secrets.token_hex(16)
            self._new[words] = salt, salted_hash(salt, words)
        digest = self._new[words][1]
        self._words[digest] = words
        return f"{OPEN}{digest}{CLOSE}"

    def spell_out(self, text: str) -> str:
        if OPEN not in text:
            return text
        return _REFERENCE.sub(lambda found: self.spell_out(self._look_up(found[1])), text)

    def lines_with(self, words: str, most: int) -> list[tuple[int, int | None, Text]]:
        """The journal entry, incident and text of the lines that hold these words, newest first."""
        query = (
            select(inbox.c.seq, inbox.c.incident, inbox.c.text)
            .distinct()
            .join(texts, texts.c.input == inbox.c.key)
            .where(texts.c.words.icontains(words, autoescape=True))
            .where(inbox.c.text.contains(texts.c.hash))
        )
        found = self._connection.execute(query.order_by(inbox.c.seq.desc()).limit(most))
        return [(row.seq, row.incident, row.text) for row in found]

    def save(self, input_key: str) -> None:
        rows = [
            {"hash": digest, "salt": salt, "words": words, "input": input_key}
            for words, (salt, digest) in self._new.items()
        ]
        if rows:
            _ADD.run(self._connection, *rows)
        self._new.clear()

    def _look_up(self, digest: str) -> str:
        if digest not in self._words:
            found = _WORDS.run(self._connection, {"hash": digest})
            self._words[digest] = found[0][0] if found else REMOVED
        return self._words[digest]
