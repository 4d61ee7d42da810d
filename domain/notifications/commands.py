"""Calls that must be made: to the region, a neighbouring centre, or law enforcement."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.ledger import Deadline, Ledger
from domain.events.notifications import (
    NotificationDone,
    NotificationRepeated,
    NotificationRetired,
)
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.request import Request
from domain.model.values import Refused, Text
from domain.operations.answers import Acceptance, accept
from domain.operations.notifications import notify
from domain.queries import access

KEPT = timedelta(hours=24)
REMINDER = timedelta(minutes=10)
LAW_REMINDER = timedelta(seconds=30)
MOST_PAGES = {"law": 6}


def call_support(ledger: Ledger, person: Person, incident: Incident, party: str, why: Text) -> None:
    access.require_command(person, incident, f"ask for {party}")
    notify(ledger, Matter(about="support", party=party, by=person.name, incident=incident.number, said=why))


def ask_dispatch(ledger: Ledger, person: Person, incident: Incident, what: Text) -> None:
    """For what the plan has no way to order."""
    access.require_command(person, incident, "have dispatch find anything")
    notify(ledger, Matter(about="other", party="", by=person.name, incident=incident.number, said=what))


def finish(ledger: Ledger, person: Person, number: int) -> None:
    notification = ledger.county.notifications.get(number)
    if notification is None or notification.done_by:
        raise Refused(
            f"{notification.done_by} has already seen to that." if notification else "That is over."
        )
    if person not in ledger.county.directory.staff(notification.matter.party):
        access.require_coordinator(person, "record that")
    ledger.record(
        NotificationDone(
            incident=None if notification.matter.about == "law" else notification.matter.incident,
            number=number,
            by=person.name,
        )
    )
    if ordered := _law_request(ledger.county, notification.matter):
        for offer in ordered[1].pending_offers:
            if offer.need.kind == "law" and offer.resource.agency in ledger.plan.suppliers:
                accept(ledger, person, *ordered, Acceptance(offer, offer.resource))


def _law_request(county: County, matter: Matter) -> tuple[Incident, Request] | None:
    incident = county.incidents.get(matter.incident or 0)
    if matter.about == "law" and matter.request and incident and incident.open:
        return incident, incident.request(matter.request)
    return None


def follow_up(ledger: Ledger) -> None:
    """Command's call for law enforcement is also a request, and answering either answers both."""
    for number, notification in list(ledger.county.notifications.items()):
        ordered = None if notification.done_by else _law_request(ledger.county, notification.matter)
        if ordered and not ordered[1].open_places():
            if by := next((o.answered_by for o in ordered[1].offers if o.result == "accepted"), None):
                ledger.record(NotificationDone(incident=None, number=number, by=by))
            else:
                ledger.record(NotificationRetired(number=number))


def deadlines(county: County) -> Iterator[Deadline]:
    for number, notification in county.notifications.items():
        matter = notification.matter
        incident = county.incidents.get(matter.incident or 0)
        wanted = matter.about == "law" or (incident is not None and incident.open)
        if wanted and not notification.done_by and notification.pages < MOST_PAGES.get(matter.about, 2):
            repeated = NotificationRepeated(incident=matter.incident, number=number)
            wait = LAW_REMINDER if matter.about == "law" else REMINDER
            yield Deadline(notification.sent_at + wait, partial(Ledger.record, event=repeated))
        else:
            yield Deadline(
                notification.sent_at + KEPT, partial(Ledger.record, event=NotificationRetired(number=number))
            )
