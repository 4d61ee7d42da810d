"""Events of an incident's opening, particulars, page, rooms and close."""

from datetime import datetime

from domain.events.base import IncidentEvent
from domain.model.county import County
from domain.model.incident import Detail, Incident, LiveLocation, Particulars, Room
from domain.model.values import Text


class Activated(IncidentEvent, stored_as="incident.activated"):
    concerns_all = True
    name: str
    by: str
    particulars: Particulars
    exercise: bool = False

    def apply(self, county: County, at: datetime) -> None:
        incident = Incident(self.incident, self.name, self.by, at, self.exercise)
        incident.set_particulars(self.particulars)
        county.add_incident(incident)


class ParticularsSet(IncidentEvent, stored_as="incident.particulars_set"):
    concerns_all = True
    by: str
    particulars: Particulars
    replaced: dict[Detail, Text] = {}
    """The hazards that it changes, as they were."""

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].set_particulars(self.particulars)


class Paged(IncidentEvent, stored_as="page.sent"):
    people: tuple[str, ...]

    def apply(self, county: County, at: datetime) -> None:
        page = county.incidents[self.incident].page
        page.count += 1
        page.sent_at = at


class PageAcknowledged(IncidentEvent, stored_as="page.acknowledged"):
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].page.acknowledged_by.append(self.by)


class PageUnanswered(IncidentEvent, stored_as="page.unanswered"):
    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].page.given_up = True


class Joined(IncidentEvent, stored_as="incident.joined"):
    people: tuple[str, ...]

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].participants += self.people


class RoomOpened(IncidentEvent, stored_as="room.opened"):
    platform: str
    chat: str
    topic: str

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].rooms[self.platform] = Room(self.chat, self.topic)


class RoomLost(IncidentEvent, stored_as="room.lost"):
    platform: str
    reason: str

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].rooms.setdefault(self.platform, Room()).lost = True


class NotInvited(IncidentEvent, stored_as="room.not_invited"):
    platform: str
    reasons: dict[str, str]

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].rooms[self.platform].outside += self.reasons


class LocationUpdated(IncidentEvent, stored_as="incident.location_updated"):
    person: str
    message: str
    position: Text

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].live_locations[self.person] = LiveLocation(
            self.message, self.position, at
        )


class Closed(IncidentEvent, stored_as="incident.closed"):
    concerns_all = True
    by: str
    reason: Text = ""
    """Why it was closed though something would have kept it open."""
    note: Text = ""
    """Why it is over, such as a false alarm."""

    def apply(self, county: County, at: datetime) -> None:
        county.close(self.incident, at)


class Retired(IncidentEvent, stored_as="incident.retired"):
    """It leaves live state, and is from now on read from the journal."""

    def apply(self, county: County, at: datetime) -> None:
        del county.incidents[self.incident]
