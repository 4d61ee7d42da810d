"""Asking dispatch to make a call, and confirming that it was made."""

from domain.commands import CountyCommand, IncidentCommand, by_commander
from domain.events.ledger import Ledger
from domain.events.notifications import NotificationDone
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.notifications.follow_through import law_request
from domain.operations.answers import Acceptance, accept
from domain.operations.notifications import notify
from domain.queries import access


class RequestSupport(IncidentCommand, stored_as="notification.request_support"):
    """For an agency that sends no apparatus, such as the Red Cross or public works."""

    party: str
    why: Text = ""

    def permit(self, county: County, person: Person) -> None:
        access.require_command(person, self.at(county), f"ask for {self.party}")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        notify(
            ledger,
            Matter(
                about="support", party=self.party, by=person.name, incident=incident.number, said=self.why
            ),
        )


class AskDispatch(IncidentCommand, stored_as="notification.ask_dispatch"):
    """For what the plan has no way to order, such as a wrecker."""

    permit = by_commander("have dispatch find anything")
    what: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        notify(
            ledger, Matter(about="other", party="", by=person.name, incident=incident.number, said=self.what)
        )


class ConfirmNotification(CountyCommand, stored_as="notification.confirm"):
    number: int

    def permit(self, county: County, person: Person) -> None:
        if person not in county.directory.staff(self._matter(county).party):
            access.require_coordinator(person, "record that")

    def decide(self, ledger: Ledger, person: Person) -> Matter:
        matter = self._matter(ledger.county)
        number = None if matter.about == "law" else matter.incident
        ledger.record(NotificationDone(incident=number, number=self.number, by=person.name))
        if ordered := law_request(ledger.county, matter):
            for offer in ordered[1].pending_offers:
                if offer.need.kind == "law" and offer.resource.agency in ledger.plan.suppliers:
                    accept(ledger, person, *ordered, Acceptance(offer, offer.resource))
        return matter

    def _matter(self, county: County) -> Matter:
        notification = county.notifications.get(self.number)
        if notification is None:
            raise Refused("That is over.")
        if notification.done_by:
            raise Refused(f"{notification.done_by} has already seen to that.")
        return notification.matter
