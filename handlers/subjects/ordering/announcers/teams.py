"""Tells a team's crews when it forms up."""

from collections.abc import Iterator

from domain.events.ordering import FormsUp
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.subjects.ordering.cards.request import place_line


@announces(FormsUp)
def _forms_up(turn: Turn, event: FormsUp) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    members = (a.resource for a in incident.active_assignments if a.request == request.number)
    card = Card(
        f"{request.designator} forms up at {turn.view.time(event.when)}",
        (place_line(turn.view, incident, request),),
        footer=f"Set by {event.by}",
    )
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*crews_of(turn.county, incident, members)),
    )
