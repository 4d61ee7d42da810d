"""The secondary and air channels."""

from collections.abc import Iterator

from domain.activation.state import Use
from domain.radio import decisions
from domain.radio.events import ChannelAssigned
from domain.values import Refused
from handlers.cards import Card
from handlers.language.scanner import Scanner
from handlers.language.words import plain_words
from handlers.notices import Notice
from handlers.registry import announces, command
from handlers.turn import Turn
from handlers.units.cards import people_of

LONGEST_NAME = 40


@command("set secondary channel|set air channel|set response channel|set staging channel")
def set_channel(turn: Turn, scan: Scanner) -> None:
    use: Use = "air" if scan.word(-2).plain == "air" else "secondary"
    scan.eat("to", "is")
    typed, radio = " ".join(scan.rest().split()), turn.plan.radio
    if not 0 < len(typed) <= LONGEST_NAME:
        raise Refused(
            f"Give the channel's name, in at most {LONGEST_NAME} characters.", f"Try: set {use} channel TAC 4"
        )
    known = (
        name
        for name in (*radio.reserved, *radio.pool, *radio.air_pool)
        if plain_words(name) == plain_words(typed)
    )
    decisions.set_channel(turn.ledger, turn.person, turn.incident(), use, next(known, typed))


@announces(ChannelAssigned)
def _assigned(turn: Turn, event: ChannelAssigned) -> Iterator[Notice]:
    incident, air = turn.county.incidents[event.incident], event.use == "air"
    if not event.channel:
        card = Card(
            f"No {event.use} channel is free for {incident.name}",
            (f"Name one: set {event.use} channel NAME",),
        )
        yield Notice(card, incident.number, people=turn.coordinators)
        return
    card = Card(
        f"{incident.name}. Air channel: {event.channel}"
        if air
        else f"{incident.name}. Later units respond and stage on {event.channel}",
        ("For aircraft only, and not patched to any other.",) if air else (),
    )
    ordered = [a.resource for a in incident.active_assignments if a.request]
    users = [resource for resource in ordered if (resource.kind in turn.plan.radio.aircraft) == air]
    alert = turn.others(*people_of(turn.county, users))
    yield Notice(card, incident.number, sender=event.by is not None, room=True, alert=alert, quiet=not alert)
