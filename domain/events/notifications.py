"""Events of calls that dispatch must make."""

from datetime import datetime

from domain.events.base import Event
from domain.model.county import County
from domain.model.notification import Matter, Notification


class NotificationDue(Event, stored_as="notification.due"):
    incident: int | None
    number: int
    matter: Matter

    def apply(self, county: County, at: datetime) -> None:
        county.notifications[self.number] = Notification(self.number, self.matter, at)
        county.last_notification = self.number


class NotificationRepeated(Event, stored_as="notification.repeated"):
    incident: int | None
    number: int

    def apply(self, county: County, at: datetime) -> None:
        notification = county.notifications[self.number]
        notification.sent_at, notification.pages = at, notification.pages + 1


class NotificationDone(Event, stored_as="notification.done"):
    incident: int | None
    number: int
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.notifications[self.number].done_by = self.by


class NotificationRetired(Event, stored_as="notification.retired"):
    number: int

    def apply(self, county: County, at: datetime) -> None:
        del county.notifications[self.number]
