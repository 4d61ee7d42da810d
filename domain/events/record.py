"""Events of notes, operational periods and grievances."""

from datetime import datetime

from domain.events.base import IncidentEvent
from domain.model.county import County
from domain.model.record import Complaint, Folder, Grievance, Period
from domain.model.values import Text


class Noted(IncidentEvent, stored_as="record.noted"):
    by: str
    agency: str
    text: Text
    happened_at: datetime | None = None
    """For a note that is entered afterwards."""


class PeriodBegan(IncidentEvent, stored_as="record.period_began"):
    period: Period
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.record.periods[self.incident] = self.period


class Filed(IncidentEvent, stored_as="record.filed"):
    """A closed incident's summary is kept."""

    folder: Folder

    def apply(self, county: County, at: datetime) -> None:
        county.record.folders[self.incident] = self.folder
        county.record.periods.pop(self.incident, None)


class GrievanceFiled(IncidentEvent, stored_as="grievance.filed"):
    number: int
    kind: Complaint
    by: str
    text: Text

    def apply(self, county: County, at: datetime) -> None:
        grievance = Grievance(self.number, self.incident, self.kind, self.by, self.text, at)
        county.record.grievances[self.number] = grievance
        county.record.last_grievance = self.number


class GrievanceDecided(IncidentEvent, stored_as="grievance.decided"):
    number: int
    by: str
    outcome: Text

    def apply(self, county: County, at: datetime) -> None:
        del county.record.grievances[self.number]
