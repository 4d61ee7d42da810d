"""Sets an incident's level, pages again, and changes who holds which coordination post."""

from domain.commands import IncidentCommand, by_anyone, by_commander
from domain.coordination.follow_through import page_those_unanswered
from domain.coordination.posts import COMMAND, duty_officers, require_level
from domain.events import coordination
from domain.events.activation import Paged, ParticularsSet
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident, Particulars
from domain.model.plan import Person
from domain.model.values import Refused
from domain.operations.participants import acknowledge_page
from domain.queries import access, coordinators
from domain.queries.access import require_command_coordinator


class SetLevel(IncidentCommand, stored_as="incident.set_level"):
    permit = by_commander("change the level")
    level: int

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        levels, level = ledger.plan.coordination.levels, self.level
        if level not in levels:
            raise Refused(f"There is no level {level}.", f"Give {' or '.join(map(str, levels))}.")
        if level == incident.level:
            raise Refused(f"{incident.name} is already at Level {level}.")
        ledger.record(
            ParticularsSet(incident=incident.number, by=person.name, particulars=Particulars(level=level))
        )


class PageAgain(IncidentCommand, stored_as="page.repeat"):
    """A retone: it goes to those who have not answered."""

    permit = by_commander("page the coordinators again")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not page_those_unanswered(ledger, incident):
            raise Refused(
                "Everyone who can be paged by chat has answered.", "Use the radio or phone for others."
            )


class CallAnotherDutyOfficer(IncidentCommand, stored_as="duty_officer.call_another"):
    permit = by_commander("call another duty officer")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        team = incident.team
        free = [p for p in duty_officers(ledger.county, incident) if p.name not in team.designators]
        people = tuple(
            p.name for p in free if p.name not in incident.page.acknowledged_by and ledger.reachable(p)
        )
        at_hand = any(p.name in incident.page.acknowledged_by for p in free)
        if not (people or at_hand):
            raise Refused("No other duty officer can be paged by chat.", "Use the radio or phone.")
        officers = max(len(team.designators), 1) + 1
        ledger.record(coordination.OfficerWanted(incident=incident.number, officers=officers, by=person.name))
        if not at_hand:
            ledger.record(Paged(incident=incident.number, people=people))


class ReportCoordinatorOnScene(IncidentCommand, stored_as="post.report_on_scene"):
    def permit(self, county: County, person: Person) -> None:
        if not coordinators.is_member(county.plan, person):
            access.require_coordinator(person, "report as a coordinator")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        require_level(ledger.county, incident)
        acknowledge_page(ledger, incident, person)
        if person.name not in incident.team.on_scene:
            ledger.record(coordination.Arrived(incident=incident.number, person=person.name))


class ReportOnResponse(IncidentCommand, stored_as="post.report_on_response"):
    """The sender came with their own department, and so does not coordinate."""

    permit = by_anyone()

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if person.name in incident.team.posts:
            raise Refused(
                f"You hold a post at {incident.name}, so leaving it needs the command coordinator's consent.",
                "The commander asks with: assign NAME as ROLE",
            )
        if person.name not in incident.team.responders:
            ledger.record(coordination.Responding(incident=incident.number, person=person.name))


class GivePost(IncidentCommand, stored_as="post.give"):
    """By hand, which overrides pre-assignment and a lapse, but not being on the response."""

    whom: str
    post: str

    def permit(self, county: County, person: Person) -> None:
        require_command_coordinator(person, self.at(county), "give a post")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        whom = ledger.county.person_named(self.whom)
        if not coordinators.is_member(ledger.plan, whom):
            raise Refused(f"{whom.name} is not a coordinator, so cannot hold a post.")
        if coordinators.is_responder(ledger.county, incident, whom):
            raise Refused(f"{whom.name} is already on the response, so cannot hold a post.")
        acknowledge_page(ledger, incident, whom)
        ledger.record(
            coordination.Placed(incident=incident.number, person=whom.name, post=self.post, by=person.name)
        )


class ReleaseCoordinators(IncidentCommand, stored_as="post.release_from_scene"):
    """The command coordinator and the centres stay, since the county is not yet covered again."""

    permit = by_commander("release the coordinators")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        level = require_level(ledger.county, incident)
        staying = {COMMAND, *(post.name for post in level.posts if not post.at_scene)}
        people = tuple(name for name, post in incident.team.posts.items() if post not in staying)
        if not people:
            raise Refused(
                f"{incident.name} has no coordinators at the scene or standing by.",
                "The command coordinator and the centres stay until cover is back. "
                "To end the incident: close",
            )
        ledger.record(
            coordination.CoordinatorsReleased(
                incident=incident.number, people=people, level=incident.level or 0, by=person.name
            )
        )
