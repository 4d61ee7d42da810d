"""Staff, divisions and groups, and the level of staging."""

from domain.commands import IncidentCommand, by_commander
from domain.events import scene
from domain.events.coordination import ConsentAnswered, ConsentAsked
from domain.events.ledger import Ledger
from domain.events.ordering import SearchChanged
from domain.model.assignment import condition_words
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import OPERATIONS
from domain.model.values import Refused
from domain.operations.assignments import assignment_at
from domain.queries import access
from domain.queries.coordinators import require_may_lead
from domain.scene.organization import is_division
from domain.scene.roles import give_role, vacate_roles


class AppointPerson(IncidentCommand, stored_as="role.appoint"):
    """A coordinator who holds a post is appointed only once the command coordinator consents."""

    whom: str
    role: str

    def permit(self, county: County, person: Person) -> None:
        require = access.require_directing if is_division(self.role) else access.require_command
        require(person, self.at(county), "appoint people")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        whom, role = ledger.county.person_named(self.whom), self.role
        if role == OPERATIONS:
            require_may_lead(ledger.county, incident, whom, OPERATIONS)
        if whom.name in incident.scene.roles.get(role, ()):
            raise Refused(
                f"{whom.name} already has that role at {incident.name}.", "To see who has which, type: org"
            )
        if _needs_consent(person, incident, whom):
            ledger.record(ConsentAsked(incident=incident.number, person=whom.name, role=role, by=person.name))
        else:
            give_role(ledger, person.name, incident, whom.name, role)


class AnswerConsent(IncidentCommand, stored_as="role.answer_consent"):
    """The command coordinator says whether a coordinator may leave their post for a role at the scene."""

    whom: str
    given: bool

    def permit(self, county: County, person: Person) -> None:
        access.require_command_coordinator(person, self.at(county), "release a coordinator")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if (role := incident.team.wanted_as.get(self.whom)) is None:
            raise Refused("That has already been answered.")
        ledger.record(
            ConsentAnswered(
                incident=incident.number, person=self.whom, role=role, given=self.given, by=person.name
            )
        )
        if self.given and (number := incident.team.wanted_for.get(self.whom)):
            ledger.record(SearchChanged(incident=incident.number, request=number, to="again", by=person.name))
        elif self.given:
            give_role(ledger, person.name, incident, self.whom, role)


class RelievePerson(IncidentCommand, stored_as="role.relieve"):
    permit = by_commander("relieve people")
    whom: str

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not incident.scene.roles_of(self.whom):
            raise Refused(f"{self.whom} has no role at {incident.name}.", "To see who has, type: org")
        vacate_roles(ledger, person.name, incident, self.whom)


class AssignUnits(IncidentCommand, stored_as="division.assign"):
    as_typed = ("division",)
    resources: tuple[Resource, ...]
    division: str
    quadrant: str = ""

    def permit(self, county: County, person: Person) -> None:
        access.require_directing(person, self.at(county), "assign units")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        for resource in self.resources:
            assignment_at(incident, resource)
            if (condition := ledger.county.readiness_of(resource, incident).condition) != "ready":
                until = "available" if condition == "out_of_service" else "cleared"
                raise Refused(
                    f"{resource.label} is {condition_words(condition)}, so nothing was assigned.",
                    f"When it is fit, type: {resource.name} {until}",
                )
        ledger.record(
            scene.UnitsAssigned(
                incident=incident.number,
                resources=self.resources,
                division=self.division,
                quadrant=self.quadrant,
                by=person.name,
            )
        )


class SetStagingLevel(IncidentCommand, stored_as="staging.set_level"):
    permit = by_commander("set the level of staging")
    level: int

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if self.level not in (1, 2):
            raise Refused(f"There is no Level {self.level} staging.", "Give I or II.")
        ledger.record(scene.StagingLevelSet(incident=incident.number, level=self.level, by=person.name))


def _needs_consent(person: Person, incident: Incident, whom: Person) -> bool:
    return whom.name in incident.team.posts and incident.team.command not in (None, person.name)
