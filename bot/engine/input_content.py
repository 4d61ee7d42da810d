"""Stores an input's words, and notes which of its files to download."""

from datetime import datetime

from sqlalchemy import Connection

from domain.events.conversation import Redacted, SharedFile
from handlers.dialogue.turn import Turn
from handlers.messages.inbound import LARGEST_FILE, TOO_LARGE, Inbound, Typed
from storage.db import files, redaction
from storage.db.texts import Texts


class RedactableTexts(Texts):
    """The stored texts as a turn has them, which can also redact a line."""

    def __init__(self, connection: Connection, now: datetime) -> None:
        super().__init__(connection)
        self._now = now

    def redact(self, entry: int, by: str) -> Redacted:
        event = redaction.redact(self._connection, entry, by, self._now)
        for digest in event.texts:
            self._words.pop(digest, None)
        return event


def shared_files(connection: Connection, turn: Turn, inbound: Inbound) -> tuple[SharedFile, ...]:
    """Only notes what to fetch, because a download would outlast the time for an acknowledgement."""
    shared = []
    for file in inbound.files if isinstance(inbound, Typed) else ():
        ref, reason = "", ""
        if file.size > LARGEST_FILE:
            reason = TOO_LARGE
        elif not file.handle:
            reason = "the chat service does not give it to the bot"
        elif turn.number is None:
            reason = "it was not sent to an incident"
        else:
            ref = files.add_pending(
                connection, inbound.key, turn.number, inbound.source.platform, file.handle, turn.now
            )
        name = turn.keep(file.name)
        shared.append(
            SharedFile(name=name, media_type=file.media_type, size=file.size, ref=ref, not_saved=reason)
        )
    return tuple(shared)
