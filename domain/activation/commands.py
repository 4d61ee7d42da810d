"""Activates an incident, changes its particulars, and acknowledges its page."""

from domain.activation.deadlines import page_coordinators
from domain.activation.queries import own_jurisdiction, pages_waiting_for
from domain.commands import CountyCommand, IncidentCommand, by_anyone
from domain.events.activation import Activated, PageAcknowledged, ParticularsSet
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import HAZARDS, Incident, Particulars
from domain.model.plan import Person, Plan
from domain.model.values import Refused, Text
from domain.operations.participants import acknowledge_page, join
from domain.queries import access, coordinators

FARTHEST_MILES = 500
FARTHEST_OUTSIDE_MILES = 3_000


class ActivateIncident(CountyCommand, stored_as="incident.activate"):
    """An officer who names no commander or jurisdiction is taken to mean their own."""

    as_typed = ("name",)
    name: str
    """If it is empty, its responder makes one from the agency and the time."""
    particulars: Particulars = Particulars()
    exercise: bool = False
    left_out: tuple[Text, ...] = ()
    """What was said but could not be used, and why. The sender is told, and the page does not wait."""
    order: Text = ""
    """The words of an order in the same line. They are read once the incident is open."""

    def permit(self, county: County, person: Person) -> None:
        access.require_activation(person)

    def decide(self, ledger: Ledger, person: Person) -> Incident:
        county = ledger.county
        _require_valid(county, self.particulars)
        given = self._with_defaults(county.plan, person)
        if given.commander:
            coordinators.require_may_lead(county, None, county.people[given.commander], "commander")
        number = county.last_incident + 1
        ledger.record(
            Activated(
                incident=number, name=self.name, by=person.name, particulars=given, exercise=self.exercise
            )
        )
        incident, everyone = county.incidents[number], county.directory.coordinators
        join(ledger, incident, [person.name, incident.commander, *everyone])
        if ("coordinator" in person.roles and person.name != incident.commander) or everyone == [person.name]:
            ledger.record(PageAcknowledged(incident=number, by=person.name))
        page_coordinators(ledger, incident)
        return incident

    def _with_defaults(self, plan: Plan, person: Person) -> Particulars:
        given, level = self.particulars, plan.coordination.dispatch_level
        if level and not (given.level or given.destination):
            given = given.model_copy(update={"level": level})
        if "officer" in person.roles and not given.destination:
            agency = given.agency or own_jurisdiction(plan, person)
            given = given.model_copy(update={"commander": given.commander or person.name, "agency": agency})
        return given


class SetParticulars(IncidentCommand, stored_as="incident.set_particulars"):
    particulars: Particulars

    def permit(self, county: County, person: Person) -> None:
        """A safety officer may set hazards, and nothing else."""
        given, incident = self.particulars, self.at(county)
        hazards_only = given.details.keys() <= {*HAZARDS} and given == Particulars(details=given.details)
        if not (hazards_only and access.may_act_for_safety(person, incident)):
            access.require_command(person, incident, "change the details")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        county, given = ledger.county, self.particulars
        _require_valid(county, given.model_copy(update={"destination": incident.destination}))
        if given.commander:
            coordinators.require_may_lead(county, incident, county.people[given.commander], "commander")
        replaced = {d: incident.details[d] for d in HAZARDS if d in given.details and d in incident.details}
        ledger.record(
            ParticularsSet(incident=incident.number, by=person.name, particulars=given, replaced=replaced)
        )
        join(ledger, incident, [given.commander])


class AcknowledgePage(IncidentCommand, stored_as="page.acknowledge"):
    def permit(self, county: County, person: Person) -> None:
        if person.name not in coordinators.to_page(county, self.at(county)):
            access.require_coordinator(person, "acknowledge a page")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        acknowledge_page(ledger, incident, person)


class AcknowledgeAllPages(CountyCommand, stored_as="page.acknowledge_all"):
    """Pages only. A safety message has to be read, so it is acknowledged by itself."""

    permit = by_anyone()

    def decide(self, ledger: Ledger, person: Person) -> list[Incident]:
        if not (paged := pages_waiting_for(ledger.county, person)):
            raise Refused("No incident's page is waiting for you.", "To see what is open, type: incidents")
        for incident in paged:
            acknowledge_page(ledger, incident, person)
        return paged


def _require_valid(county: County, given: Particulars) -> None:
    if given.commander and not access.may_activate(county.person_named(given.commander)):
        raise Refused(f"{given.commander} is not an officer, so cannot command.", "Name an officer.")
    levels = county.plan.coordination.levels
    if levels and given.level is not None and given.level not in levels:
        raise Refused(
            f"There is no level {given.level}.", f"Give {' or '.join(map(str, levels))}.", field="level"
        )
    _require_nearby(county.plan, given, FARTHEST_OUTSIDE_MILES if given.destination else FARTHEST_MILES)


def _require_nearby(plan: Plan, given: Particulars, farthest: float) -> None:
    # A dropped minus sign would otherwise choose the "closest" units for a fire in Asia.
    if given.position and plan.centre and (miles := plan.centre.miles_to(given.position)) > farthest:
        raise Refused(
            f"{given.position.lat}, {given.position.lon} is {miles:,.0f} miles from the county.",
            f"Give latitude, then longitude, as in: at {plan.centre.lat:.3f} {plan.centre.lon:.3f}",
            field="position",
        )
