"""What a review looks for: how each request went, what was late, and what it cost the county."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from domain.events import ordering, outside
from domain.events.activation import Closed, PageUnanswered
from domain.events.base import Entry, Event
from domain.events.conversation import QuestionEscalated
from domain.events.coordination import SceneReleased
from domain.events.coverage import HolesChanged
from domain.events.record import GrievanceDecided, GrievanceFiled
from domain.model.coverage import Hole
from domain.model.incident import Incident
from domain.model.request import Offer, Request
from handlers.documents import scene
from handlers.documents.dossier import Dossier
from handlers.messages.wording import present


@dataclass
class Filling:
    request: Request
    index: int
    """Its place among the incident's entries."""
    ordered_at: list[datetime]
    """For each place, since some are added later."""
    cancelled: set[int] = field(default_factory=set)
    """Places that were taken back while the incident was open."""
    filled: set[int] = field(default_factory=set)
    accepts: list[datetime] = field(default_factory=list)
    """A place that a coordinator filled by hand had none."""
    by_hand: int = 0
    last_fill: datetime | None = None
    filled_at: datetime | None = None
    """Since when it has lacked nothing."""
    dropped_out: set[int] = field(default_factory=set)
    """Offers that were accepted, and then declined."""
    approval: outside.Approved | None = None

    @property
    def wanted(self) -> int:
        return len(self.ordered_at) - len(self.cancelled)

    @property
    def unable(self) -> bool:
        return any(place.unable for n, place in enumerate(self.request.places) if n not in self.cancelled)

    @property
    def changes(self) -> str:
        added = len(self.ordered_at) - sum(item.count for item in self.request.order.items)
        counts = ((added, "added"), (len(self.cancelled), "cancelled"), (self.by_hand, "filled by hand"))
        return ", ".join(f"{count} {what}" for count, what in counts if count)


@dataclass
class Gap:
    hole: Hole
    begins: datetime
    ends: datetime
    closed: bool = False


@dataclass
class Case:
    """A grievance or a request for committee review."""

    filed: GrievanceFiled
    filed_at: datetime
    decided: GrievanceDecided | None = None
    decided_at: datetime | None = None


def fillings(entries: Iterable[Entry], incident: Incident) -> list[Filling]:
    found: dict[int, Filling] = {}
    accepted: set[tuple[int, int | None]] = set()
    for index, entry in enumerate(entries):
        event = entry.event
        if isinstance(event, ordering.Requested):
            places = [entry.at] * sum(item.count for item in event.order.items)
            found[event.request] = Filling(incident.request(event.request), index, places)
        if not isinstance(event, ordering.RequestEvent | ordering.Filled):
            continue
        filling = found[event.request]
        # One that waited for the commander's word accepted when it offered itself.
        if isinstance(event, ordering.Filled | ordering.Proposed) and event.offer is not None:
            filling.accepts += [] if (event.request, event.offer) in accepted else [entry.at]
            accepted.add((event.request, event.offer))
        if isinstance(event, ordering.Filled):
            filling.filled.add(event.place)
            filling.last_fill, filling.by_hand = entry.at, filling.by_hand + (event.offer is None)
        elif isinstance(event, ordering.PlacesAdded):
            filling.ordered_at += [entry.at] * len(event.needs)
        elif isinstance(event, ordering.PlaceReopened):
            filling.filled.discard(event.place)
        elif isinstance(event, ordering.OffersEnded) and event.result == "declined":
            filling.dropped_out |= {n for n in event.offers if (event.request, n) in accepted}
        elif isinstance(event, outside.Approved):
            filling.approval = event
        # Closing cancels what is open, which must not make a request look filled.
        elif isinstance(event, ordering.PlacesCancelled) and event.code != "incident_closed":
            filling.cancelled |= {*event.places}
            filling.filled -= filling.cancelled
        full = bool(filling.filled) and len(filling.filled) == filling.wanted
        filling.filled_at = (filling.filled_at or filling.last_fill) if full else None
    return list(found.values())


def declines(dossier: Dossier, filling: Filling) -> Iterator[tuple[Offer, str]]:
    """Each with its reason, if one was given."""
    for offer in filling.request.offers:
        if offer.result == "declined":
            dropped = "accepted, then dropped out" if offer.number in filling.dropped_out else None
            yield offer, ": ".join(present(dropped, dossier.words(offer.reason)))


def approver(approval: outside.Approved) -> str:
    word = approval.on_word_of
    return f"by {word}, as recorded by {approval.by}" if word else f"in chat by {approval.by}"


def offers(dossier: Dossier, *results: str) -> list[tuple[Request, Offer]]:
    requests = dossier.incident.requests
    return [(request, offer) for request in requests for offer in request.offers if offer.result in results]


def deadlines_missed(dossier: Dossier) -> list[tuple[datetime, str]]:
    """Less the offers that were never answered at all, which a review lists by themselves."""
    return [
        (entry.at, words)
        for entry in dossier.entries
        for words in missed(dossier, entry.event, only_answered=True)
    ]


def missed(dossier: Dossier, event: Event, *, only_answered: bool = False) -> Iterator[str]:
    match event:
        case ordering.OffersEnded(result="no_answer" | "undelivered"):
            what = "no answer in time for" if event.result == "no_answer" else "offer not delivered for"
            for offer in map(dossier.incident.request(event.request).offer, event.offers):
                since = f", {offer.result} later" if offer.result in ("accepted", "declined") else ""
                if since or not only_answered:
                    yield f"{what} {offer.resource.label} (request {event.request}{since})"
        case PageUnanswered():
            yield "no coordinator acknowledged the page in time"
        case QuestionEscalated():
            yield "an order waited on a question until it went to the coordinator"
        case ordering.ProposalEscalated():
            yield f"a unit for request {event.request} waited too long for the commander's word"
        case outside.HoldChased():
            yield f"request {event.request} was not approved in time"
        case outside.RunningLate():
            yield f"{event.resource.label} had not reported by the time that it was due"
        case outside.ReportMissed():
            yield f"the daily report of {dossier.history.deployments[event.deployment].name} was missed"
        case outside.PaperworkChased(overdue=True):
            yield f"{event.paper} overdue from {dossier.history.deployments[event.deployment].name}"
        case _ if words := scene.missed(event):
            yield words


def overrides(dossier: Dossier) -> list[str]:
    """Why it was ended though something would have kept it open."""
    endings = (entry.event for entry in dossier.entries if isinstance(entry.event, Closed | SceneReleased))
    did = {Closed: "Closed", SceneReleased: "Scene released"}
    return [f"{did[type(e)]} by override: {dossier.words(e.reason)}" for e in endings if e.reason]


def coverage_gaps(dossier: Dossier) -> list[Gap]:
    """The county's holes while the incident was open, whichever incident made them."""
    start, end = dossier.incident.activated_at, dossier.end
    gaps: list[Gap] = []
    standing: dict[Hole, Gap] = {}
    for entry in dossier.history.coverage:
        if isinstance(entry.event, HolesChanged) and entry.at <= end:
            for hole in standing.keys() - {*entry.event.holes}:
                gap = standing.pop(hole)
                gap.ends, gap.closed = entry.at, True
            for hole in entry.event.holes:
                if hole not in standing:
                    standing[hole] = Gap(hole, max(entry.at, start), end)
                    gaps.append(standing[hole])
    return [
        gap for gap in gaps if (gap.ends > gap.begins or not gap.closed) and not dossier.incident.exercise
    ]


def cases(entries: Iterable[Entry]) -> list[Case]:
    found: dict[int, Case] = {}
    for entry in entries:
        if isinstance(entry.event, GrievanceFiled):
            found[entry.event.number] = Case(entry.event, entry.at)
        elif isinstance(entry.event, GrievanceDecided):
            found[entry.event.number].decided, found[entry.event.number].decided_at = entry.event, entry.at
    return list(found.values())
