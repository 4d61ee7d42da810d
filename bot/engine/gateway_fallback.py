"""Makes the gateway's copy of an urgent message, which is sent only if chat fails or is slow."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import Connection

from bot.engine.outbox_items import OutboxItem
from domain.model.county import County
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.rooms import GATEWAY, Reach
from handlers.messages.wording import View, contact_of, present
from storage.db import outbox
from storage.db.outbox import Row

HOLD_FOR = timedelta(seconds=20)
"""How long chat is given to deliver it first."""


def copies(county: County, reach: Reach, notice: Notice) -> Iterator[tuple[OutboxItem, outbox.State]]:
    for name in dict.fromkeys(notice.people) if notice.urgent and not notice.file else ():
        if (person := county.people.get(name)) and reach.by_gateway(person):
            # A reminder means that chat has delivered the offer, and has been met with silence.
            silent = isinstance(notice.card, Live) and notice.card.kind == "reminder"
            in_chat = reach.accounts(county, person).keys() - county.outages.down.keys()
            card = notice.card if isinstance(notice.card, Card) else None
            item = OutboxItem(chat=name, person=name, card=card, newest_offer=notice.newest_offer)
            yield item, "held" if in_chat and not silent else "pending"


def chat_failed(connection: Connection, batch: list[Row]) -> bool:
    """Lets the gateway's copy go. Says whether there is one that has not failed too."""
    ours = [row for row in batch if row.platform == GATEWAY]
    for row in ours:
        if row.state == "held":
            outbox.change(connection, row.id, state="pending")
    return any(row.state != "failed" for row in ours)


def without_buttons(view: View, person: str, card: Card) -> Card:
    others = [each.name for each in view.county.directory.approvers if each.name != person]
    phone = f", or phone {contact_of(view, others[0])}" if others else ""
    how = f"Do not reply to this. Answer in Slack or Telegram{phone}." if card.buttons else None
    return replace(card, lines=(*present(how), *card.lines), buttons=())
