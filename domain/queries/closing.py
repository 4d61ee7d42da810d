"""What closing an incident would end, and what keeps its coordination open."""

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.queries.availability import status_of
from domain.queries.par import in_doubt


def is_anothers_work(person: Person, incident: Incident) -> bool:
    """Whether units are on it or on order, and they may end that only as a coordinator."""
    working = incident.active_assignments or any(request.open_places() for request in incident.requests)
    theirs = person.name in (incident.commanders or (incident.activated_by,))
    return bool(working) and person.coordinates and not theirs


def outstanding(county: County, incident: Incident) -> list[str]:
    """What keeps the departments from answering their own calls in the usual way."""
    waits = [f"{a.resource.label} is still assigned" for a in incident.active_assignments]
    waits += [f"request {request.number} is open" for request in incident.requests if request.open_places()]
    waits += [f"{doubt} is not accounted for" for doubt in in_doubt(incident)]
    if incident.exercise:
        return waits
    waits += [f"{hole.at.label} is uncovered" for hole in county.coverage.holes]
    waits += [
        f"{c.resource.label} is covering {c.to.label}" for c in county.coverage.covers.values() if c.standing
    ]
    uncovered = {hole.at.agency for hole in county.coverage.holes}
    for agency in dict.fromkeys(a.resource.agency for a in incident.assignments.values()):
        engines = [
            unit.resource for unit in county.plan.units if (unit.agency, unit.kind) == (agency, "engine")
        ]
        if (
            engines
            and agency not in uncovered
            and all(status_of(county, each) != "available" for each in engines)
        ):
            waits.append(f"{agency} has no engine back")
    return list(dict.fromkeys(waits))
