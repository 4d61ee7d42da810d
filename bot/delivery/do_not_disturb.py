"""Tries other routes when Do Not Disturb silences an urgent message, and reports if none is left."""

from dataclasses import replace

from bot.engine import outbox_items
from bot.engine.transaction import Transaction
from domain.events.ordering import OffersSilenced
from handlers.messages.notices import Live
from handlers.messages.rooms import GATEWAY, Reach
from storage.db import outbox
from storage.db.outbox import Row


def use_other_routes(tx: Transaction, reach: Reach, row: Row, name: str) -> None:
    """`row` is a direct message to them, or a room's message that mentions them."""
    item, person = outbox_items.unpack(row), tx.county.directory.recipient(name)
    if person is None:
        return
    batch = row.batch if item.person else row.batch + name
    if item.person:
        outbox.change(tx.connection, row.id, parcel={**row.parcel, "silenced": True})
    routes = reach.accounts(tx.county, person) | ({GATEWAY: name} if reach.by_gateway(person) else {})
    used = {row.platform, *(copy.platform for copy in outbox.batch(tx.connection, batch))}
    for platform, chat in routes.items():
        if platform not in used:
            copy = replace(outbox_items.readdressed(item, name, chat), topic="", pin=False, quiet=False)
            queued = outbox_items.pack(copy, platform, row.incident, tx.now, row.priority, row.live, batch)
            outbox.add(tx.connection, [queued])
    report_if_unheard(tx, row)


def report_if_unheard(tx: Transaction, row: Row) -> None:
    """Call it when a copy of an offer is silenced or fails, which may have been the last that could sound."""
    item, incident = outbox_items.unpack(row), tx.county.incidents.get(row.incident or 0)
    if not (item.newest_offer and incident and incident.open):
        return
    live = Live.parse(row.live)
    unheard = tuple(
        offer.number
        for offer in incident.request(live.request).pending_offers
        if offer.number <= item.newest_offer and item.person in offer.recipients
        if _all_silent(tx, [replace(live, about=name) for name in offer.recipients], offer.number)
    )
    if unheard:
        tx.observe(OffersSilenced(incident=incident.number, request=live.request, offers=unheard))


def _all_silent(tx: Transaction, cards: list[Live], offer: int) -> bool:
    batches = {
        row.batch
        for card in cards
        for row in outbox.showing(tx.connection, card.incident, card.key)
        if outbox_items.unpack(row).newest_offer >= offer
    }
    copies = [copy for batch in batches for copy in outbox.batch(tx.connection, batch)]
    down = tx.county.outages.down
    going = [c for c in copies if c.state != "failed" and (c.ref or c.platform not in down)]
    return bool(going) and all(outbox_items.unpack(copy).silenced for copy in going)
