"""Turns an outbox row into one call to a platform, with its address and its card drawn afresh."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from bot.delivery.platform import Address, Operation, Outgoing
from bot.engine import outbox_items
from bot.engine.outbox_items import OutboxItem
from bot.engine.transaction import Transaction
from domain.model.county import County
from domain.model.plan import Person
from handlers.dialogue.registry import FILES, draw
from handlers.messages.cards import Card
from handlers.messages.files import FileAsked
from handlers.messages.notices import Live
from handlers.messages.rooms import bound_chats, group_for
from handlers.messages.wording import with_drill_mark
from storage.db import outbox
from storage.db.outbox import Row


@dataclass(frozen=True)
class SendJob:
    row: Row
    item: OutboxItem
    operation: Operation
    address: Address
    message: Outgoing
    ref: str = ""
    digest: str = ""
    users: dict[str, str] = field(default_factory=dict)
    """Names by id, of those to invite or mention."""
    name: str = ""
    """Of the file, or of the incident whose room is opened."""
    make: Callable[[], bytes] = bytes
    """Makes the file."""
    person: Person | None = None
    """Whom the gateway is to reach."""
    bound: dict[str, str] = field(default_factory=dict)
    """The county's standing chats, for a removal."""

    @property
    def must_sound(self) -> dict[str, str]:
        """Names by id, of those whom an urgent message is meant to wake."""
        if self.operation != "send" or self.row.priority > outbox.URGENT or self.message.quiet or self.person:
            return {}
        return {self.address.chat: self.item.person} if self.item.person else self.users


def operation_of(row: Row) -> Operation:
    return "edit" if row.ref else outbox_items.unpack(row).task


def address_of(county: County, row: Row) -> Address:
    item = outbox_items.unpack(row)
    chat, topic = item.chat, item.topic
    if item.task == "open_room":
        chat = group_for(county, row.platform)
    elif not chat and (room := county.incidents[row.incident or 0].rooms.get(row.platform)):
        chat, topic = room.chat, room.topic
    return Address(county.conversations.chat_now(chat), topic)


def card_of(tx: Transaction, row: Row) -> Card:
    return draw(tx.turn.view, Live.parse(row.live)) if row.live else outbox_items.unpack(row).card or Card("")


def job_for(tx: Transaction, row: Row) -> SendJob:
    county, item, card = tx.county, outbox_items.unpack(row), card_of(tx, row)
    users = {
        user: name
        for name in item.people
        if name in county.people and (user := county.people[name].accounts.get(row.platform))
    }
    parent = item.parent
    if item.under and not parent:
        parent = next((copy.ref for copy in outbox.copies(tx.connection, item.under, row.lane)), "")
    # The time makes the key differ from any that an earlier database left in the same chat.
    key = f"{row.id}-{row.queued_at.timestamp():.0f}"
    shown = with_drill_mark(county, row.incident, card).reworded(tx.texts.spell_out)
    message = Outgoing(key, shown, parent, tuple(users), item.quiet)
    job = SendJob(
        row,
        item,
        operation_of(row),
        address_of(county, row),
        message,
        row.ref or parent,
        outbox_items.digest(card),
        users,
    )
    if item.task == "open_room":
        return replace(job, name=county.incidents[row.incident or 0].label)
    if item.task == "remove":
        return replace(job, bound=bound_chats(county, row.platform))
    if item.task == "upload":
        kind, *arguments = item.file.split(":")
        file = FILES[kind](FileAsked(tx.turn.view, row.incident, arguments, tx.journal))
        return replace(job, name=file.name, make=file.make)
    return job
