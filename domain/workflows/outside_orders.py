"""Taking an outside order, which may activate an incident, and confirming who pays for it."""

from domain.activation.commands import ActivateIncident
from domain.commands import CountyCommand, IncidentCommand, by_coordinator
from domain.events.activation import ParticularsSet
from domain.events.ledger import Ledger
from domain.events.outside import ReimbursementConfirmed
from domain.model.county import County
from domain.model.deployment import Destination
from domain.model.incident import Incident, Particulars
from domain.model.plan import Person
from domain.model.request import Reimbursement
from domain.model.values import Refused, Text
from domain.rotation.follow_through import restore_places


class TakeOutsideOrder(CountyCommand, stored_as="outside_order.take"):
    """Finds or activates the incident that the order belongs to. What it asks for is ordered separately."""

    as_typed = ("area", "order_number")
    permit = by_coordinator("take an outside order")
    particulars: Particulars
    """They must have a destination."""
    exercise: bool = False

    def decide(self, ledger: Ledger, person: Person) -> Incident:
        given = self.particulars
        destination = given.destination
        assert destination
        incident = _incident_for(ledger.county, destination, exercise=self.exercise)
        if incident is None:
            name = " ".join(filter(None, (destination.order_number, destination.area)))
            return ActivateIncident(name=name, particulars=given, exercise=self.exercise).decide(
                ledger, person
            )
        known = incident.destination
        assert known
        if destination.area and known.area and destination.area.casefold() != known.area.casefold():
            raise Refused(
                f"{known.order_number} is for {known.area}, not {destination.area}. Nothing was ordered.",
                "Check the order number and the area.",
            )
        merged = (known if known.area else destination).model_copy(
            update={"travel_hours": destination.travel_hours or known.travel_hours}
        )
        if merged != known or given.details:
            news = given.model_copy(update={"destination": merged})
            ledger.record(ParticularsSet(incident=incident.number, by=person.name, particulars=news))
        return incident


class ConfirmReimbursement(IncidentCommand, stored_as="reimbursement.confirm"):
    permit = by_coordinator("confirm reimbursement")
    reimbursement: Reimbursement
    contact: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        ledger.record(
            ReimbursementConfirmed(
                incident=incident.number,
                reimbursement=self.reimbursement,
                contact=self.contact,
                by=person.name,
            )
        )
        if self.reimbursement == "mutual_aid":
            restore_places(ledger, incident)


def _incident_for(county: County, destination: Destination, *, exercise: bool) -> Incident | None:
    """Further requests under one order number, or to one area with none, belong to one incident."""
    for incident in county.open_incidents:
        if (known := incident.destination) and incident.exercise == exercise:
            numbers = (_bare(known.order_number), _bare(destination.order_number))
            if numbers[0] == numbers[1] and (
                numbers[0] or known.area.casefold() == destination.area.casefold()
            ):
                return incident
    return None


def _bare(order_number: str) -> str:
    return order_number.replace("-", "").replace(" ", "")
