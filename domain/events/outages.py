"""An outage's beginning and end, and a jump of the clock."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from domain.events.base import Event
from domain.model.county import County
from domain.model.request import Offer


class OutageBegan(Event, stored_as="outage.began"):
    platform: str
    since: datetime
    served: tuple[str, ...]
    cause: str = ""

    def apply(self, county: County, at: datetime) -> None:
        county.outages.served = self.served
        county.outages.down[self.platform] = self.since


class OutageEnded(Event, stored_as="outage.ended"):
    """The bot's own outage has only this event, as it could record no beginning."""

    platform: str
    since: datetime
    deliver_by: datetime | None = None
    """For the offers that have been waiting for the platform."""

    def apply(self, county: County, at: datetime) -> None:
        county.outages.down.pop(self.platform, None)
        county.outages.ended[self.platform] = at
        for offer in _offers(county) if self.deliver_by else ():
            recipients = filter(None, map(county.directory.recipient, offer.recipients))
            if not any(self.platform in person.accounts for person in recipients):
                continue
            if offer.pending:
                offer.deliver_by = self.deliver_by or offer.deliver_by
            elif offer.result == "undelivered" and offer.ended_at and offer.ended_at >= self.since:
                offer.ask_again = True


class ClockJumped(Event, stored_as="clock.jumped"):
    """The short waits move with the clock, so that each still lasts as long as it was meant to."""

    by: timedelta

    def apply(self, county: County, at: datetime) -> None:
        for offer in _offers(county):
            if offer.pending:
                offer.deliver_by += self.by
                offer.delivered_at = offer.delivered_at and offer.delivered_at + self.by
        for _, request in county.open_requests():
            if request.hold:
                request.hold.paged_at += self.by
            for proposal in request.proposals:
                proposal.made_at += self.by
        for incident in county.open_incidents:
            incident.page.sent_at = incident.page.sent_at and incident.page.sent_at + self.by
        for waiting in county.conversations.waiting.values():
            waiting.asked_at += self.by
        county.outages.ended = {name: ended + self.by for name, ended in county.outages.ended.items()}


def _offers(county: County) -> Iterator[Offer]:
    return (offer for _, request in county.open_requests() for offer in request.offers)
