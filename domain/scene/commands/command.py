"""Who commands, how that passes on, and what command is trying to do."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import partial

from domain.events import scene
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.operations.participants import join
from domain.queries import access
from domain.queries.coordinators import require_may_lead
from domain.scene.commands import organization

TRANSFER_REMINDER, TRANSFER_LIFE = timedelta(minutes=2), timedelta(minutes=10)
MOST_OBJECTIVES = 12


def _require_fit(ledger: Ledger, incident: Incident, whom: Person) -> None:
    if not access.may_activate(whom):
        raise Refused(f"{whom.name} is not an officer, so cannot command.", "Name an officer.")
    require_may_lead(ledger.county, incident, whom, "commander")
    if whom.name in incident.team.posts:
        raise Refused(
            f"{whom.name} holds a post ({incident.team.posts[whom.name]}), and must be released from it "
            "first.",
            f"Ask the command coordinator with: assign {whom.name} as deputy commander",
        )


def offer_transfer(ledger: Ledger, person: Person, incident: Incident, to: Person) -> None:
    access.require_command(person, incident, "transfer command")
    if to.name == incident.commander:
        raise Refused(f"{to.name} already commands {incident.name}.")
    _require_fit(ledger, incident, to)
    if incident.scene.transfer:
        ledger.record(
            scene.TransferDropped(incident=incident.number, to=incident.scene.transfer.to, by=person.name)
        )
    ledger.record(scene.TransferOffered(incident=incident.number, to=to.name, by=person.name))


def assume(ledger: Ledger, person: Person, incident: Incident) -> None:
    """Arriving transfers nothing. Only an incident with no commander can simply be taken."""
    transfer = incident.scene.transfer
    if incident.commander and not (transfer and transfer.to == person.name):
        cause = (
            "You already command"
            if incident.commander == person.name
            else f"{incident.commander} has not offered you"
        )
        raise Refused(
            f"{cause} {incident.name}.", f"The commander passes it on with: transfer command to {person.name}"
        )
    _require_fit(ledger, incident, person)
    ledger.record(scene.CommandAssumed(incident=incident.number, by=person.name, relieved=incident.commander))
    join(ledger, incident, [person.name])
    organization.vacate(ledger, person.name, incident, person.name)


def drop_transfer(ledger: Ledger, person: Person, incident: Incident) -> None:
    if (transfer := incident.scene.transfer) is None:
        commander = (
            f"Its commander is {incident.commander}." if incident.commander else "It has no commander."
        )
        raise Refused(f"No transfer of {incident.name} is waiting.", commander)
    if person.name != transfer.to:
        access.require_command(person, incident, "call off a transfer")
    ledger.record(scene.TransferDropped(incident=incident.number, to=transfer.to, by=person.name))


def unify(ledger: Ledger, person: Person, incident: Incident, others: Sequence[Person]) -> None:
    """With nobody else, it is a single command again."""
    access.require_command(person, incident, "change who commands")
    for other in others:
        _require_fit(ledger, incident, other)
    names = dict.fromkeys([*incident.scene.unified, *(other.name for other in others)] if others else [])
    names.pop(incident.commander or "", None)
    ledger.record(scene.CommandUnified(incident=incident.number, others=tuple(names), by=person.name))
    join(ledger, incident, names)


def set_objectives(ledger: Ledger, person: Person, incident: Incident, objectives: Sequence[Text]) -> None:
    access.require_command(person, incident, "set objectives")
    if len(objectives) > MOST_OBJECTIVES:
        raise Refused(
            f"That is {len(objectives)} objectives, and there is room for {MOST_OBJECTIVES}.",
            "Finish one with: objective 1 done",
        )
    ledger.record(scene.ObjectivesSet(incident=incident.number, objectives=tuple(objectives), by=person.name))


def deadlines(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        if transfer := incident.scene.transfer:
            if transfer.reminded:
                dropped = scene.TransferDropped(incident=incident.number, to=transfer.to, by=None)
                yield Deadline(transfer.offered_at + TRANSFER_LIFE, partial(Ledger.record, event=dropped))
            else:
                chased = scene.TransferChased(incident=incident.number)
                yield Deadline(transfer.offered_at + TRANSFER_REMINDER, partial(Ledger.record, event=chased))
