"""Checks whether a person's role allows an action. `may_` answers, and `require_` refuses with a reason."""

from collections.abc import Sequence

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Role
from domain.model.request import Request
from domain.model.resources import Resource
from domain.model.scene import ASSISTANT_SAFETY, OPERATIONS, SAFETY, STAGING
from domain.model.values import Refused

AGENCY_ROLES: tuple[Role, ...] = ("member", "officer")


def may_activate(person: Person) -> bool:
    return person.coordinates or "officer" in person.roles


def may_command(person: Person, incident: Incident) -> bool:
    return person.coordinates or (person.name in incident.commanders and "officer" in person.roles)


def may_command_any(county: County, person: Person) -> bool:
    return any(may_command(person, incident) for incident in county.open_incidents)


def speaks_for(county: County, person: Person, resource: Resource) -> bool:
    """Whether an offer of this resource is theirs to answer, and not only on someone's behalf."""
    plan = county.plan
    by_another = resource.is_person or resource.agency in plan.centres or resource.agency in plan.suppliers
    # Answered without a search of the directory, because it is asked of every open offer.
    if person.agency != resource.agency and not by_another:
        return False
    if any(person.name == each.name for each in county.answerers(resource)):
        return True
    # On a list that goes by agency, its officers are asked about its leader too.
    offers = (offer for _, request in county.open_requests() for offer in request.offers)
    return (
        resource.is_person
        and ("officer" in person.roles and person.agency == resource.agency)
        and any(
            o.resource.agency == person.agency
            and o.resource.is_person
            and o.resource.name != person.name
            and person.name in o.recipients
            for o in offers
        )
    )


def leads(person: Person, request: Request) -> bool:
    return bool(request.designator) and any(
        place.filled_by == person.resource for place in request.live_places
    )


def may_manage(person: Person, agency: str, roles: Sequence[Role]) -> bool:
    """Whether they may enrol, change or remove someone of that agency who has those roles."""
    own = "officer" in person.roles and person.agency == agency
    return "admin" in person.roles or (own and all(role in AGENCY_ROLES for role in roles))


def require_managing(person: Person, agency: str, roles: Sequence[Role]) -> None:
    if not may_manage(person, agency, roles):
        county_wide = any(role not in AGENCY_ROLES for role in roles)
        raise Refused(
            "Only an admin can do that for a coordinator, dispatcher or admin."
            if county_wide
            else f"Only an admin or an officer of {agency} can do that.",
            "Ask one of them.",
        )


def require_admin(person: Person, doing: str) -> None:
    if "admin" not in person.roles:
        raise Refused(f"Only an admin can {doing}, and you are {_roles(person)}.", "Ask an admin.")


def require_admin_or_coordinator(person: Person, doing: str) -> None:
    if not (person.coordinates or "admin" in person.roles):
        raise Refused(
            f"Only an admin, coordinator or dispatcher can {doing}, and you are {_roles(person)}.",
            "Ask one of them.",
        )


def require_activation(person: Person) -> None:
    if not may_activate(person):
        raise Refused(
            f"Only an officer, coordinator or dispatcher can activate, and you are {_roles(person)}.",
            "Ask your officer or dispatch to do it.",
        )


def require_command(person: Person, incident: Incident, doing: str) -> None:
    if not may_command(person, incident):
        commander = f" ({incident.commander})" if incident.commander else ""
        raise Refused(
            f"Only the commander{commander} or a coordinator can {doing} for {incident.name}.",
            "Ask one of them.",
        )


def require_coordinator(person: Person, doing: str) -> None:
    if not person.coordinates:
        raise Refused(
            f"Only a coordinator or dispatcher can {doing}, and you are {_roles(person)}.",
            "Ask the duty officer.",
        )


def require_answer(county: County, person: Person, resource: Resource) -> None:
    if not (person.coordinates or speaks_for(county, person, resource)):
        who = resource.name if resource.is_person else f"an officer of {resource.agency}"
        raise Refused(
            f"Only {who} or a coordinator can answer for {resource.label}.", "Ask one of them to answer."
        )


def require_report(person: Person, resource: Resource, incident: Incident | None) -> None:
    own = person.agency == resource.agency and person.roles != ("admin",)
    assignment = incident.assignments.get(resource.key) if incident else None
    request = incident.request(assignment.request) if incident and assignment and assignment.request else None
    # Staff and supervisors take reports by radio.
    theirs = (request and leads(person, request)) or (incident and incident.scene.roles_of(person.name))
    if not (own or theirs or person.coordinates or (incident and may_command(person, incident))):
        raise Refused(
            f"{resource.label} is not your agency's, so you cannot report for it.",
            f"Ask someone from {resource.agency}, or a coordinator.",
        )


def may_act_for_safety(person: Person, incident: Incident) -> bool:
    return may_command(person, incident) or bool(
        {SAFETY, ASSISTANT_SAFETY} & {*incident.scene.roles_of(person.name)}
    )


def require_safety(person: Person, incident: Incident, doing: str) -> None:
    if not may_act_for_safety(person, incident):
        raise Refused(
            f"Only command or a safety officer can {doing} at {incident.name}.",
            "Use the radio if it is urgent.",
        )


def require_directing(person: Person, incident: Incident, doing: str) -> None:
    """Command, or the operations chief, staging manager or deputy."""
    if not {OPERATIONS, STAGING, "deputy commander"} & {*incident.scene.roles_of(person.name)}:
        require_command(person, incident, doing)


def require_clearing(
    county: County, person: Person, incident: Incident | None, resource: Resource, condition: str
) -> None:
    if incident is None:
        require_answer(county, person, resource)
    elif not (
        may_act_for_safety(person, incident)
        or {"rehab officer", "decon officer"} & {*incident.scene.roles_of(person.name)}
    ):
        raise Refused(
            f"{resource.label} is {'in rehab' if condition == 'rehab' else condition}, and cannot clear "
            "itself.",
            f"Command, a safety officer or the {'rehab' if condition == 'rehab' else 'decon'} officer types: "
            f"{resource.name} cleared",
        )


def _roles(person: Person) -> str:
    return "enrolled as " + " and ".join(person.roles)


def require_command_coordinator(person: Person, incident: Incident, doing: str) -> None:
    command = incident.team.command
    if command and person.name != command and "dispatcher" not in person.roles:
        raise Refused(
            f"Only the command coordinator ({command}) or dispatch can {doing}.", "Ask one of them."
        )
    require_coordinator(person, doing)


def gets_test_page(person: Person) -> bool:
    return may_activate(person) or bool(person.qualifications)
