"""Moves units from one incident to another in one step, so that no third incident can take them."""

from collections.abc import Sequence

from domain.commands import IncidentCommand
from domain.events.ledger import Ledger
from domain.events.units import Diverted
from domain.model.assignment import Assignment, condition_words
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Item, Order, Request
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.operations import filling
from domain.operations.participants import join
from domain.operations.requests import record_request
from domain.queries import access, suitability
from domain.queries.par import unaccounted


class DivertUnits(IncidentCommand, stored_as="unit.divert"):
    """`incident` is the one that they go to."""

    units: tuple[Resource, ...]

    def permit(self, county: County, person: Person) -> None:
        to = self.at(county)
        for unit in self.units:
            for each in (_commitment(county, unit, to)[0], to):
                access.require_command(person, each, "divert a unit")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        for unit in self.units:
            _require_able_to_go(ledger.county, unit, incident)
        held = [_commitment(ledger.county, unit, incident) for unit in self.units]
        for origin in {origin.number: origin for origin, _ in held}.values():
            _take_off(ledger, person, origin, [a for i, a in held if i is origin], incident)
        join(ledger, incident, [person.name])
        crews = {a.resource: a.crew if a.crew_confirmed else None for _, a in held}
        unplaced = []
        for unit in self.units:
            if place := _open_place(ledger, incident, unit):
                filling.fill(ledger, person, incident, *place, unit, None, crews[unit])
            else:
                unplaced.append(unit)
        if unplaced:
            record_request(
                ledger, person.name, incident, Order(items=tuple(Item(need=Need.of(u)) for u in unplaced))
            )
        for unit in unplaced:
            filling.fill(
                ledger, person, incident, incident.requests[-1], Need.of(unit), unit, None, crews[unit]
            )


def is_possible(county: County, person: Person, unit: Resource, to: Incident) -> bool:
    try:
        DivertUnits(incident=to.number, units=(unit,)).permit(county, person)
        _require_able_to_go(county, unit, to)
    except Refused:
        return False
    return True


def _commitment(county: County, unit: Resource, to: Incident) -> tuple[Incident, Assignment]:
    """Where the unit is diverted from."""
    if (held := county.commitment_of(unit, to)) is None:
        raise Refused(
            f"{unit.label} is at no incident, so nothing was diverted.",
            f"To order it, type: need {unit.label} for {to.name}",
        )
    if held[0] is to or unit.key in (a.resource.key for a in to.active_assignments):
        raise Refused(f"{unit.label} is already assigned to {to.name}, so nothing was diverted.")
    return held


def _require_able_to_go(county: County, unit: Resource, to: Incident) -> None:
    incident, _ = _commitment(county, unit, to)
    if incident.exercise != to.exercise:
        raise Refused(f"{unit.label} is really at {incident.name}, and an exercise cannot take it.")
    if incident.destination or to.destination or unit.is_person:
        raise Refused(
            "Only apparatus is diverted, and only within the county, so nothing was changed.",
            f"First: release {unit.label}. Then order it.",
        )
    if (condition := county.readiness_of(unit, incident).condition) != "ready":
        raise Refused(
            f"{unit.label} is {condition_words(condition)}, so nothing was diverted.", "Name another unit."
        )
    # Leaving would take it off the roll, with its crew still unaccounted for.
    if unit in (roll.resource for roll in unaccounted(incident)):
        raise Refused(
            f"The PAR at {incident.name} has not accounted for {unit.label}, so nothing was diverted.",
            f"Record its answer first, as in: {unit.name} par 4",
        )


def _take_off(
    ledger: Ledger, person: Person, incident: Incident, assignments: Sequence[Assignment], to: Incident
) -> None:
    """An order that has not arrived is still owed, so its place is offered again."""
    owed = [(a.resource, incident.request(a.request)) for a in assignments if a.request and not a.arrived]
    units = tuple(assignment.resource for assignment in assignments)
    ledger.record(
        Diverted(incident=incident.number, resources=units, ending="released", by=person.name, to=to.number)
    )
    for unit, request in owed:
        filling.reopen(ledger, incident, request, unit, f"diverted to {to.name} by {person.name}")


def _open_place(ledger: Ledger, incident: Incident, unit: Resource) -> tuple[Request, Need] | None:
    """The oldest open place that is wanted now, suits the unit, and names no other."""
    for request in incident.requests:
        if request.hold or suitability.begins_later(ledger.plan, request.order, ledger.now):
            continue
        for need in (request.places[index].need for index in request.open_places()):
            theirs = need.agency in (None, unit.agency) and need.unit in (None, unit.name)
            if theirs and suitability.qualified(ledger.county, unit, need):
                return request, need
    return None
