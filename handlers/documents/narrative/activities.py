"""Turns an incident's entries into the lines of an activity log."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from domain.events import activation, ordering, outside, units
from domain.events.base import Event
from domain.events.radio import ChannelAdded, ChannelAssigned
from domain.events.record import Noted, PeriodBegan
from domain.model.resources import Resource
from handlers.documents.folds.history import resources_of
from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.folds.redaction import MEDICAL, PRIVATE
from handlers.documents.folds.transcript_lines import heard_order
from handlers.documents.narrative import safety, scene
from handlers.documents.narrative.deadlines import missed_deadlines
from handlers.documents.narrative.requests import approver
from handlers.messages.wording import (
    because,
    counted,
    label_of,
    listed,
    order_words,
    present,
    sentence,
    status_words,
)

_SENT = {
    "dispatched": "sent by dispatch",
    "host": "joined from the host agency",
    "self_dispatched": "self-dispatched",
}
_ENDED = {"released": "released", "closed": "released at close", "cancelled": "cancelled"}


@dataclass(frozen=True)
class Activity:
    at: datetime
    index: int
    """Its place among the incident's entries."""
    text: str
    by: str | None = None
    resources: tuple[Resource, ...] = ()
    typed: bool = False
    """Somebody's own words, which may mention any unit."""
    major: bool = False
    """Worth a line in a briefing."""
    for_all: bool = False
    """It belongs in the log of every crew that was there."""


def activities(record: IncidentRecord, *, talk: bool = False) -> list[Activity]:
    found = list(_talk(record)) if talk else []
    found += [
        Activity(mark.at, mark.entry_index, text, mark.by, resources, typed=True, major=True, for_all=for_all)
        for mark, text, resources, for_all in safety.steps(record)
    ]
    for index, entry in enumerate(record.entries):
        event, at = entry.event, entry.at
        by = vars(event).get("by")
        if isinstance(event, Noted):
            after = f" (entered {record.local(at)})" if event.happened_at else ""
            text = f"Note by {event.by}{after}: {record.words(event.text)}"
            found.append(Activity(event.happened_at or at, index, text, by, typed=True, major=True))
        elif isinstance(event, PeriodBegan):
            found.append(
                Activity(event.period.begins, index, f"Operational period {event.period.number} began.", by)
            )
        elif text := _of_command(record, event) or scene.major_activity(event):
            found.append(Activity(at, index, record.words(text), by, tuple(resources_of(event)), major=True))
        elif text := _of_resources(record, event) or scene.minor_activity(event) or _late(record, event):
            found.append(Activity(at, index, record.words(text), by, _concerned(record, event)))
    return sorted(found, key=lambda activity: (activity.at, activity.index))


def _talk(record: IncidentRecord) -> Iterator[Activity]:
    for line in heard_order(record.entries, record.words):
        if line.how == "talk" and line.text not in (PRIVATE, MEDICAL):
            last = (line.changes or [line])[-1]
            mark = {"edit": " (edited)", "deletion": " (later deleted)"}.get(last.how, "")
            text = " ".join(present(last.text, *(f"[attached: {file.name}]" for file in line.files)))
            yield Activity(line.when, line.index, f"{line.speaker}{mark}: {text}", line.speaker, typed=True)


def _concerned(record: IncidentRecord, event: Event) -> tuple[Resource, ...]:
    if isinstance(event, ordering.OffersEvent):
        return tuple(record.incident.request(event.request).offer(n).resource for n in event.offers)
    if isinstance(event, ordering.Offered):
        return tuple(offer.resource for offer in event.offers)
    return tuple(resources_of(event))


def _late(record: IncidentRecord, event: Event) -> str:
    words = "; ".join(missed_deadlines(record, event))
    return words and f"{sentence(words)}."


def _of_command(record: IncidentRecord, event: Event) -> str:
    incident, plan = record.incident, record.plan
    match event:
        case activation.Activated() | activation.ParticularsSet():
            given = event.particulars
            news = present(
                f"Commander: {given.commander}" if given.commander else None,
                f"Jurisdiction: {given.agency}" if given.agency else None,
                f"Level {given.level}" if given.level else None,
                f"Position: {given.position.lat}, {given.position.lon}" if given.position else None,
                *(f"{label_of(incident, detail)}: {text}" for detail, text in given.details.items()),
            )
            if isinstance(event, activation.Activated):
                return ". ".join((f"Mutual aid activated by {event.by}", *news)) + "."
            return ". ".join((*news, f"Set by {event.by}.")) if news else ""
        case activation.Closed():
            return f"Incident closed by {event.by}{because(event.reason or event.note)}."
        case ordering.Requested():
            team = because(event.designator)
            return f"Request {event.request}{team} by {event.by}: {order_words(plan, event.order)}."
        case ordering.PlacesAdded():
            return f"Added to request {event.request} by {event.by}: {counted(plan, event.needs)}."
        case ordering.PlacesCancelled() | ordering.UnableToFill():
            needs = counted(plan, (incident.request(event.request).places[n].need for n in event.places))
            if isinstance(event, ordering.UnableToFill):
                return f"Unable to fill on request {event.request}: {needs}."
            return f"Cancelled on request {event.request} by {event.by}: {needs}{because(event.reason)}."
        case ChannelAdded():
            return f"Further channel: {event.channel}{because(event.purpose)}."
        case ChannelAssigned() if event.channel:
            return f"{sentence(event.use)} channel: {event.channel}."
    return ""


def _of_resources(record: IncidentRecord, event: Event) -> str:
    who = listed(resource.label for resource in _concerned(record, event))
    match event:
        case activation.PageAcknowledged():
            return f"Page acknowledged by {event.by}."
        case ordering.Offered():
            return f"Asked for request {event.request}: {who}."
        case ordering.OffersEnded(result="declined"):
            person, units_asked = record.people.get(event.by or ""), _concerned(record, event)
            own = person and all(unit.agency == person.agency for unit in units_asked)
            by = f"by {event.by}" if own else f"on their behalf by {event.by}"
            return f"Declined {by} for request {event.request}: {who}{because(event.reason)}."
        case ordering.DeclineExplained():
            return f"Reason for declining {who}: {event.reason}."
        case ordering.Filled():
            crew = event.crew if event.crew_confirmed and not event.resource.is_person else None
            extras = _extras(record, crew, event.eta)
            return f"{who} committed to request {event.request} by {event.by}{extras}."
        case ordering.PlaceReopened():
            return f"{who} came off request {event.request}{because(event.reason)}."
        case units.Attached():
            return f"{who} {_SENT.get(event.sending, event.sending)}."
        case units.Kept():
            return f"{who} kept by {event.by}."
        case units.Reported():
            status = "available for a task" if event.ready_for_task else status_words(event.presence or "")
            extras = _extras(record, event.crew, event.eta)
            return f"{who} {status or 'reported'}{extras}{because(event.remark)}."
        case units.ReadinessChanged() if event.condition != "ready":
            return f"{who} {status_words(event.condition)}{because(event.remark)}."
        case units.Diverted():
            return f"{who} diverted to {record.history.county.incidents[event.to].name} by {event.by}."
        case units.AssignmentsEnded():
            return f"{who} {_ENDED.get(event.ending, 'dropped out')}, recorded by {event.by}."
        case outside.Approved():
            return f"Request {event.request} approved {approver(event)}."
        case outside.ReimbursementConfirmed():
            return f"Reimbursement ({event.reimbursement}) confirmed by {event.by} with {event.contact}."
        case outside.ReportMade():
            return f"Daily report by {event.by}: {event.text}"
        case outside.DemobExpected():
            return f"Demobilization expected {record.local(event.when)}."
        case outside.Returned():
            return f"{record.history.deployments[event.deployment].name} is back in the county."
    return ""


def _extras(record: IncidentRecord, crew: int | None, eta: datetime | None) -> str:
    return (f", crew of {crew}" if crew else "") + (f", ETA {record.brief(eta)}" if eta else "")
