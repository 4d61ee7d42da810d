"""Records whether an offer reached its recipient, which starts or ends the wait for an answer."""

from domain.commands import SystemCommand
from domain.events.ledger import Ledger
from domain.events.ordering import OffersDelivered, RecipientUnreached
from domain.operations import filling


class RecordOfferDelivery(SystemCommand, stored_as="offer.record_delivery"):
    incident: int
    request: int
    recipient: str
    newest: int
    """The card showed their offers up to this number."""
    failure: str | None = None
    """Why it did not reach them."""

    def decide(self, ledger: Ledger) -> None:
        incident = ledger.county.open_incident(self.incident)
        request = incident.request(self.request)
        offers = [
            offer
            for offer in request.pending_offers
            if offer.number <= self.newest and self.recipient in offer.recipients and not offer.delivered_at
        ]
        if not offers:
            return
        numbers = tuple(offer.number for offer in offers)
        if self.failure is None:
            ledger.record(OffersDelivered(incident=self.incident, request=self.request, offers=numbers))
            return
        ledger.record(
            RecipientUnreached(
                incident=self.incident, request=self.request, offers=numbers, recipient=self.recipient
            )
        )
        reached_nobody = [offer for offer in offers if {*offer.recipients} <= {*offer.unreached}]
        filling.end_offers(ledger, incident, request, reached_nobody, "undelivered", self.failure)
