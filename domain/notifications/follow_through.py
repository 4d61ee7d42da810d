"""Ends a call for law enforcement once the request that went with it is filled or cancelled."""

from domain.events.ledger import Ledger
from domain.events.notifications import NotificationDone, NotificationRetired
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.request import Request


def settle_law_calls(ledger: Ledger) -> None:
    for number, notification in list(ledger.county.notifications.items()):
        ordered = None if notification.done_by else law_request(ledger.county, notification.matter)
        if ordered and not ordered[1].open_places():
            if by := next((o.answered_by for o in ordered[1].offers if o.result == "accepted"), None):
                ledger.record(NotificationDone(incident=None, number=number, by=by))
            else:
                ledger.record(NotificationRetired(number=number))


def law_request(county: County, matter: Matter) -> tuple[Incident, Request] | None:
    incident = county.incidents.get(matter.incident or 0)
    if matter.about == "law" and matter.request and incident and incident.open:
        return incident, incident.request(matter.request)
    return None
