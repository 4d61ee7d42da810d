"""Puts a turn's effects in the outbox."""

import secrets
from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from bot.engine import gateway_fallback, outbox_items
from bot.engine.routing import route
from domain.events.conversation import Told
from handlers.dialogue.registry import draw
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Effect, Live, Notice
from handlers.messages.rooms import GATEWAY, Reach
from handlers.messages.wording import with_drill_mark
from storage.db import outbox


def queue(connection: Connection, turn: Turn, reach: Reach, effects: Sequence[Effect]) -> list[Told]:
    """Returns what the transcript should say was sent."""
    told: dict[tuple[int | None, Card], dict[str, None]] = {}
    queued: dict[tuple[object, str], outbox.Row] = {}
    rows: list[outbox.Row] = []
    stem = secrets.token_hex(8) if effects else ""
    for number, effect in enumerate(effects):
        notice = effect if isinstance(effect, Notice) else None
        live = notice.card.key if notice and isinstance(notice.card, Live) else ""
        priority = _priority(notice)
        batch, audience = f"{stem}.{number}", []
        for platform, item in route(turn, reach, effect):
            lane = item.lane(platform, effect.incident)
            if notice and notice.newcomers and outbox.copies(connection, live, lane):
                continue
            if notice and not notice.newest_offer and (earlier := queued.get((notice.card, lane))):
                # One copy in each chat, and it sounds if any would have.
                if item.quiet or not (item.person and outbox_items.unpack(earlier).quiet):
                    continue
                rows.remove(earlier)
            group = f"{batch}:{item.person}"
            rows.append(outbox_items.pack(item, platform, effect.incident, turn.now, priority, live, group))
            if notice:
                queued[notice.card, lane] = rows[-1]
            audience.append(item.person or ("a channel" if item.chat else f"#{effect.incident}"))
        for item, state in gateway_fallback.copies(turn.county, reach, notice) if notice else ():
            group = f"{batch}:{item.person}"
            row = outbox_items.pack(item, GATEWAY, effect.incident, turn.now, priority, live, group)
            # With no chat copy of its own, it is a repeat of a notice that this turn has queued already.
            if state == "pending" or item.person in audience:
                rows.append(replace(row, state=state))
        if notice and notice.journaled and audience:
            card = draw(turn.view, notice.card) if isinstance(notice.card, Live) else notice.card
            told.setdefault(
                (notice.incident, with_drill_mark(turn.county, notice.incident, card)), {}
            ).update(dict.fromkeys(audience))
    outbox.add(connection, rows)
    return [
        Told(incident=incident, to=tuple(to), text=card.text, buttons=tuple(b.label for b in card.buttons))
        for (incident, card), to in told.items()
    ]


def _priority(notice: Notice | None) -> int:
    if notice and notice.first:
        return outbox.FIRST
    if notice is None or notice.urgent:
        return outbox.URGENT
    return outbox.AWAITED if notice.alert or notice.sender or notice.pin else outbox.ORDINARY
