"""Staff, divisions and groups, staging, and the span of control."""

from collections.abc import Sequence

from domain.events import scene
from domain.events.coordination import ConsentAsked, Responding
from domain.events.ledger import Ledger
from domain.events.ordering import SearchChanged
from domain.events.units import Reported
from domain.model.assignment import condition_words
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import ASSISTANT_SAFETY, OPERATIONS, STAGING
from domain.model.values import AUTOMATIC, Refused
from domain.operations import consent
from domain.operations.assignments import assignment_at
from domain.operations.participants import join
from domain.queries import access
from domain.queries.coordinators import needs_consent, require_may_lead
from domain.queries.organization import is_division, spans

SEVERAL = (ASSISTANT_SAFETY, "technical advisor")
"""Every other role has one holder."""


def appoint(ledger: Ledger, person: Person, incident: Incident, whom: Person, role: str) -> None:
    require = access.require_directing if is_division(role) else access.require_command
    require(person, incident, "appoint people")
    if role == OPERATIONS:
        require_may_lead(ledger.county, incident, whom, OPERATIONS)
    if whom.name in incident.scene.roles.get(role, ()):
        raise Refused(
            f"{whom.name} already has that role at {incident.name}.", "To see who has which, type: org"
        )
    if needs_consent(person, incident, whom):
        ledger.record(ConsentAsked(incident=incident.number, person=whom.name, role=role, by=person.name))
    else:
        _give(ledger, person.name, incident, whom.name, role)


def answer_consent(ledger: Ledger, person: Person, incident: Incident, whom: str, *, given: bool) -> None:
    role = consent.answer_consent(ledger, person, incident, whom, given=given)
    if given and (number := incident.team.wanted_for.get(whom)):
        ledger.record(SearchChanged(incident=incident.number, request=number, to="again", by=person.name))
    elif given:
        _give(ledger, person.name, incident, whom, role)


def _give(ledger: Ledger, by: str, incident: Incident, name: str, role: str) -> None:
    if name in incident.team.posts:
        ledger.record(Responding(incident=incident.number, person=name))
    vacate(ledger, by, incident, name)
    holders = incident.scene.roles.get(role, []) if role in SEVERAL else []
    went = None if role in SEVERAL else incident.scene.holder(role)
    ledger.record(
        scene.RoleGiven(
            incident=incident.number, role=role, holders=(*holders, name), came=name, went=went, by=by
        )
    )
    join(ledger, incident, [name])


def relieve(ledger: Ledger, person: Person, incident: Incident, whom: Person) -> None:
    access.require_command(person, incident, "relieve people")
    if not incident.scene.roles_of(whom.name):
        raise Refused(f"{whom.name} has no role at {incident.name}.", "To see who has, type: org")
    vacate(ledger, person.name, incident, whom.name)


def vacate(ledger: Ledger, by: str, incident: Incident, name: str) -> None:
    for role in incident.scene.roles_of(name):
        rest = tuple(holder for holder in incident.scene.roles[role] if holder != name)
        ledger.record(
            scene.RoleGiven(incident=incident.number, role=role, holders=rest, came=None, went=name, by=by)
        )


def assign(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    resources: Sequence[Resource],
    division: str,
    quadrant: str = "",
) -> None:
    access.require_directing(person, incident, "assign units")
    for resource in resources:
        assignment_at(incident, resource)
        if (condition := ledger.county.readiness_of(resource, incident).condition) != "ready":
            state = condition_words(condition)
            until = "available" if condition == "out_of_service" else "cleared"
            raise Refused(
                f"{resource.label} is {state}, so nothing was assigned.",
                f"When it is fit, type: {resource.name} {until}",
            )
    ledger.record(
        scene.UnitsAssigned(
            incident=incident.number,
            resources=tuple(resources),
            division=division,
            quadrant=quadrant,
            by=person.name,
        )
    )


def set_staging_level(ledger: Ledger, person: Person, incident: Incident, level: int) -> None:
    access.require_command(person, incident, "set the level of staging")
    if level not in (1, 2):
        raise Refused(f"There is no Level {level} staging.", "Give I or II.")
    ledger.record(scene.StagingLevelSet(incident=incident.number, level=level, by=person.name))


def review(ledger: Ledger) -> None:
    county = ledger.county
    for event in list(ledger.events):
        if isinstance(event, Reported) and event.presence == "staged" and event.by_its_own:
            incident, person = county.incidents[event.incident], county.people.get(event.by)
            free = person and not (
                person.name in incident.commanders
                or incident.scene.roles_of(person.name)
                or person.name in incident.team.posts
            )
            if (
                person
                and free
                and "officer" in person.roles
                and not (incident.destination or incident.scene.holder(STAGING))
            ):
                _give(ledger, AUTOMATIC, incident, person.name, STAGING)
    for incident in ledger.changed_incidents:
        wide = (
            []
            if incident.destination
            else [
                name for name, count in spans(incident).items() if count > ledger.plan.scene.span_of_control
            ]
        )
        if {*wide} != {*incident.scene.wide_spans}:
            newly = tuple(name for name in wide if name not in incident.scene.wide_spans)
            ledger.record(scene.SpanWidened(incident=incident.number, wide=tuple(wide), newly=newly))
