"""Passes an incident's coordination to another coordinator."""

from domain.commands import IncidentCommand, by_anyone, by_coordinator
from domain.coordination.posts import acting_coordinator, require_level, why_no_post
from domain.events import coordination
from domain.events.ledger import Ledger
from domain.model.coordination import HandOver
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.operations.participants import join
from domain.queries import coordinators
from domain.queries.access import require_command_coordinator


class HandOverCoordination(IncidentCommand, stored_as="coordination.hand_over"):
    """For an incident with a level. It passes at once, to someone who already holds a post."""

    to: str

    def permit(self, county: County, person: Person) -> None:
        require_command_coordinator(person, self.at(county), "hand coordination over")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        county, to = ledger.county, ledger.county.person_named(self.to)
        require_level(county, incident)
        if to.name not in incident.team.posts or "coordinator" not in to.roles:
            why = why_no_post(county, ledger.now, incident, to) or "not a coordinator who has acknowledged"
            raise Refused(f"{to.name} is {why}, so cannot take over.", "To see who can, type: posts")
        ledger.record(coordination.HandedOver(incident=incident.number, to=to.name, by=person.name))


class AskToTakeOver(IncidentCommand, stored_as="coordination.ask_to_take_over"):
    """For an incident with no level. It passes only when they take it."""

    permit = by_coordinator("hand coordination over")
    to: str

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        to = ledger.county.person_named(self.to)
        _require_able(ledger.county, incident, to)
        if not ledger.reachable(to):
            raise Refused(f"{to.name} is not on chat, so cannot take {incident.name} over.", "Name another.")
        ledger.record(coordination.HandOverAsked(incident=incident.number, to=to.name, by=person.name))


class TakeOver(IncidentCommand, stored_as="coordination.take_over"):
    permit = by_coordinator("take over coordination")
    only_if_asked: bool = False
    """For the button, which does nothing once the hand-over has lapsed."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if self.only_if_asked:
            _require_asked(person, incident)
        _require_able(ledger.county, incident, person)
        asked, relieved = incident.team.hand_over, acting_coordinator(ledger.county, incident)
        # Of two duty officers, it is the one who asked who is relieved.
        if asked and asked.to == person.name and asked.by in incident.team.designators:
            relieved = asked.by
        ledger.record(coordination.TakenOver(incident=incident.number, by=person.name, relieved=relieved))
        join(ledger, incident, [person.name])


class DeclineHandOver(IncidentCommand, stored_as="coordination.decline_hand_over"):
    permit = by_anyone()

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        asked = _require_asked(person, incident)
        ledger.record(
            coordination.HandOverFailed(incident=incident.number, to=asked.to, by=asked.by, declined=True)
        )


def _require_asked(person: Person, incident: Incident) -> HandOver:
    if incident.team.hand_over is None or incident.team.hand_over.to != person.name:
        raise Refused(
            f"{incident.name} is no longer being handed to you, so this tap did nothing.",
            f"To take it all the same, type: take over {incident.name}",
        )
    return incident.team.hand_over


def _require_able(county: County, incident: Incident, whom: Person) -> None:
    if not whom.coordinates:
        raise Refused(
            f"{whom.name} is not a coordinator or dispatcher, so cannot coordinate {incident.name}.",
            "To pass on its command, type: transfer command to NAME",
        )
    if coordinators.is_responder(county, incident, whom):
        raise Refused(f"{whom.name} is working {incident.name}, so cannot coordinate it.", "Name another.")
    if whom.name == acting_coordinator(county, incident):
        raise Refused(f"{whom.name} is already coordinating {incident.name}.")
