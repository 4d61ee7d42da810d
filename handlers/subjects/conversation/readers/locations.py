"""A live location: one card in the room, which follows its sender."""

from datetime import timedelta

from domain.activation.commands import SetParticulars
from domain.conversation.commands import UpdateLocation
from domain.model.geography import Point
from domain.model.incident import Incident, Particulars
from domain.model.values import Refused
from handlers.dialogue import button_data
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, live, short_name, tap
from handlers.dialogue.turn import Turn
from handlers.language.positions import find_position
from handlers.messages.cards import Card
from handlers.messages.inbound import Located
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View

LEAST_MILES, FAR_MILES = 0.02, 1.0
EVERY = timedelta(minutes=1)
"""Each fix that is kept costs an edit, and Telegram allows a group only twenty calls a minute."""


def start(turn: Turn, incident: Incident, located: Located) -> None:
    _record(turn, incident, located)
    card = Live("location", incident.number, about=turn.person.name)
    turn.tell(Notice(card, incident.number, room=True, quiet=True, journaled=False))


def follow(turn: Turn, located: Located) -> None:
    """For a later fix. Nobody typed it, so it is never answered."""
    turn.outcome = "ignored"
    for incident in turn.county.open_incidents if turn.sender else ():
        last = incident.live_locations.get(turn.person.name)
        if last is None or last.message != located.source.message:
            continue
        # One that was redacted is followed no further.
        if was := find_position(turn.texts.spell_out(last.position)):
            miles = was[0].miles_to(Point(lat=located.lat, lon=located.lon))
            if miles >= (LEAST_MILES if turn.now - last.at >= EVERY or not located.live else FAR_MILES):
                turn.number, turn.outcome = incident.number, "logged"
                _record(turn, incident, located)


def _record(turn: Turn, incident: Incident, located: Located) -> None:
    position = turn.keep(f"{located.lat:.5f} {located.lon:.5f}")
    turn.do(UpdateLocation(incident=incident.number, message=located.source.message, position=position))


@live("location")
def _card(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    last = incident.live_locations[key.about]
    # The incident never moves by itself, because a commander may be driving to it, or around it.
    here = button("Put the incident here", "locate", incident.number, short_name(key.about))
    return Card(
        f"Live location of {key.about}: {last.position}",
        footer=f"As of {view.time(last.at)}",
        buttons=(here,) if incident.open and key.about in incident.commanders else (),
    )


@tap("locate")
def _put_incident_here(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    last = incident.live_locations[button_data.named(incident.live_locations, arguments[1], "location")]
    if (found := find_position(reading.texts.spell_out(last.position))) is None:
        raise Refused("That location was redacted.", "Type: set at LAT LON")
    reading.do(SetParticulars(incident=incident.number, particulars=Particulars(position=found[0])))
