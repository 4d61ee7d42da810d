"""Who is told of a new channel."""

from collections.abc import Iterator

from domain.events.radio import ChannelAdded, ChannelAssigned
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.messages.wording import present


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
    alert = turn.others(*crews_of(turn.county, incident, users))
    yield Notice(card, incident.number, sender=event.by is not None, room=True, alert=alert, quiet=not alert)


@announces(ChannelAdded)
def _added(turn: Turn, event: ChannelAdded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        " ".join(present(f"{incident.name} also has {event.channel}", event.purpose)),
        ("Stay on your channel until command moves you.",),
        footer=f"Asked for by {event.by}",
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(*turn.dispatchers))
