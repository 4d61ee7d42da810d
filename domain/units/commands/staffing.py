"""Records the size of a unit's crew, and which units share one."""

from domain.commands import CountyCommand
from domain.events.ledger import Ledger
from domain.events.units import StaffingChanged
from domain.model.county import County
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access


class CrossStaffUnits(CountyCommand, stored_as="unit.cross_staff"):
    """With `shared` off, each of them has its own crew again."""

    units: tuple[Resource, ...]
    shared: bool = True

    def permit(self, county: County, person: Person) -> None:
        if self.shared and (len({*self.units}) < 2 or len({unit.agency for unit in self.units}) > 1):
            raise Refused("Name two or more units of one agency.", "Try: cross staff Engine 1 and Brush 1")
        for unit in self.units:
            access.require_answer(county, person, unit)

    def decide(self, ledger: Ledger, person: Person) -> None:
        group = "|".join(sorted(unit.name for unit in self.units)) if self.shared else ""
        ledger.record(StaffingChanged(resources=self.units, cross_staffed=group, by=person.name))


def set_crew(ledger: Ledger, person: Person, unit: Resource, crew: int) -> None:
    access.require_answer(ledger.county, person, unit)
    ledger.record(StaffingChanged(resources=(unit,), crew=crew, by=person.name))
