"""Packs what is to be sent into an outbox row. Rows outlive a release, so no field is renamed or required."""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from pydantic import TypeAdapter

from handlers.messages.cards import Card
from storage.db.outbox import Row


@dataclass(frozen=True)
class OutboxItem:
    task: Literal["send", "upload", "pin", "open_room", "invite", "remove"] = "send"
    chat: str = ""
    """Empty for the incident's room, which may not have been made yet."""
    topic: str = ""
    person: str = ""
    """Whose direct message it is."""
    card: Card | None = None
    parent: str = ""
    """The ref of the message to reply under, or to pin."""
    under: str = ""
    """The key of the live card to reply under."""
    people: tuple[str, ...] = ()
    """In a room: those to mention, or to invite. For a removal: those to tell if it fails."""
    quiet: bool = False
    pin: bool = False
    newest_offer: int = 0
    file: str = ""
    silenced: bool = False
    """It was sent, but Do Not Disturb kept it from sounding."""

    def lane(self, platform: str, incident: int | None) -> str:
        return f"{platform}:{self.chat}:{self.topic}" if self.chat else room_lane(platform, incident)


_ITEM = TypeAdapter(OutboxItem)


def room_lane(platform: str, incident: int | None) -> str:
    return f"{platform}:room {incident}"


def pack(
    item: OutboxItem,
    platform: str,
    incident: int | None,
    at: datetime,
    priority: int,
    live: str,
    batch: str,
) -> Row:
    stored = _ITEM.dump_python(item, mode="json", exclude_defaults=True)
    return Row(at, priority, platform, item.lane(platform, incident), batch, incident, live, stored)


def unpack(row: Row) -> OutboxItem:
    return _ITEM.validate_python(row.parcel)


def readdressed(item: OutboxItem, person: str, chat: str) -> OutboxItem:
    """A room's message as a direct message."""
    quiet = item.quiet and person not in item.people
    return replace(item, chat=chat, person=person, people=(), parent="", quiet=quiet)


def digest(card: Card) -> str:
    return hashlib.blake2s(repr(card).encode(), digest_size=12).hexdigest()
