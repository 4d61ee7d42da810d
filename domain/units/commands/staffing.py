"""What officers keep current between incidents: crews, and the dates when units come back."""

from collections.abc import Sequence

from domain.events.ledger import Ledger
from domain.events.units import StaffingChanged
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access


def set_crew(ledger: Ledger, person: Person, unit: Resource, crew: int) -> None:
    access.require_answer(ledger.county, person, unit)
    ledger.record(StaffingChanged(resources=(unit,), crew=crew, by=person.name))


def share_crew(ledger: Ledger, person: Person, units: Sequence[Resource]) -> None:
    if len({*units}) < 2 or len({unit.agency for unit in units}) > 1:
        raise Refused("Name two or more units of one agency.", "Try: cross staff Engine 1 and Brush 1")
    access.require_answer(ledger.county, person, units[0])
    group = "|".join(sorted(unit.name for unit in units))
    ledger.record(StaffingChanged(resources=tuple(units), cross_staffed=group, by=person.name))


def give_own_crew(ledger: Ledger, person: Person, units: Sequence[Resource]) -> None:
    for unit in units:
        access.require_answer(ledger.county, person, unit)
    ledger.record(StaffingChanged(resources=tuple(units), cross_staffed="", by=person.name))
