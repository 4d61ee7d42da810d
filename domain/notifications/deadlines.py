"""Repeats a notification that nobody has confirmed, and forgets it after a day."""

from collections.abc import Iterator
from datetime import timedelta

from domain.events.ledger import Deadline
from domain.events.notifications import NotificationRepeated, NotificationRetired
from domain.model.county import County

KEPT = timedelta(hours=24)
REMINDER = timedelta(minutes=10)
LAW_REMINDER = timedelta(seconds=30)
MOST_PAGES = {"law": 6}


def notifications_deadlines(county: County) -> Iterator[Deadline]:
    for number, notification in county.notifications.items():
        matter = notification.matter
        incident = county.incidents.get(matter.incident or 0)
        wanted = matter.about == "law" or (incident is not None and incident.open)
        if wanted and not notification.done_by and notification.pages < MOST_PAGES.get(matter.about, 2):
            repeated = NotificationRepeated(incident=matter.incident, number=number)
            wait = LAW_REMINDER if matter.about == "law" else REMINDER
            yield Deadline(notification.sent_at + wait, repeated)
        else:
            yield Deadline(notification.sent_at + KEPT, NotificationRetired(number=number))
