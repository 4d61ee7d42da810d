"""Who may open an incident's record, and how much of it they see."""

from typing import Literal

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.record import Folder
from domain.model.values import Refused

Clearance = Literal["shared", "command", "county"]
"""`shared` is fit for the incident's room. `command` adds phone numbers, and `county` what is private."""


def make_folder(incident: Incident) -> Folder:
    asked = (offer.resource.agency for request in incident.requests for offer in request.offers)
    sent = (assignment.resource.agency for assignment in incident.assignments.values())
    return Folder(
        number=incident.number,
        name=incident.name,
        exercise=incident.exercise,
        commanders=incident.ever_commanded_by,
        agencies=tuple(dict.fromkeys(filter(None, (incident.agency, *asked, *sent)))),
        people=tuple(incident.participants),
        activated_at=incident.activated_at,
        closed_at=incident.closed_at,
    )


def folder_of(county: County, number: int) -> Folder:
    if incident := county.incidents.get(number):
        return make_folder(incident)
    if folder := county.record.folders.get(number):
        return folder
    last = county.last_incident
    raise Refused(
        f"There is no incident {number}." if last else "There has been no incident yet.",
        f"The latest is {last}." if last else "",
    )


def may_see_all_records(person: Person) -> bool:
    return person.coordinates or "admin" in person.roles


def clearance(person: Person, folder: Folder) -> Clearance | None:
    if may_see_all_records(person):
        return "county"
    if person.name in folder.commanders:
        return "command"
    return "shared" if person.name in folder.people or person.agency in folder.agencies else None


def require_clearance(person: Person, folder: Folder) -> Clearance:
    if cleared := clearance(person, folder):
        return cleared
    raise Refused(
        f"The record of incident {folder.number} is for those who took part, and {person.agency} did not.",
        "Ask a coordinator for a copy.",
    )
