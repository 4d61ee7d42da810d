"""Asks the command coordinator to spare a coordinator for an operational role, and announces the answer."""

from collections.abc import Iterator

from domain.events.coordination import ConsentAnswered, ConsentAsked, ConsentChased, ConsentEnded
from domain.model.incident import Incident
from domain.queries.coordinators import is_responder
from handlers.dialogue.registry import (
    announces,
)
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import (
    contact_of,
    present,
)
from handlers.subjects.scene.grammar import title_of


@announces(ConsentAsked)
def _consent_asked(turn: Turn, event: ConsentAsked) -> Iterator[Notice]:
    asked = turn.county.incidents[event.incident].team.command
    yield Notice(
        Live("consent", event.incident, about=event.person),
        people=present(asked) or turn.dispatchers,
        urgent=True,
    )
    if event.request:
        card = Card(
            f"Request {event.request} may yet be filled: {asked or 'dispatch'} is being asked to spare "
            f"{event.person}, a coordinator, as {event.role}"
        )
        yield Notice(card, event.incident, room=True, alert=(event.by,))
        return
    card = Card(
        f"NOT ASSIGNED YET. {event.person} holds a post, so the command coordinator ({asked}) is being asked."
    )
    yield Notice(card, event.incident, sender=True)


@announces(ConsentChased)
def _consent_chased(turn: Turn, event: ConsentChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    asked = incident.team.command
    yield Notice(
        Live("consent", incident.number, about=event.person),
        people=present(asked, *turn.dispatchers),
        urgent=True,
    )
    whom = contact_of(turn.view, asked) if asked else "dispatch"
    card = Card(f"{event.person} is still NOT ASSIGNED: raise {whom} by radio, or name someone else")
    yield Notice(card, incident.number, people=incident.commanders, urgent=True)


def _left_post(incident: Incident, name: str) -> Notice:
    card = Card(
        f"You have left your post at {incident.name}, and now answer to command. Take off the "
        "coordination vest."
    )
    return Notice(card, incident.number, people=(name,), urgent=True)


@announces(ConsentEnded)
def _consent_ended(turn: Turn, event: ConsentEnded) -> Iterator[Notice]:
    incident, person = turn.county.incidents[event.incident], turn.county.people.get(event.person)
    if person and is_responder(turn.county, incident, person):
        yield _left_post(incident, person.name)


@announces(ConsentAnswered)
def _consent_answered(turn: Turn, event: ConsentAnswered) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    if event.given and event.person in incident.team.wanted_for:
        card = Card(f"{event.by} can spare {event.person}, who is now being asked to go as {event.role}")
        yield Notice(card, incident.number, sender=True, room=True, quiet=True)
    elif event.given:
        yield _left_post(incident, event.person)
    else:
        card = Card(f"{event.by} cannot spare {event.person} as {title_of(event.role)}")
        yield Notice(
            card, incident.number, sender=True, people=turn.others(*incident.commanders), urgent=True
        )
