"""Pages the coordinators until one answers, and retires an incident a day after it is closed."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.activation import Paged, PageUnanswered, Retired
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.queries import coordinators

KEPT_AFTER_CLOSE = timedelta(hours=24)


def activation_deadlines(county: County) -> Iterator[Deadline]:
    closed = [(i.closed_at, i.number) for i in county.incidents.values() if i.closed_at]
    if closed:
        at, number = min(closed)
        yield Deadline(at + KEPT_AFTER_CLOSE, Retired(incident=number))
    for incident in county.open_incidents:
        page = incident.page
        if page.sent_at and not page.acknowledged_by and not page.given_up:
            wait = timedelta(minutes=county.plan.timing.page_minutes)
            yield Deadline(page.sent_at + wait, partial(page_coordinators, incident=incident))


def page_coordinators(ledger: Ledger, incident: Incident) -> None:
    county = ledger.county
    people = tuple(
        name
        for name in coordinators.to_page(county, incident)
        if name != incident.activated_by and ledger.reachable(county.people[name])
    )
    if people and incident.page.count < ledger.plan.timing.pages:
        ledger.record(Paged(incident=incident.number, people=people))
    elif not incident.page.acknowledged_by:
        ledger.record(PageUnanswered(incident=incident.number))
