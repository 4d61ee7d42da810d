"""Finds who is told about a unit or an agency, and which duty officers get a private message."""

from collections.abc import Iterable

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.queries.par import crew_of


def people_of(county: County, resources: Iterable[Resource]) -> tuple[str, ...]:
    """Who is told about these resources: an agency's officers and its chat, or the person themselves."""
    names: list[str] = []
    for resource in resources:
        names += (
            person.name for person in (*county.answerers(resource), *county.directory.chat_for(resource))
        )
    return tuple(dict.fromkeys(names))


def crews_of(county: County, incident: Incident, resources: Iterable[Resource]) -> tuple[str, ...]:
    """As `people_of`, with any member who has spoken for them here, and so may be the one who is driving."""
    names: list[str] = []
    for resource in resources:
        names += (*people_of(county, [resource]), *crew_of(county, incident, resource))
    return tuple(dict.fromkeys(names))


def people_at(county: County, agency: str) -> tuple[str, ...]:
    return people_of(county, [Resource.any_of(agency)])


def on_call_or_approvers(county: County) -> tuple[str, ...]:
    on_call = county.duty.on_call
    if on_call and on_call in county.people:
        return (on_call,)
    return tuple(person.name for person in county.directory.approvers)
