from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.activation.deadlines import KEPT_AFTER_CLOSE
from domain.events.activation import (
    Activated,
    PageAcknowledged,
    Paged,
    PageUnanswered,
    ParticularsSet,
    Retired,
)
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.incident import HAZARDS, Incident, Particulars
from domain.model.plan import Person, Plan
from domain.model.values import Refused
from domain.operations.participants import join
from domain.queries import access
from domain.queries import coordinators as members
from domain.queries.activation import own_jurisdiction

FARTHEST_MILES = 500
FARTHEST_OUTSIDE_MILES = 3_000


def activate(
    ledger: Ledger, person: Person, name: str, given: Particulars, *, exercise: bool = False
) -> Incident:
    access.require_activation(person)
    _check(ledger.county, given)
    rules = ledger.plan.coordination
    if rules.dispatch_level and not (given.level or given.destination):
        given = given.model_copy(update={"level": rules.dispatch_level})
    if "officer" in person.roles and not given.destination:
        own = own_jurisdiction(ledger.plan, person)
        assumed = {"commander": given.commander or person.name, "agency": given.agency or own}
        given = given.model_copy(update=assumed)

    if given.commander:
        members.require_may_lead(ledger.county, None, ledger.county.people[given.commander], "commander")
    number = ledger.county.last_incident + 1
    ledger.record(Activated(incident=number, name=name, by=person.name, particulars=given, exercise=exercise))
    incident = ledger.county.incidents[number]
    coordinators = ledger.county.directory.coordinators
    join(ledger, incident, [person.name, incident.commander, *coordinators])
    if ("coordinator" in person.roles and person.name != incident.commander) or coordinators == [person.name]:
        ledger.record(PageAcknowledged(incident=number, by=person.name))
    _page(ledger, incident)
    return incident


def set_particulars(ledger: Ledger, person: Person, incident: Incident, given: Particulars) -> None:
    hazards_only = given.details.keys() <= {*HAZARDS} and given == Particulars(details=given.details)
    if not (hazards_only and access.keeps_safety(person, incident)):
        access.require_command(person, incident, "change the details")
    _check(ledger.county, given.model_copy(update={"destination": incident.destination}))
    if given.commander:
        members.require_may_lead(ledger.county, incident, ledger.county.people[given.commander], "commander")
    replaced = {d: incident.details[d] for d in HAZARDS if d in given.details and d in incident.details}
    ledger.record(
        ParticularsSet(incident=incident.number, by=person.name, particulars=given, replaced=replaced)
    )
    join(ledger, incident, [given.commander])


def acknowledge(ledger: Ledger, person: Person, incident: Incident) -> None:
    if person.name not in members.to_page(ledger.county, incident):
        access.require_coordinator(person, "acknowledge a page")
    if person.name not in incident.page.acknowledged_by:
        ledger.record(PageAcknowledged(incident=incident.number, by=person.name))
        join(ledger, incident, [person.name])


def deadlines(county: County) -> Iterator[Deadline]:
    closed = [(i.closed_at, i.number) for i in county.incidents.values() if i.closed_at]
    if closed:
        at, number = min(closed)
        yield Deadline(at + KEPT_AFTER_CLOSE, partial(Ledger.record, event=Retired(incident=number)))
    for incident in county.open_incidents:
        page = incident.page
        if page.sent_at and not page.acknowledged_by and not page.given_up:
            wait = timedelta(minutes=county.plan.timing.page_minutes)
            yield Deadline(page.sent_at + wait, partial(_page, incident=incident))


def _page(ledger: Ledger, incident: Incident) -> None:
    county = ledger.county
    people = tuple(
        name
        for name in members.to_page(county, incident)
        if name != incident.activated_by and ledger.reachable(county.people[name])
    )
    if people and incident.page.count < ledger.plan.timing.pages:
        ledger.record(Paged(incident=incident.number, people=people))
    elif not incident.page.acknowledged_by:
        ledger.record(PageUnanswered(incident=incident.number))


def _check(county: County, given: Particulars) -> None:
    if given.commander and not access.may_activate(county.people[given.commander]):
        raise Refused(f"{given.commander} is not an officer, so cannot command.", "Name an officer.")
    levels = county.plan.coordination.levels
    if levels and given.level is not None and given.level not in levels:
        raise Refused(
            f"There is no level {given.level}.", f"Give {' or '.join(map(str, levels))}.", field="level"
        )
    _check_position(county.plan, given, FARTHEST_OUTSIDE_MILES if given.destination else FARTHEST_MILES)


def _check_position(plan: Plan, given: Particulars, farthest: float) -> None:
    # A dropped minus sign would otherwise choose the "closest" units for a fire in Asia.
    if given.position and plan.centre and (miles := plan.centre.miles_to(given.position)) > farthest:
        raise Refused(
            f"{given.position.lat}, {given.position.lon} is {miles:,.0f} miles from the county.",
            f"Give latitude, then longitude, as in: at {plan.centre.lat:.3f} {plan.centre.lon:.3f}",
            field="position",
        )
