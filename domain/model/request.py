"""An order, the request that it becomes, and its places and offers."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from domain.model.plan import Mode
from domain.model.reasons import Reason, ReasonCode
from domain.model.resources import OVERHEAD, Need, Resource
from domain.model.values import Frozen, Text

Result = Literal["pending", "accepted", "declined", "no_answer", "undelivered", "withdrawn"]
Reimbursement = Literal["cfaa", "mutual_aid", "fmag"]
Status = Literal["held", "open", "filled", "unable", "cancelled"]


class Item(Frozen):
    need: Need
    count: int = 1
    support: bool = False
    """A support unit that the plan adds. The roster does not wait for it."""


class Order(Frozen):
    """What was asked for, as it is read back."""

    items: tuple[Item, ...]
    package: str | None = None
    mode: Mode = "immediate"
    report_at: datetime | None = None
    report_to: Text = ""
    note: Text = ""
    closest: bool = False
    side: str = ""
    form_at_scene: bool = False
    designator: str = ""
    """One that comes with the order, in place of the county's next."""
    alarm: int = 0
    number: str = ""
    """The request number on an outside order, such as E-45."""


class PassedOver(Frozen):
    resource: Resource
    reason: Reason | str
    """Release 0.2.0 stored only the words."""


@dataclass
class Place:
    """One unit or person that a request asks for."""

    need: Need
    support: bool = False
    filled_by: Resource | None = None
    cancelled_by: str = ""
    unable: bool = False

    @property
    def cancelled(self) -> bool:
        return bool(self.cancelled_by)

    @property
    def open(self) -> bool:
        return self.filled_by is None and not self.cancelled


@dataclass
class Offer:
    """Asks one resource to fill a place."""

    number: int
    need: Need
    resource: Resource
    why: str
    recipients: tuple[str, ...]
    made_at: datetime
    deliver_by: datetime
    time_allowed: timedelta
    uncovers: tuple[str, ...] = ()
    """The stations that its going would leave uncovered."""
    by_list: bool = False
    """A list in the plan chose it, and not its distance."""
    result: Result = "pending"
    delivered_at: datetime | None = None
    unreached: list[str] = field(default_factory=list)
    reminded: bool = False
    ended_at: datetime | None = None
    answered_by: str | None = None
    reason: Text = ""
    reason_code: ReasonCode | None = None
    ask_again: bool = False
    silent_at: datetime | None = None
    """When its time ran out unanswered, whatever came of it later."""

    @property
    def pending(self) -> bool:
        return self.result == "pending"

    @property
    def lapsed(self) -> bool:
        return self.result in ("no_answer", "undelivered")

    def answer_by(self, now: datetime) -> datetime:
        """The time runs from delivery, so until then it keeps moving."""
        return (self.delivered_at or now) + self.time_allowed


@dataclass
class Proposal:
    """A resource that is ready to go, but only on the commander's word."""

    number: int
    need: Need
    resource: Resource
    offer: int | None
    by: str
    made_at: datetime
    crew: int | None = None
    eta: datetime | None = None
    escalated: bool = False
    outcome: str = ""


@dataclass
class Hold:
    """Nobody is asked until the coordinator approves."""

    paged_at: datetime
    pages: int = 1


@dataclass
class Request:
    number: int
    order: Order
    by: str
    placed_at: datetime
    designator: str = ""
    opposite_side: bool = False
    message: str = ""
    """The chat message that ordered it, so that an edit to that message can be followed."""
    places: list[Place] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    proposals: list[Proposal] = field(default_factory=list)
    passed_over: dict[str, PassedOver] = field(default_factory=dict)
    everyone: bool = False
    """Everyone who could fill a place is asked at once, and the first to accept goes."""
    unable_reports: int = 0
    on_posted_roster: list[str] = field(default_factory=list)
    hold: Hold | None = None
    forms_up_at: datetime | None = None
    approved_by: str = ""
    reimbursement: Reimbursement | None = None

    @property
    def live_places(self) -> list[Place]:
        return [place for place in self.places if not place.cancelled]

    @property
    def pending_offers(self) -> list[Offer]:
        return [offer for offer in self.offers if offer.pending]

    @property
    def status(self) -> Status:
        if not self.live_places:
            return "cancelled"
        if self.hold:
            return "held"
        unfilled = self.open_places()
        if not unfilled:
            return "filled"
        return "unable" if all(self.places[index].unable for index in unfilled) else "open"

    @property
    def settled(self) -> bool:
        """It has no open place, offer or proposal that needs following through."""
        named = (place.filled_by for place in self.live_places)
        return (
            all(resource and resource.key in self.on_posted_roster for resource in named)
            and not self.pending_offers
            and all(proposal.outcome for proposal in self.proposals)
        )

    @property
    def roster_ready(self) -> bool:
        """Every unit is named. A missing leader or support unit does not hold the roster back."""
        places = [
            p for p in self.live_places if p.need.kind != OVERHEAD and not p.support
        ] or self.live_places
        return bool(places) and all(place.filled_by for place in places)

    def open_places(self, need: Need | None = None) -> list[int]:
        return [i for i, place in enumerate(self.places) if place.open and need in (None, place.need)]

    def wanted(self, need: Need) -> list[int]:
        """The open places that have not been given up on."""
        return [index for index in self.open_places(need) if not self.places[index].unable]

    def offer(self, number: int) -> Offer:
        return self.offers[number - 1]

    def can_take(self, offer: Offer) -> bool:
        """Whether accepting it now would fill a place without the commander's tap."""
        if offer.pending:
            return True
        unfilled = self.open_places(offer.need)
        return offer.lapsed and bool(unfilled) and unfilled == self.wanted(offer.need)
