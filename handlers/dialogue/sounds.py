"""When a room's message sounds a phone that it does not alert.

Slack sounds only for a mention. Telegram sounds for all in a chat or for none, so there the room's traffic
is silent, and whoever it alerts gets a direct message.
"""

from domain.events.people import PlatformSwitched
from domain.model.county import County
from domain.model.incident import Incident
from handlers.dialogue.turn import Turn
from handlers.messages.notices import Notice


def for_the_room(notice: Notice) -> bool:
    """Life safety does, and so does talk, because nothing here can tell how much it matters."""
    return not notice.quiet and (notice.urgent or notice.first or notice.relay)


def for_follower(county: County, incident: Incident, notice: Notice, name: str) -> bool:
    return for_the_room(notice) and not (notice.relay and _gone_home(county, incident, name))


def for_reply_in_room(turn: Turn, notice: Notice) -> bool:
    """A question, a refusal or a warning must not be missed. A look at the board can be."""
    changed = any(not isinstance(event, PlatformSwitched) for event in turn.events)
    return not notice.quiet and (changed or turn.outcome != "done")


def _gone_home(county: County, incident: Incident, name: str) -> bool:
    person = county.people[name]
    theirs = [a for a in incident.assignments.values() if a.resource.agency == person.agency]
    has_a_part = (
        person.coordinates
        or person.agency == incident.agency
        or name in incident.commanders
        or name in incident.team.posts
        or incident.scene.roles_of(name)
    )
    return bool(theirs) and not (has_a_part or any(a.active for a in theirs))
