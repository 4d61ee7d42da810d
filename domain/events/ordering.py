"""Events of requests, offers and their answers."""

from datetime import datetime, timedelta
from typing import Any, Literal

from pydantic import Field

from domain.events.base import IncidentEvent
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.reasons import ReasonCode
from domain.model.request import Hold, Offer, Order, PassedOver, Place, Proposal, Reimbursement, Request
from domain.model.resources import Need, Resource
from domain.model.values import Frozen, Text

Threshold = Literal["strike_teams", "single_resources", "kinds"]


def _code_in_old_words(event: dict[str, Any]) -> ReasonCode | None:
    """Release 0.2.0 stored a reason only in words. These are the two codes that are looked for."""
    words = event.get("reason", "")
    if words == "incident closed":
        return "incident_closed"
    return "committed" if words.startswith("already committed") else None


def _list_in_old_words(offer: dict[str, Any]) -> bool:
    """Release 0.2.0 said only in `why` that a list had chosen."""
    return any(words in offer.get("why", "") for words in (" list", "matrix"))


class Requested(IncidentEvent, stored_as="request.placed"):
    request: int
    order: Order
    by: str
    designator: str
    opposite_side: bool
    message: str
    held: bool = False
    reimbursement: Reimbursement | None = None
    team_number: int = 0
    """The number from the county's block that its designator took."""

    def apply(self, county: County, at: datetime) -> None:
        request = Request(
            self.request, self.order, self.by, at, self.designator, self.opposite_side, self.message
        )
        request.places = [Place(i.need, i.support) for i in self.order.items for _ in range(i.count)]
        request.hold, request.reimbursement = Hold(at) if self.held else None, self.reimbursement
        county.incidents[self.incident].requests.append(request)
        county.incidents[self.incident].request_to_change(self.request)
        county.last_request += 1
        county.last_team_number = self.team_number or county.last_team_number


class RequestEvent(IncidentEvent):
    request: int

    def apply(self, county: County, at: datetime) -> None:
        self.change(county.incidents[self.incident].request_to_change(self.request), at)

    def change(self, request: Request, at: datetime) -> None:
        raise NotImplementedError


class PlacesAdded(RequestEvent, stored_as="request.places_added"):
    needs: tuple[Need, ...]
    by: str

    def change(self, request: Request, at: datetime) -> None:
        request.places += map(Place, self.needs)
        request.everyone = False


class PlacesCancelled(RequestEvent, stored_as="request.places_cancelled"):
    places: tuple[int, ...]
    by: str
    reason: str
    code: ReasonCode | None = Field(default_factory=_code_in_old_words)

    def change(self, request: Request, at: datetime) -> None:
        for index in self.places:
            request.places[index].cancelled_by = self.by


class SearchChanged(RequestEvent, stored_as="request.search_changed"):
    to: Literal["closest", "everyone", "again"]
    by: str

    def change(self, request: Request, at: datetime) -> None:
        if self.to == "closest":
            request.opposite_side = False
            request.order = request.order.model_copy(update={"closest": True, "side": ""})
            return
        request.everyone = request.everyone or self.to == "everyone"
        for place in request.places:
            place.unable = False
        for offer in request.offers:
            offer.ask_again = offer.lapsed


class NewOffer(Frozen):
    number: int
    need: Need
    resource: Resource
    why: str
    by_list: bool = Field(default_factory=_list_in_old_words)
    recipients: tuple[str, ...]
    uncovers: tuple[str, ...] = ()
    time_allowed: timedelta | None = None
    """For a source that has a time of its own."""


class Offered(RequestEvent, stored_as="offer.made"):
    offers: tuple[NewOffer, ...]
    passed_over: tuple[PassedOver, ...]
    deliver_by: datetime
    time_allowed: timedelta

    def change(self, request: Request, at: datetime) -> None:
        request.passed_over |= {passed.resource.key: passed for passed in self.passed_over}
        request.offers += [
            Offer(
                o.number,
                o.need,
                o.resource,
                o.why,
                o.recipients,
                at,
                self.deliver_by,
                o.time_allowed or self.time_allowed,
                o.uncovers,
                o.by_list,
            )
            for o in self.offers
        ]


class OffersEvent(RequestEvent):
    offers: tuple[int, ...]

    def change(self, request: Request, at: datetime) -> None:
        for number in self.offers:
            self.change_offer(request.offer(number), at)

    def change_offer(self, offer: Offer, at: datetime) -> None:
        raise NotImplementedError


class OffersDelivered(OffersEvent, stored_as="offer.delivered"):
    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.delivered_at = at


class RecipientUnreached(OffersEvent, stored_as="offer.recipient_unreached"):
    recipient: str

    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.unreached.append(self.recipient)


class OffersSilenced(RequestEvent, stored_as="offer.silenced"):
    """They were delivered, but Do Not Disturb kept them from sounding, and no other route is left."""

    offers: tuple[int, ...]

    def change(self, request: Request, at: datetime) -> None:
        """The offers stay open, and their time runs."""


class OffersStalled(OffersEvent, stored_as="offer.stalled"):
    """An outage keeps them from being delivered, and there is nobody to ask in their place."""

    deliver_by: datetime

    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.deliver_by = self.deliver_by


class Reminded(OffersEvent, stored_as="offer.reminded"):
    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.reminded = True


class OffersEnded(OffersEvent, stored_as="offer.ended"):
    result: Literal["declined", "no_answer", "undelivered", "withdrawn"]
    reason: Text = ""
    code: ReasonCode | None = Field(default_factory=_code_in_old_words)
    by: str | None = None

    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.result, offer.reason, offer.answered_by, offer.ended_at = self.result, self.reason, self.by, at
        offer.reason_code = self.code
        offer.silent_at = at if self.result == "no_answer" else offer.silent_at


class DeclineExplained(OffersEvent, stored_as="offer.decline_explained"):
    reason: Text
    by: str

    def change_offer(self, offer: Offer, at: datetime) -> None:
        offer.reason = self.reason


class Filled(IncidentEvent, stored_as="place.filled"):
    request: int
    place: int
    resource: Resource
    offer: int | None
    """None when it was filled by hand."""
    by: str
    booked: bool
    crew: int | None
    crew_confirmed: bool
    eta: datetime | None
    bottles: int | None = None
    """Those that its crew has already used here."""

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        request = incident.request_to_change(self.request)
        request.places[self.place].filled_by = self.resource
        request.places[self.place].unable = False
        if self.offer is not None:
            offer = request.offer(self.offer)
            offer.result, offer.reason, offer.answered_by, offer.ended_at = "accepted", "", self.by, at
            offer.resource = self.resource

        assignment = incident.assignments.get(self.resource.key)
        if assignment is None or not assignment.active:
            assignment = Assignment(self.resource, "ordered", at, booked=self.booked, crew=self.crew)
            incident.add_assignment(assignment, self.bottles)
        assignment.request = self.request
        assignment.eta = self.eta or assignment.eta
        if self.crew_confirmed:
            assignment.crew, assignment.crew_confirmed = self.crew, True
        if assignment.sending == "self_dispatched":
            assignment.sending = "kept"


class PlaceReopened(RequestEvent, stored_as="place.reopened"):
    place: int
    resource: Resource
    reason: Text

    def change(self, request: Request, at: datetime) -> None:
        request.places[self.place].filled_by = None
        request.on_posted_roster = []


class UnableToFill(RequestEvent, stored_as="place.unable_to_fill"):
    places: tuple[int, ...]
    passed_over: tuple[PassedOver, ...]
    repeat: bool = False
    """The search was tried again and found nobody to ask, so the last report stands."""

    def change(self, request: Request, at: datetime) -> None:
        request.unable_reports += not self.repeat
        request.passed_over |= {passed.resource.key: passed for passed in self.passed_over}
        for index in self.places:
            request.places[index].unable = True


class RosterPosted(RequestEvent, stored_as="request.roster_posted"):
    resources: tuple[Resource, ...]

    def change(self, request: Request, at: datetime) -> None:
        request.on_posted_roster = [resource.key for resource in self.resources]


class Proposed(RequestEvent, stored_as="proposal.made"):
    number: int
    need: Need
    resource: Resource
    offer: int | None
    by: str
    crew: int | None
    eta: datetime | None

    def change(self, request: Request, at: datetime) -> None:
        request.proposals.append(
            Proposal(self.number, self.need, self.resource, self.offer, self.by, at, self.crew, self.eta)
        )


class ProposalEscalated(RequestEvent, stored_as="proposal.escalated"):
    number: int

    def change(self, request: Request, at: datetime) -> None:
        request.proposals[self.number - 1].escalated = True


class ProposalEnded(RequestEvent, stored_as="proposal.ended"):
    number: int
    approved: bool
    outcome: str

    def change(self, request: Request, at: datetime) -> None:
        request.proposals[self.number - 1].outcome = self.outcome


class FormsUp(RequestEvent, stored_as="request.forms_up"):
    when: datetime
    by: str

    def change(self, request: Request, at: datetime) -> None:
        request.forms_up_at = self.when


class ThresholdPassed(IncidentEvent, stored_as="incident.threshold_passed"):
    threshold: Threshold
    count: int

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].thresholds_passed.append(self.threshold)
