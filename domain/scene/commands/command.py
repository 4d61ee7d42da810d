"""Transfer of command, unified command, and the incident's objectives."""

from domain.commands import IncidentCommand, by_commander
from domain.events import scene
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.operations.participants import join
from domain.queries import access
from domain.queries.coordinators import require_may_lead
from domain.scene.roles import vacate_roles

MOST_OBJECTIVES = 12


class OfferTransfer(IncidentCommand, stored_as="command.offer_transfer"):
    permit = by_commander("transfer command")
    to: str

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if self.to == incident.commander:
            raise Refused(f"{self.to} already commands {incident.name}.")
        _require_eligible(ledger.county, incident, ledger.county.person_named(self.to))
        if earlier := incident.scene.transfer:
            ledger.record(scene.TransferDropped(incident=incident.number, to=earlier.to, by=person.name))
        ledger.record(scene.TransferOffered(incident=incident.number, to=self.to, by=person.name))


class AssumeCommand(IncidentCommand, stored_as="command.assume"):
    """Arriving transfers nothing. Only an incident with no commander can be taken without an offer."""

    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        transfer = incident.scene.transfer
        if incident.commander and not (transfer and transfer.to == person.name):
            cause = (
                "You already command"
                if incident.commander == person.name
                else f"{incident.commander} has not offered you"
            )
            raise Refused(
                f"{cause} {incident.name}.",
                f"The commander passes it on with: transfer command to {person.name}",
            )
        _require_eligible(county, incident, person)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        ledger.record(
            scene.CommandAssumed(incident=incident.number, by=person.name, relieved=incident.commander)
        )
        join(ledger, incident, [person.name])
        vacate_roles(ledger, person.name, incident, person.name)


class CancelTransfer(IncidentCommand, stored_as="command.cancel_transfer"):
    """The commander withdraws the offer, or whoever has it declines."""

    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        if incident.scene.transfer and incident.scene.transfer.to != person.name:
            access.require_command(person, incident, "call off a transfer")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if (transfer := incident.scene.transfer) is None:
            commander = (
                f"Its commander is {incident.commander}." if incident.commander else "It has no commander."
            )
            raise Refused(f"No transfer of {incident.name} is waiting.", commander)
        ledger.record(scene.TransferDropped(incident=incident.number, to=transfer.to, by=person.name))


class UnifyCommand(IncidentCommand, stored_as="command.unify"):
    """With nobody else, it is a single command again."""

    permit = by_commander("change who commands")
    others: tuple[str, ...] = ()

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        for name in self.others:
            _require_eligible(ledger.county, incident, ledger.county.person_named(name))
        names = dict.fromkeys([*incident.scene.unified, *self.others] if self.others else [])
        names.pop(incident.commander or "", None)
        ledger.record(scene.CommandUnified(incident=incident.number, others=tuple(names), by=person.name))
        join(ledger, incident, names)


class SetObjectives(IncidentCommand, stored_as="objectives.set"):
    permit = by_commander("set objectives")
    objectives: tuple[Text, ...]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if len(self.objectives) > MOST_OBJECTIVES:
            raise Refused(
                f"That is {len(self.objectives)} objectives, and there is room for {MOST_OBJECTIVES}.",
                "Finish one with: objective 1 done",
            )
        ledger.record(
            scene.ObjectivesSet(incident=incident.number, objectives=self.objectives, by=person.name)
        )


def _require_eligible(county: County, incident: Incident, whom: Person) -> None:
    if not access.may_activate(whom):
        raise Refused(f"{whom.name} is not an officer, so cannot command.", "Name an officer.")
    require_may_lead(county, incident, whom, "commander")
    if whom.name in incident.team.posts:
        raise Refused(
            f"{whom.name} holds a post ({incident.team.posts[whom.name]}), and must be released from it "
            "first.",
            f"Ask the command coordinator with: assign {whom.name} as deputy commander",
        )
