"""Adding a note, beginning an operational period, and filing or deciding a grievance."""

from datetime import datetime, timedelta

from domain.commands import CountyCommand, IncidentCommand, by_admin_or_coordinator, by_anyone, by_commander
from domain.events.ledger import Ledger
from domain.events.record import GrievanceDecided, GrievanceFiled, Noted, PeriodBegan
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.record import Complaint, Grievance, Period
from domain.model.values import Refused, Text
from domain.record import record_access

BEFORE_ACTIVATION = timedelta(hours=12)
"""How far back a note may reach: the fire started before anyone called for mutual aid."""


class AddNote(CountyCommand, stored_as="note.add"):
    """The incident may be closed."""

    acts_when_old = True
    incident: int
    text: Text
    happened_at: datetime | None = None

    def permit(self, county: County, person: Person) -> None:
        folder = record_access.folder_of(county, self.incident)
        if folder.closed_at:
            record_access.require_clearance(person, folder)

    def decide(self, ledger: Ledger, person: Person) -> None:
        folder, at = record_access.folder_of(ledger.county, self.incident), self.happened_at
        if at and at > ledger.now:
            raise Refused(
                "That time is still to come, so nothing was noted.", "Leave the time out to note it now."
            )
        if at and at < folder.activated_at - BEFORE_ACTIVATION:
            raise Refused(
                f"That is more than {BEFORE_ACTIVATION // timedelta(hours=1)} hours before {folder.name} was "
                "activated, so nothing was noted.",
                "Check the day and the incident.",
            )
        ledger.record(
            Noted(
                incident=folder.number, by=person.name, agency=person.agency, text=self.text, happened_at=at
            )
        )


class BeginPeriod(IncidentCommand, stored_as="period.begin"):
    permit = by_commander("begin an operational period")
    begins: datetime
    ends: datetime | None = None

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> Period:
        first = Period(number=1, begins=incident.activated_at)
        last = ledger.county.record.periods.get(incident.number, first)
        if self.begins > ledger.now:
            raise Refused("That time is still to come.", "Begin the period when it starts.")
        if self.begins < last.begins or (self.begins == last.begins and last.number > 1):
            raise Refused(
                f"Operational period {last.number} had not begun before then, so nothing was changed.",
                "Give a later time, or none for now.",
            )
        period = Period(number=last.number + 1, begins=self.begins, ends=self.ends)
        ledger.record(PeriodBegan(incident=incident.number, period=period, by=person.name))
        return period


class FileGrievance(CountyCommand, stored_as="grievance.file"):
    """Open to anyone enrolled: never having been asked may be the very complaint."""

    permit = by_anyone()
    incident: int
    kind: Complaint
    text: Text

    def decide(self, ledger: Ledger, person: Person) -> Grievance:
        folder, record = record_access.folder_of(ledger.county, self.incident), ledger.county.record
        number = record.last_grievance + 1
        ledger.record(
            GrievanceFiled(
                incident=folder.number, number=number, kind=self.kind, by=person.name, text=self.text
            )
        )
        return record.grievances[number]


class RecordOutcome(CountyCommand, stored_as="grievance.decide"):
    permit = by_admin_or_coordinator("record an outcome")

    case: int
    outcome: Text

    def decide(self, ledger: Ledger, person: Person) -> Grievance:
        record, number = ledger.county.record, self.case
        if (grievance := record.grievances.get(number)) is None:
            known = 0 < number <= record.last_grievance
            raise Refused(
                f"Case {number} already has its outcome." if known else f"There is no case {number}.",
                "For those that are open, type: grievances",
            )
        ledger.record(
            GrievanceDecided(incident=grievance.incident, number=number, by=person.name, outcome=self.outcome)
        )
        return grievance
