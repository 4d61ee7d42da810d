from datetime import datetime, timedelta

from domain.events.ledger import Ledger
from domain.events.record import Filed, GrievanceDecided, GrievanceFiled, Noted, PeriodBegan
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.record import Complaint, Folder, Grievance, Period
from domain.model.values import Refused, Text
from domain.queries import access, record_access

BEFORE_ACTIVATION = timedelta(hours=12)
"""How far back a note may reach: the fire started before anyone called for mutual aid."""


def note(ledger: Ledger, person: Person, folder: Folder, text: Text, happened_at: datetime | None) -> None:
    if folder.closed_at:
        record_access.require_clearance(person, folder)
    if happened_at and happened_at > ledger.now:
        raise Refused(
            "That time is still to come, so nothing was noted.", "Leave the time out to note it now."
        )
    if happened_at and happened_at < folder.activated_at - BEFORE_ACTIVATION:
        raise Refused(
            f"That is more than {BEFORE_ACTIVATION // timedelta(hours=1)} hours before {folder.name} was "
            "activated, so nothing was noted.",
            "Check the day and the incident.",
        )
    ledger.record(
        Noted(
            incident=folder.number, by=person.name, agency=person.agency, text=text, happened_at=happened_at
        )
    )


def begin_period(
    ledger: Ledger, person: Person, incident: Incident, begins: datetime, ends: datetime | None
) -> Period:
    access.require_command(person, incident, "begin an operational period")
    last = ledger.county.record.periods.get(incident.number, Period(number=1, begins=incident.activated_at))
    if begins > ledger.now:
        raise Refused("That time is still to come.", "Begin the period when it starts.")
    if begins < last.begins or (begins == last.begins and last.number > 1):
        raise Refused(
            f"Operational period {last.number} had not begun before then, so nothing was changed.",
            "Give a later time, or none for now.",
        )
    period = Period(number=last.number + 1, begins=begins, ends=ends)
    ledger.record(PeriodBegan(incident=incident.number, period=period, by=person.name))
    return period


def file_away(ledger: Ledger, incident: Incident) -> None:
    ledger.record(Filed(incident=incident.number, folder=record_access.label(incident)))


def file_grievance(ledger: Ledger, person: Person, folder: Folder, kind: Complaint, text: Text) -> Grievance:
    """Open to anyone enrolled: never having been asked may be the very complaint."""
    record = ledger.county.record
    number = record.last_grievance + 1
    ledger.record(GrievanceFiled(incident=folder.number, number=number, kind=kind, by=person.name, text=text))
    return record.grievances[number]


def decide_grievance(ledger: Ledger, person: Person, number: int, outcome: Text) -> Grievance:
    access.require_upkeep(person, "record an outcome")
    record = ledger.county.record
    if (grievance := record.grievances.get(number)) is None:
        known = 0 < number <= record.last_grievance
        raise Refused(
            f"Case {number} already has its outcome." if known else f"There is no case {number}.",
            "For those that are open, type: grievances",
        )
    ledger.record(
        GrievanceDecided(incident=grievance.incident, number=number, by=person.name, outcome=outcome)
    )
    return grievance
