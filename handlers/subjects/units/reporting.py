"""Works out which incident each unit is reporting to."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.units.commands.reports import Report, ReportedUnit
from handlers.dialogue.context import Context


@contextmanager
def all_or_none(units: int) -> Iterator[None]:
    """A refusal names one unit, so it must also say that the report failed for the others."""
    try:
        yield
    except Refused as refusal:
        if units > 1:
            refusal.cause += " Nothing was recorded for any of those units."
        raise


def reported_units(context: Context, resources: Sequence[Resource], said: Report) -> tuple[ReportedUnit, ...]:
    named, units = context.number, []
    with all_or_none(len(resources)):
        for resource in resources:
            context.number = named
            incident = _incident_for(context, resource, said)
            units.append(ReportedUnit(resource=resource, incident=incident.number if incident else None))
    return tuple(units)


def _incident_for(context: Context, resource: Resource, said: Report) -> Incident | None:
    held = [
        incident for incident, _ in context.county.assignments_of(resource, exercises=not context.for_real)
    ]
    named = context.county.incidents.get(context.number or 0)
    if named and named.exercise:
        return context.enter(named.number)
    asked = [
        i for i, r in context.county.working_requests() for o in r.pending_offers if o.resource == resource
    ]
    if named or not all(incident.exercise for incident in asked):
        held, asked = ([i for i in incidents if not i.exercise] for incidents in (held, asked))
    if said.places_unit and (context.number is not None or said.status == "dispatched" or not held):
        if context.number is None and said.status != "dispatched" and len({i.number for i in asked}) == 1:
            return context.enter(asked[0].number)
        if context.number is None and said.status != "dispatched" and not access.may_activate(context.person):
            access.require_report(context.person, resource, None)
        return context.incident()
    here = next(
        (incident for incident in held if incident.number == context.number), held[0] if held else None
    )
    return context.enter(here.number) if here else None
