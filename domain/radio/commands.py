"""Naming an incident's channel, and asking for another."""

from domain.commands import IncidentCommand, by_commander
from domain.events.ledger import Ledger
from domain.events.radio import ChannelAdded, ChannelAssigned
from domain.model.incident import Incident, Use
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.operations.notifications import notify
from domain.radio.pool import first_free, user_of


class SetChannel(IncidentCommand, stored_as="channel.set"):
    as_typed = ("channel",)
    permit = by_commander("assign channels")
    use: Use
    channel: str

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        use, channel = self.use, self.channel
        if channel in ledger.plan.radio.reserved:
            raise Refused(f"{channel} is reserved for command and coordination.", "Name another channel.")
        if channel != incident.channels.get(use) and (user := user_of(ledger.county, incident, channel)):
            raise Refused(f"{channel} is in use at {user.name}.", "Name another channel.")
        ledger.record(ChannelAssigned(incident=incident.number, use=use, channel=channel, by=person.name))


class AddChannel(IncidentCommand, stored_as="channel.add"):
    permit = by_commander("ask for a channel")
    purpose: Text = ""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> bool:
        """False if the plan has none to give, and dispatch is asked."""
        number, purpose = incident.number, self.purpose
        if channel := first_free(ledger.county, incident, ledger.plan.radio.pool):
            ledger.record(ChannelAdded(incident=number, channel=channel, purpose=purpose, by=person.name))
        else:
            notify(ledger, Matter(about="channel", party="", by=person.name, incident=number, said=purpose))
        return bool(channel)
