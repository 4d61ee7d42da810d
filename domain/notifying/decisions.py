"""Calls that must be made: to the region, a neighbouring centre, or law enforcement."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain import access
from domain.county import County
from domain.ledger import Deadline, Ledger
from domain.notifying.events import (
    NotificationDone,
    NotificationDue,
    NotificationRepeated,
    NotificationRetired,
)
from domain.notifying.state import Matter
from domain.plan import Person
from domain.values import Refused

KEPT = timedelta(hours=24)
REMINDER = timedelta(minutes=10)
LAW_REMINDER = timedelta(seconds=30)
MOST_PAGES = {"law": 6}


def begin(ledger: Ledger, matter: Matter) -> None:
    number = ledger.county.last_notification + 1
    ledger.record(NotificationDue(incident=matter.incident, number=number, matter=matter))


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
