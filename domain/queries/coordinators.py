"""Who is paged to coordinate an incident, who may not command it, and whose qualifications have lapsed."""

from datetime import date, datetime, timedelta

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.values import Refused


def _called_out(plan: Plan) -> set[str]:
    """The positions, such as radio operator, that are called out beside the coordinators."""
    return {
        post.holders for level in plan.coordination.levels.values() for post in level.posts if post.holders
    }


def is_member(plan: Plan, person: Person) -> bool:
    field_officer = plan.coordination.field_officer in person.qualifications
    return (
        "coordinator" in person.roles or field_officer or bool(_called_out(plan) & {*person.qualifications})
    )


def to_page(county: County, incident: Incident) -> list[str]:
    """The duty officer on call is paged first, unless another incident has them."""
    called_out = _called_out(county.plan) if incident.level else set()
    everyone = [p for p in county.people.values() if p.coordinates or called_out & {*p.qualifications}]
    on_call = county.duty.on_call
    taken = any(
        on_call in other.page.acknowledged_by for other in county.open_incidents if incident.sees(other)
    )
    first = on_call in county.directory.coordinators and on_call != incident.commander
    if first and not (taken or incident.page.count or incident.level):
        return [p.name for p in everyone if p.name == on_call or "dispatcher" in p.roles]
    return [person.name for person in everyone]


def is_responder(county: County, incident: Incident, person: Person) -> bool:
    """Whether they are on the incident as ordinary mutual aid, or command it."""
    field_officer = county.plan.coordination.field_officer
    held = (place.need.position for place in incident.live_places if place.filled_by == person.resource)
    ordered = any(position != field_officer for position in held)
    going = ordered and incident.assignments[person.resource.key].active
    return going or person.name in (*incident.commanders, *incident.team.responders)


def require_may_lead(county: County, incident: Incident | None, person: Person, role: str) -> None:
    """For commander and operations, which some plans deny to duty and field officers."""
    rules = county.plan.coordination
    if not rules.never_command or (incident and is_responder(county, incident, person)):
        return
    places = incident.live_places if incident else []
    in_the_field = any(
        p.filled_by == person.resource and p.need.position == rules.field_officer for p in places
    )
    on_duty = incident is not None and person.name in incident.team.designators
    if in_the_field or on_duty or ("coordinator" in person.roles and "officer" not in person.roles):
        raise Refused(
            f"{person.name} is here as a {'field' if in_the_field else 'duty'} officer, so cannot be {role}.",
            "If they came as ordinary mutual aid, they first type: I am on the response",
        )


def lapses(county: County, person: Person, now: datetime) -> list[str]:
    """A requirement is checked only once the roster records it for some member."""
    plan, rules = county.plan, county.plan.coordination
    members = [each for each in county.people.values() if is_member(plan, each)]
    today, found = now.astimezone(plan.zone).date(), []
    if any(member.certificates for member in members):
        held = set(map(_course, person.certificates))
        if missing := [name for name in rules.certificates if _course(name) not in held]:
            found.append(f"lacks {', '.join(missing)}")
    checks = (
        ("appointed", "appointment", rules.appointment_days),
        ("trained", "training", rules.training_days),
        ("attended", "meeting", rules.meeting_days),
    )
    for fact, what, days in checks:
        last: date | None = getattr(person, fact)
        if (
            days
            and any(getattr(member, fact) for member in members)
            and not (last and last + timedelta(days=days) >= today)
        ):
            found.append(f"last {what} {last}" if last else f"no {what} recorded")
    return found


def _course(certificate: str) -> str:
    """ICS-100, IS 100 and NIMS 100 are one course, and a letter after the number is only its edition."""
    words = "".join(c if c.isalnum() else " " for c in certificate.casefold()).split()
    words = [{"i": "1", "ii": "2", "fo": "fireofficer"}.get(word, word) for word in words]
    bare = "".join(words)
    for body in ("nims", "ics", "is"):
        if bare.startswith(body) and bare[len(body) :][:1].isdigit():
            return bare[len(body) :].rstrip("abcd")
    return bare
